CREATE CONSTRAINT graphdist_format IF NOT EXISTS FOR (n:GraphdistFormat) REQUIRE n.version IS UNIQUE;
CREATE CONSTRAINT graphdist_result IF NOT EXISTS FOR (n:GraphdistResult) REQUIRE n.name IS UNIQUE;
CREATE CONSTRAINT graphdist_run IF NOT EXISTS FOR (n:GraphdistRun) REQUIRE n.id IS UNIQUE;
CREATE CONSTRAINT graphdist_lock IF NOT EXISTS FOR (n:GraphdistLock) REQUIRE n.name IS UNIQUE;
