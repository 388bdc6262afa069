PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE graphdist_migrations (
		id INTEGER PRIMARY KEY AUTOINCREMENT,
		version_id INTEGER NOT NULL,
		is_applied INTEGER NOT NULL,
		tstamp TIMESTAMP DEFAULT (datetime('now'))
	);
INSERT INTO graphdist_migrations VALUES(1,0,1,'2026-12-21 15:38:41');
INSERT INTO graphdist_migrations VALUES(2,1,1,'2026-12-21 15:38:41');
CREATE TABLE graphdist_runs (
    id          TEXT NOT NULL UNIQUE,
    name        TEXT NOT NULL COLLATE NOCASE,
    job         TEXT NOT NULL,
    status      TEXT NOT NULL,
    started     TEXT NOT NULL,
    finished    TEXT,
    fingerprint TEXT NOT NULL,
    error       TEXT,
    summary     TEXT
);
INSERT INTO graphdist_runs VALUES('e34a8b3c-50ce-4b92-9156-638534d46115','packed_mixed','apsp','ok','2026-12-21T15:38:41.155460Z','2026-12-21T15:38:42.655460Z','graph of e34a8b3c-50ce-4b92-9156-638534d46115',NULL,'{"rows": 9007199254740993, "notes": ["it''s \"done\""]}');
INSERT INTO graphdist_runs VALUES('b34844fa-9dac-4ac1-9b72-65197b601e54','labels_directed','apsp','ok','2026-12-21T15:38:41.167963Z','2026-12-21T15:38:42.667963Z','graph of b34844fa-9dac-4ac1-9b72-65197b601e54',NULL,'{"rows": 9007199254740993, "notes": ["it''s \"done\""]}');
INSERT INTO graphdist_runs VALUES('a83f2bcd-2da6-4c85-9fca-d17e70e434ee','labels_bounded','apsp','ok','2026-12-21T15:38:41.177060Z','2026-12-21T15:38:42.677060Z','graph of a83f2bcd-2da6-4c85-9fca-d17e70e434ee',NULL,'{"rows": 9007199254740993, "notes": ["it''s \"done\""]}');
INSERT INTO graphdist_runs VALUES('cfe0d3e2-f198-4380-92f8-8f01abb2d75b','pairs_paths','pairs','ok','2026-12-21T15:38:41.186011Z','2026-12-21T15:38:42.686011Z','graph of cfe0d3e2-f198-4380-92f8-8f01abb2d75b',NULL,'{"rows": 9007199254740993, "notes": ["it''s \"done\""]}');
INSERT INTO graphdist_runs VALUES('6cadacf2-95da-433e-858d-8a65d593531b','cycles','cycles','ok','2026-12-21T15:38:41.193393Z','2026-12-21T15:38:42.693393Z','graph of 6cadacf2-95da-433e-858d-8a65d593531b',NULL,'{"rows": 9007199254740993, "notes": ["it''s \"done\""]}');
INSERT INTO graphdist_runs VALUES('a593373b-aeee-4a5f-91f3-024c7e38ddec','capacity','capacity','ok','2026-12-21T15:38:41.203135Z','2026-12-21T15:38:42.703135Z','graph of a593373b-aeee-4a5f-91f3-024c7e38ddec',NULL,'{"rows": 9007199254740993, "notes": ["it''s \"done\""]}');
CREATE TABLE graphdist_results (
    id           INTEGER PRIMARY KEY,
    name         TEXT NOT NULL COLLATE NOCASE,
    job          TEXT NOT NULL,
    layout       TEXT NOT NULL,
    key_type     TEXT NOT NULL CHECK (key_type IN ('integer', 'text', 'uuid')),
    node_columns INTEGER NOT NULL,
    path_column  TEXT NOT NULL,
    cutoff       REAL,
    run_id       TEXT,
    definition   TEXT
);
INSERT INTO graphdist_results VALUES(1,'packed_mixed','apsp','packed','integer',2,'',NULL,'e34a8b3c-50ce-4b92-9156-638534d46115',replace('CREATE VIEW "packed_mixed" ("source", "target", "distance") AS\nSELECT s.key, t.key, CAST(CASE c.width\n  WHEN 1 THEN ((instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 1 + 1, 1)) << 0))\n  WHEN 4 THEN ((instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 1, 1)) << 0)\n    | (instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 2, 1)) << 8)\n    | (instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 3, 1)) << 16)\n    | (instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 4, 1)) << 24)) END AS INTEGER)\nFROM graphdist_1_nodes s\nJOIN graphdist_1_nodes t ON t.id BETWEEN s.first AND s.last AND s.id BETWEEN t.first AND t.last AND s.id <> t.id\nJOIN graphdist_1_cells c ON c.id = s.id * 2 + t.chunk\nWHERE substr(c.cells, t.slot * c.width + 1, c.width) <> substr(X''FFFFFFFFFFFFFFFF'', 1, c.width)','\n',char(10)));
INSERT INTO graphdist_results VALUES(2,'labels_directed','apsp','labels','integer',2,'',NULL,'b34844fa-9dac-4ac1-9b72-65197b601e54',replace('CREATE VIEW "labels_directed" ("source", "target", "distance") AS\nSELECT * FROM (\n  SELECT s.key AS source, t.key AS target, CAST((\n    SELECT min(o.distance + i.distance)\n    FROM graphdist_2_labels o CROSS JOIN graphdist_2_labels_in i\n    WHERE o.node = s.id AND i.node = t.id AND i.hub = o.hub) AS INTEGER) AS distance\n  FROM graphdist_2_nodes s JOIN graphdist_2_nodes t ON s.id <> t.id)\nWHERE distance IS NOT NULL','\n',char(10)));
INSERT INTO graphdist_results VALUES(3,'labels_bounded','apsp','labels','integer',2,'',3.0,'a83f2bcd-2da6-4c85-9fca-d17e70e434ee',replace('CREATE VIEW "labels_bounded" ("source", "target", "distance") AS\nSELECT * FROM (\n  SELECT s.key AS source, t.key AS target, CAST((\n    SELECT min(o.distance + i.distance)\n    FROM graphdist_3_labels o CROSS JOIN graphdist_3_labels i\n    WHERE o.node = s.id AND i.node = t.id AND i.hub = o.hub) AS INTEGER) AS distance\n  FROM graphdist_3_nodes s JOIN graphdist_3_nodes t ON s.id <> t.id)\nWHERE distance <= (SELECT cutoff FROM graphdist_results WHERE id = 3)','\n',char(10)));
INSERT INTO graphdist_results VALUES(4,'pairs_paths','pairs','rows','integer',2,'path',NULL,'cfe0d3e2-f198-4380-92f8-8f01abb2d75b',replace('CREATE VIEW "pairs_paths" ("source", "target", "distance", "lower_bound", "status", "path") AS\nSELECT "source", "target", "distance", "lower_bound", "status", "path" FROM graphdist_4_rows','\n',char(10)));
INSERT INTO graphdist_results VALUES(5,'cycles','cycles','rows','integer',1,'',NULL,'6cadacf2-95da-433e-858d-8a65d593531b',replace('CREATE VIEW "cycles" ("node", "length", "lower_bound") AS\nSELECT "node", "length", "lower_bound" FROM graphdist_5_rows','\n',char(10)));
INSERT INTO graphdist_results VALUES(6,'capacity','capacity','rows','integer',2,'',NULL,'a593373b-aeee-4a5f-91f3-024c7e38ddec',replace('CREATE VIEW "capacity" ("source", "target", "capacity", "distance") AS\nSELECT "source", "target", "capacity", "distance" FROM graphdist_6_rows','\n',char(10)));
CREATE TABLE graphdist_bytes (bytes BLOB NOT NULL);
INSERT INTO graphdist_bytes VALUES(X'0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f404142434445464748494a4b4c4d4e4f505152535455565758595a5b5c5d5e5f606162636465666768696a6b6c6d6e6f707172737475767778797a7b7c7d7e7f808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9fa0a1a2a3a4a5a6a7a8a9aaabacadaeafb0b1b2b3b4b5b6b7b8b9babbbcbdbebfc0c1c2c3c4c5c6c7c8c9cacbcccdcecfd0d1d2d3d4d5d6d7d8d9dadbdcdddedfe0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6f7f8f9fafbfcfdfeff');
CREATE TABLE graphdist_scales (top_byte INTEGER PRIMARY KEY, scale REAL NOT NULL);
INSERT INTO graphdist_scales VALUES(0,4.9406564584124654428e-324);
INSERT INTO graphdist_scales VALUES(1,3.2379086165851933521e-319);
INSERT INTO graphdist_scales VALUES(2,2.1219957909652723154e-314);
INSERT INTO graphdist_scales VALUES(3,1.3906711615670008646e-309);
INSERT INTO graphdist_scales VALUES(4,9.1139025244454968666e-305);
INSERT INTO graphdist_scales VALUES(5,5.9728871584206008264e-300);
INSERT INTO graphdist_scales VALUES(6,3.9143913281425249577e-295);
INSERT INTO graphdist_scales VALUES(7,2.5653355008114851561e-290);
INSERT INTO graphdist_scales VALUES(8,1.6812182738118149119e-285);
INSERT INTO graphdist_scales VALUES(9,1.1018032079253110206e-280);
INSERT INTO graphdist_scales VALUES(10,7.2207775034593183051e-276);
INSERT INTO graphdist_scales VALUES(11,4.7322087446670988443e-271);
INSERT INTO graphdist_scales VALUES(12,3.1013003229050298986e-266);
INSERT INTO graphdist_scales VALUES(13,2.0324681796190403944e-261);
INSERT INTO graphdist_scales VALUES(14,1.3319983461951343127e-256);
INSERT INTO graphdist_scales VALUES(15,8.7293843616244322326e-252);
INSERT INTO graphdist_scales VALUES(16,5.7208893352341879073e-247);
INSERT INTO graphdist_scales VALUES(17,3.7492420347390773872e-242);
INSERT INTO graphdist_scales VALUES(18,2.4571032598866017564e-237);
INSERT INTO graphdist_scales VALUES(19,1.6102871923992833271e-232);
INSERT INTO graphdist_scales VALUES(20,1.0553178144107943212e-227);
INSERT INTO graphdist_scales VALUES(21,6.9161308285225816631e-223);
INSERT INTO graphdist_scales VALUES(22,4.5325554997805591189e-218);
INSERT INTO graphdist_scales VALUES(23,2.9704555723361872244e-213);
INSERT INTO graphdist_scales VALUES(24,1.9467177638862436591e-208);
INSERT INTO graphdist_scales VALUES(25,1.2758009537404886445e-203);
INSERT INTO graphdist_scales VALUES(26,8.3610891304336663817e-199);
INSERT INTO graphdist_scales VALUES(27,5.4795233725210075997e-194);
INSERT INTO graphdist_scales VALUES(28,3.5910604374153675404e-189);
INSERT INTO graphdist_scales VALUES(29,2.3534373682645352713e-184);
INSERT INTO graphdist_scales VALUES(30,1.5423487136658458354e-179);
INSERT INTO graphdist_scales VALUES(31,1.0107936529880487267e-174);
INSERT INTO graphdist_scales VALUES(32,6.6243372842224761353e-170);
INSERT INTO graphdist_scales VALUES(33,4.3413256825880419606e-165);
INSERT INTO graphdist_scales VALUES(34,2.8451311993408991789e-160);
INSERT INTO graphdist_scales VALUES(35,1.8645851828000516858e-155);
INSERT INTO graphdist_scales VALUES(36,1.2219745453998418729e-150);
INSERT INTO graphdist_scales VALUES(37,8.0083323807324036979e-146);
INSERT INTO graphdist_scales VALUES(38,5.248340709036788087e-141);
INSERT INTO graphdist_scales VALUES(39,3.4395525670743494414e-136);
INSERT INTO graphdist_scales VALUES(40,2.2541451703578456497e-131);
INSERT INTO graphdist_scales VALUES(41,1.477276578845717725e-126);
INSERT INTO graphdist_scales VALUES(42,9.6814797871232956827e-122);
INSERT INTO graphdist_scales VALUES(43,6.3448545932891230588e-117);
INSERT INTO graphdist_scales VALUES(44,4.1581639062579596874e-112);
INSERT INTO graphdist_scales VALUES(45,2.7250942976052164607e-107);
INSERT INTO graphdist_scales VALUES(46,1.7859177988785546597e-102);
INSERT INTO graphdist_scales VALUES(47,1.1704190886730495817e-97);
INSERT INTO graphdist_scales VALUES(48,7.6704585395276977388e-93);
INSERT INTO graphdist_scales VALUES(49,5.0269117084648719901e-88);
INSERT INTO graphdist_scales VALUES(50,3.2944368572595385074e-83);
INSERT INTO graphdist_scales VALUES(51,2.1590421387736111562e-78);
INSERT INTO graphdist_scales VALUES(52,1.4149498560666738072e-73);
INSERT INTO graphdist_scales VALUES(53,9.2730153767185534638e-69);
INSERT INTO graphdist_scales VALUES(54,6.0771633572862711978e-64);
INSERT INTO graphdist_scales VALUES(55,3.9827297778311306923e-59);
INSERT INTO graphdist_scales VALUES(56,2.6101217871994098107e-54);
INSERT INTO graphdist_scales VALUES(57,1.7105694144590052135e-49);
INSERT INTO graphdist_scales VALUES(58,1.1210387714598536567e-44);
INSERT INTO graphdist_scales VALUES(59,7.346839692639296925e-40);
INSERT INTO graphdist_scales VALUES(60,4.8148248609680896329e-35);
INSERT INTO graphdist_scales VALUES(61,3.1554436208840472215e-30);
INSERT INTO graphdist_scales VALUES(62,2.0679515313825691871e-25);
INSERT INTO graphdist_scales VALUES(63,1.3552527156068805425e-20);
INSERT INTO graphdist_scales VALUES(64,8.8817841970012523233e-16);
INSERT INTO graphdist_scales VALUES(65,5.8207660913467407226e-11);
INSERT INTO graphdist_scales VALUES(66,3.814697265625e-06);
INSERT INTO graphdist_scales VALUES(67,0.25);
INSERT INTO graphdist_scales VALUES(68,16384.0);
INSERT INTO graphdist_scales VALUES(69,1073741824.0);
INSERT INTO graphdist_scales VALUES(70,70368744177664.0);
INSERT INTO graphdist_scales VALUES(71,4611686018427387904.0);
INSERT INTO graphdist_scales VALUES(72,3.0223145490365729366e+23);
INSERT INTO graphdist_scales VALUES(73,1.9807040628566084399e+28);
INSERT INTO graphdist_scales VALUES(74,1.298074214633706907e+33);
INSERT INTO graphdist_scales VALUES(75,8.5070591730234615861e+37);
INSERT INTO graphdist_scales VALUES(76,5.5751862996326557848e+42);
INSERT INTO graphdist_scales VALUES(77,3.6537540933272572951e+47);
INSERT INTO graphdist_scales VALUES(78,2.3945242826029513409e+52);
INSERT INTO graphdist_scales VALUES(79,1.5692754338466701909e+57);
INSERT INTO graphdist_scales VALUES(80,1.0284403483257537763e+62);
INSERT INTO graphdist_scales VALUES(81,6.7399866667876599476e+66);
INSERT INTO graphdist_scales VALUES(82,4.4171176619459608238e+71);
INSERT INTO graphdist_scales VALUES(83,2.8948022309329048851e+76);
INSERT INTO graphdist_scales VALUES(84,1.8971375900641885456e+81);
INSERT INTO graphdist_scales VALUES(85,1.2433080910244666051e+86);
INSERT INTO graphdist_scales VALUES(86,8.1481439053379443454e+90);
INSERT INTO graphdist_scales VALUES(87,5.339967589802275206e+95);
INSERT INTO graphdist_scales VALUES(88,3.4996011596528190234e+100);
INSERT INTO graphdist_scales VALUES(89,2.2934986159900714751e+105);
INSERT INTO graphdist_scales VALUES(90,1.5030672529752532418e+110);
INSERT INTO graphdist_scales VALUES(91,9.8505015490986196462e+114);
INSERT INTO graphdist_scales VALUES(92,6.4556246952172713715e+119);
INSERT INTO graphdist_scales VALUES(93,4.230758200257590966e+124);
INSERT INTO graphdist_scales VALUES(94,2.7726696941208148156e+129);
INSERT INTO graphdist_scales VALUES(95,1.8170968107390171973e+134);
INSERT INTO graphdist_scales VALUES(96,1.1908525658859223103e+139);
INSERT INTO graphdist_scales VALUES(97,7.8043713757899804543e+143);
INSERT INTO graphdist_scales VALUES(98,5.11467282483772159e+148);
INSERT INTO graphdist_scales VALUES(99,3.3519519824856492215e+153);
INSERT INTO graphdist_scales VALUES(100,2.1967352512417950736e+158);
INSERT INTO graphdist_scales VALUES(101,1.4396524142538228195e+163);
INSERT INTO graphdist_scales VALUES(102,9.4349060620538532312e+167);
INSERT INTO graphdist_scales VALUES(103,6.1832600368276132533e+172);
INSERT INTO graphdist_scales VALUES(104,4.0522612977353446215e+177);
INSERT INTO graphdist_scales VALUES(105,2.6556899640838354513e+182);
INSERT INTO graphdist_scales VALUES(106,1.7404329748619824014e+187);
INSERT INTO graphdist_scales VALUES(107,1.1406101544055487866e+192);
INSERT INTO graphdist_scales VALUES(108,7.4751027079122045288e+196);
INSERT INTO graphdist_scales VALUES(109,4.8988833106573422809e+201);
INSERT INTO graphdist_scales VALUES(110,3.2105321664723958374e+206);
INSERT INTO graphdist_scales VALUES(111,2.1040543606193493359e+211);
INSERT INTO graphdist_scales VALUES(112,1.3789130657754967806e+216);
INSERT INTO graphdist_scales VALUES(113,9.0368446678662957029e+220);
INSERT INTO graphdist_scales VALUES(114,5.9223865215328555522e+225);
INSERT INTO graphdist_scales VALUES(115,3.8812952307517722143e+230);
INSERT INTO graphdist_scales VALUES(116,2.5436456424254814383e+235);
INSERT INTO graphdist_scales VALUES(117,1.6670036082199635153e+240);
INSERT INTO graphdist_scales VALUES(118,1.0924874846830352894e+245);
INSERT INTO graphdist_scales VALUES(119,7.1597259796187400727e+249);
INSERT INTO graphdist_scales VALUES(120,4.6921980180029374939e+254);
INSERT INTO graphdist_scales VALUES(121,3.075078893078405116e+259);
INSERT INTO graphdist_scales VALUES(122,2.0152837033678635768e+264);
INSERT INTO graphdist_scales VALUES(123,1.3207363278391630737e+269);
INSERT INTO graphdist_scales VALUES(124,8.6555775981267391193e+273);
INSERT INTO graphdist_scales VALUES(125,5.6725193347083397495e+278);
INSERT INTO graphdist_scales VALUES(126,3.7175422711944575385e+283);
INSERT INTO graphdist_scales VALUES(127,2.4363285028499996926e+288);
CREATE TABLE graphdist_1_nodes (id INTEGER PRIMARY KEY, key INTEGER, first INTEGER, last INTEGER, chunk INTEGER, slot INTEGER);
INSERT INTO graphdist_1_nodes VALUES(1,50,1,5,1,0);
INSERT INTO graphdist_1_nodes VALUES(2,40,1,5,1,1);
INSERT INTO graphdist_1_nodes VALUES(3,30,1,5,1,2);
INSERT INTO graphdist_1_nodes VALUES(4,20,1,5,1,3);
INSERT INTO graphdist_1_nodes VALUES(5,10,1,5,1,4);
CREATE TABLE graphdist_1_cells (id INTEGER PRIMARY KEY, width INTEGER, cells BLOB);
INSERT INTO graphdist_1_cells VALUES(5,1,X'0300c8fe03');
INSERT INTO graphdist_1_cells VALUES(7,4,X'c8000000ffffffff00000000fe00000003000000');
INSERT INTO graphdist_1_cells VALUES(9,4,X'c8000000fffffffffe0000000000000003000000');
INSERT INTO graphdist_1_cells VALUES(11,4,X'c8000000fffffffffe0000000300000000000000');
CREATE TABLE graphdist_2_nodes (id INTEGER PRIMARY KEY, key INTEGER);
INSERT INTO graphdist_2_nodes VALUES(0,60);
INSERT INTO graphdist_2_nodes VALUES(1,50);
INSERT INTO graphdist_2_nodes VALUES(2,40);
INSERT INTO graphdist_2_nodes VALUES(3,30);
INSERT INTO graphdist_2_nodes VALUES(4,20);
INSERT INTO graphdist_2_nodes VALUES(5,10);
CREATE TABLE graphdist_2_labels (node INTEGER, hub INTEGER, distance INTEGER, PRIMARY KEY (node, hub)) WITHOUT ROWID;
INSERT INTO graphdist_2_labels VALUES(0,0,0);
INSERT INTO graphdist_2_labels VALUES(1,0,4398046511108);
INSERT INTO graphdist_2_labels VALUES(1,1,0);
INSERT INTO graphdist_2_labels VALUES(2,0,1099511627777);
INSERT INTO graphdist_2_labels VALUES(2,1,3298534883331);
INSERT INTO graphdist_2_labels VALUES(2,2,0);
INSERT INTO graphdist_2_labels VALUES(3,0,5497558138885);
INSERT INTO graphdist_2_labels VALUES(3,1,1099511627777);
INSERT INTO graphdist_2_labels VALUES(3,3,0);
INSERT INTO graphdist_2_labels VALUES(4,4,0);
INSERT INTO graphdist_2_labels VALUES(5,3,0);
INSERT INTO graphdist_2_labels VALUES(5,5,0);
CREATE TABLE graphdist_2_labels_in (node INTEGER, hub INTEGER, distance INTEGER, PRIMARY KEY (node, hub)) WITHOUT ROWID;
INSERT INTO graphdist_2_labels_in VALUES(0,0,0);
INSERT INTO graphdist_2_labels_in VALUES(1,0,2199023255554);
INSERT INTO graphdist_2_labels_in VALUES(1,1,0);
INSERT INTO graphdist_2_labels_in VALUES(2,2,0);
INSERT INTO graphdist_2_labels_in VALUES(3,0,9895604649993);
INSERT INTO graphdist_2_labels_in VALUES(3,1,2199023255554);
INSERT INTO graphdist_2_labels_in VALUES(3,3,0);
INSERT INTO graphdist_2_labels_in VALUES(4,4,0);
INSERT INTO graphdist_2_labels_in VALUES(5,0,7696581394439);
INSERT INTO graphdist_2_labels_in VALUES(5,5,0);
CREATE TABLE graphdist_3_nodes (id INTEGER PRIMARY KEY, key INTEGER);
INSERT INTO graphdist_3_nodes VALUES(0,60);
INSERT INTO graphdist_3_nodes VALUES(1,50);
INSERT INTO graphdist_3_nodes VALUES(2,40);
INSERT INTO graphdist_3_nodes VALUES(3,30);
INSERT INTO graphdist_3_nodes VALUES(4,20);
INSERT INTO graphdist_3_nodes VALUES(5,10);
CREATE TABLE graphdist_3_labels (node INTEGER, hub INTEGER, distance INTEGER, PRIMARY KEY (node, hub)) WITHOUT ROWID;
INSERT INTO graphdist_3_labels VALUES(0,0,0);
INSERT INTO graphdist_3_labels VALUES(1,0,4);
INSERT INTO graphdist_3_labels VALUES(1,1,0);
INSERT INTO graphdist_3_labels VALUES(2,0,1);
INSERT INTO graphdist_3_labels VALUES(2,1,3);
INSERT INTO graphdist_3_labels VALUES(2,2,0);
INSERT INTO graphdist_3_labels VALUES(3,0,5);
INSERT INTO graphdist_3_labels VALUES(3,1,1);
INSERT INTO graphdist_3_labels VALUES(3,3,0);
INSERT INTO graphdist_3_labels VALUES(4,4,0);
INSERT INTO graphdist_3_labels VALUES(5,3,0);
INSERT INTO graphdist_3_labels VALUES(5,5,0);
CREATE TABLE graphdist_4_rows ("source" INTEGER, "target" INTEGER, "distance" REAL, "lower_bound" REAL, "status" TEXT, "path" TEXT, PRIMARY KEY ("source", "target")) WITHOUT ROWID;
INSERT INTO graphdist_4_rows VALUES(30,20,NULL,9.5,'too_far',NULL);
INSERT INTO graphdist_4_rows VALUES(40,60,NULL,NULL,'unreachable',NULL);
INSERT INTO graphdist_4_rows VALUES(50,50,0.0,0.0,'ok','[50]');
INSERT INTO graphdist_4_rows VALUES(60,10,7.0,2.5,'ok','[60,50,40,30,20,10]');
INSERT INTO graphdist_4_rows VALUES(60,50,0.10000000000000000555,0.10000000000000000555,'ok','[60,50]');
CREATE TABLE graphdist_5_rows ("node" INTEGER, "length" INTEGER, "lower_bound" INTEGER, PRIMARY KEY ("node")) WITHOUT ROWID;
INSERT INTO graphdist_5_rows VALUES(10,0,0);
INSERT INTO graphdist_5_rows VALUES(20,0,0);
INSERT INTO graphdist_5_rows VALUES(30,3,3);
INSERT INTO graphdist_5_rows VALUES(40,4,3);
INSERT INTO graphdist_5_rows VALUES(50,3,3);
INSERT INTO graphdist_5_rows VALUES(60,NULL,NULL);
CREATE TABLE graphdist_6_rows ("source" INTEGER, "target" INTEGER, "capacity" REAL, "distance" INTEGER, ordinal INTEGER, PRIMARY KEY ("source", "target", ordinal)) WITHOUT ROWID;
INSERT INTO graphdist_6_rows VALUES(30,60,0.0,0,5);
INSERT INTO graphdist_6_rows VALUES(60,40,10.0,1,4);
INSERT INTO graphdist_6_rows VALUES(60,50,-2.5,4,1);
INSERT INTO graphdist_6_rows VALUES(60,50,10.0,6,2);
INSERT INTO graphdist_6_rows VALUES(60,50,40.0,9,3);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('graphdist_migrations',2);
CREATE INDEX graphdist_runs_by_name ON graphdist_runs (name, started);
CREATE UNIQUE INDEX graphdist_results_published ON graphdist_results (name) WHERE definition IS NOT NULL;
CREATE UNIQUE INDEX graphdist_1_nodes_by_key ON graphdist_1_nodes (key);
CREATE VIEW "packed_mixed" ("source", "target", "distance") AS
SELECT s.key, t.key, CAST(CASE c.width
  WHEN 1 THEN ((instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 1 + 1, 1)) << 0))
  WHEN 4 THEN ((instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 1, 1)) << 0)
    | (instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 2, 1)) << 8)
    | (instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 3, 1)) << 16)
    | (instr((SELECT bytes FROM graphdist_bytes), substr(c.cells, t.slot * 4 + 4, 1)) << 24)) END AS INTEGER)
