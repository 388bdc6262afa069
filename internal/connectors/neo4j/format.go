package neo4j

import (
	"context"
	"fmt"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/fault"
)

// ownLabels are the labels of the nodes that graphdist adds.
var ownLabels = []string{"GraphdistFormat", "GraphdistResult", "GraphdistRun", "GraphdistUnanswered"}

// migrations[i] takes a store from version i to i+1. Neo4j cannot change schema
// and data in one transaction, so each statement must be harmless to repeat.
var migrations = [][]string{{
	"CREATE CONSTRAINT graphdist_format IF NOT EXISTS FOR (n:GraphdistFormat) REQUIRE n.version IS UNIQUE",
	"CREATE CONSTRAINT graphdist_result IF NOT EXISTS FOR (n:GraphdistResult) REQUIRE n.name IS UNIQUE",
	"CREATE CONSTRAINT graphdist_run IF NOT EXISTS FOR (n:GraphdistRun) REQUIRE n.id IS UNIQUE",
	"CREATE CONSTRAINT graphdist_lock IF NOT EXISTS FOR (n:GraphdistLock) REQUIRE n.name IS UNIQUE",
}}

func readVersion(ctx context.Context, tx *transaction) (int64, error) {
	version, err := single[int64](ctx, tx, "MATCH (f:GraphdistFormat) RETURN max(f.version)", nil)
	if err == nil && version > int64(len(migrations)) {
		return version, fault.Input("Neo4j at %s holds results in format %d, which is newer than format %d of this graphdist; "+
			"upgrade graphdist", tx.client.host, version, len(migrations))
	}
	return version, err
}

func (s *store) version(ctx context.Context) (version int64, err error) {
	err = s.transact(ctx, bolt.AccessModeRead, func(tx *transaction) error {
		version, err = readVersion(ctx, tx)
		return err
	})
	return version, err
}

func (s *store) Migrate(ctx context.Context) (from, to int64, err error) {
	if from, err = s.version(ctx); err != nil {
		return from, from, err
	}
	// Claims rest on a constraint, which a copy of the data may have left behind.
	locks, err := s.read(ctx, "SHOW CONSTRAINTS YIELD labelsOrTypes WHERE labelsOrTypes = ['GraphdistLock']", nil)
	if err != nil && !hasCode(err, "Security.Forbidden") {
		return from, from, err
	}
	to = from
	if err == nil && len(locks) == 0 {
		to = 0
	}
	for ; to < int64(len(migrations)); to++ {
		if err := s.migrateTo(ctx, to+1); err != nil {
			return from, from, err
		}
	}
	return from, to, nil
}

func (s *store) migrateTo(ctx context.Context, version int64) error {
	// Of two first runs, the loser may be told that the rule exists, despite IF NOT EXISTS.
	for _, statement := range migrations[version-1] {
		err := s.write(ctx, func(tx *transaction) error { return tx.run(ctx, statement, nil) })
		if hasCode(err, "Security.Forbidden") {
			return fmt.Errorf("%w; have a user who may create constraints run graphdist migrate once", err)
		}
		if err != nil && !hasCode(err, "AlreadyExists") {
			return err
		}
	}
	return s.write(ctx, func(tx *transaction) error {
		return tx.run(ctx, "MERGE (:GraphdistFormat {version: $version})", params{"version": version})
	})
}
