-- Roads, depots and customers for docs/walkthroughs/depots.md. All are made up.
CREATE TABLE roads (id int PRIMARY KEY, name text, source int, target int, minutes int, km numeric);
INSERT INTO roads VALUES
  (101, 'Mill Lane',    1, 2,  6,  4.0),
  (102, 'High Street',  2, 3,  9,  3.5),
  (103, 'Old Bridge',   3, 4,  4,  1.2),
  (104, 'Quay Road',    4, 5, 16,  8.0),
  (105, 'Bypass',       1, 6, 12, 15.0),
  (106, 'New Bridge',   6, 7, 10,  9.5),
  (107, 'Station Road', 7, 5,  5,  2.5),
  (108, 'Orchard Way',  2, 6,  8,  5.0),
  (109, 'Hill Road',    7, 8, 21, 13.0);

CREATE TABLE depots (name text PRIMARY KEY, junction int);
INSERT INTO depots VALUES ('West', 1), ('East', 5);

CREATE TABLE customers (name text PRIMARY KEY, junction int, parcels int);
INSERT INTO customers VALUES
  ('Bakery', 2, 12), ('Chemist', 3, 30), ('Boatyard', 4, 5), ('Garage', 6, 8), ('Hotel', 7, 22), ('Farm', 8, 3);
