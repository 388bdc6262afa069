// Accounts and payments for docs/walkthroughs/payments.md. All are made up.
UNWIND [
  [1, 'ada', 'shop', 60, '2025-03-01'],
  [2, 'gus', 'eli', 120, '2025-03-01'],
  [3, 'ada', 'ben', 9000, '2025-03-02'],
  [4, 'ben', 'cy', 8800, '2025-03-03'],
  [5, 'cy', 'dee', 8700, '2025-03-04'],
  [6, 'dee', 'ada', 8500, '2025-03-05'],
  [7, 'shop', 'ada', 60, '2025-03-06'],
  [8, 'fay', 'gus', 250, '2025-03-09'],
  [9, 'cy', 'eli', 100, '2025-03-10'],
  [10, 'hal', 'shop', 20, '2025-03-11'],
  [11, 'eli', 'fay', 400, '2025-03-20']
] AS row
MERGE (payer:Account {name: row[1]})
MERGE (payee:Account {name: row[2]})
CREATE (payer)-[:PAID {ref: row[0], amount: row[3], paid_on: date(row[4])}]->(payee);