FROM graphdist_1_nodes s
JOIN graphdist_1_nodes t ON t.id BETWEEN s.first AND s.last AND s.id BETWEEN t.first AND t.last AND s.id <> t.id
JOIN graphdist_1_cells c ON c.id = s.id * 2 + t.chunk
WHERE substr(c.cells, t.slot * c.width + 1, c.width) <> substr(X'FFFFFFFFFFFFFFFF', 1, c.width);
CREATE UNIQUE INDEX graphdist_2_nodes_by_key ON graphdist_2_nodes (key);
CREATE VIEW "labels_directed" ("source", "target", "distance") AS
SELECT * FROM (
  SELECT s.key AS source, t.key AS target, CAST((
    SELECT min(o.distance + i.distance)
    FROM graphdist_2_labels o CROSS JOIN graphdist_2_labels_in i
    WHERE o.node = s.id AND i.node = t.id AND i.hub = o.hub) AS INTEGER) AS distance
  FROM graphdist_2_nodes s JOIN graphdist_2_nodes t ON s.id <> t.id)
WHERE distance IS NOT NULL;
CREATE UNIQUE INDEX graphdist_3_nodes_by_key ON graphdist_3_nodes (key);
CREATE VIEW "labels_bounded" ("source", "target", "distance") AS
SELECT * FROM (
  SELECT s.key AS source, t.key AS target, CAST((
    SELECT min(o.distance + i.distance)
    FROM graphdist_3_labels o CROSS JOIN graphdist_3_labels i
    WHERE o.node = s.id AND i.node = t.id AND i.hub = o.hub) AS INTEGER) AS distance
  FROM graphdist_3_nodes s JOIN graphdist_3_nodes t ON s.id <> t.id)
WHERE distance <= (SELECT cutoff FROM graphdist_results WHERE id = 3);
CREATE VIEW "pairs_paths" ("source", "target", "distance", "lower_bound", "status", "path") AS
SELECT "source", "target", "distance", "lower_bound", "status", "path" FROM graphdist_4_rows;
CREATE VIEW "cycles" ("node", "length", "lower_bound") AS
SELECT "node", "length", "lower_bound" FROM graphdist_5_rows;
CREATE VIEW "capacity" ("source", "target", "capacity", "distance") AS
SELECT "source", "target", "capacity", "distance" FROM graphdist_6_rows;
COMMIT;
