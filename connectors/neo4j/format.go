package neo4j

import (
	"context"
	"fmt"
	"io/fs"
	"strings"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// ownLabels are the labels of the nodes that graphdist adds.
var ownLabels = []string{"GraphdistFormat", "GraphdistResult", rowLabel, "GraphdistRun", "GraphdistUnanswered"}

// Neo4j cannot change schema and data in one transaction, so each statement of
// a migration must be harmless to repeat.
var migrations = storage.MigrationsIn("neo4j")

func readVersion(ctx context.Context, tx *transaction) (int64, error) {
	version, err := selectOne[int64](ctx, tx, "MATCH (f:GraphdistFormat) RETURN max(f.version)", nil)
	if err == nil && version > migrations.Latest() {
		return version, fault.Input("Neo4j at %s holds results in format %d, which is newer than format %d of this graphdist; "+
			"upgrade graphdist", tx.client.host, version, migrations.Latest())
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
	// Locks depend on a uniqueness constraint, which a copy of the data alone does not
	// have. If it is missing, all migrations run again.
	locks, err := s.read(ctx, "SHOW CONSTRAINTS YIELD labelsOrTypes WHERE labelsOrTypes = ['GraphdistLock']", nil)
	if err != nil && !hasCode(err, "Security.Forbidden") {
		return from, from, err
	}
	to = from
	if err == nil && len(locks) == 0 {
		to = 0
	}
	for ; to < migrations.Latest(); to++ {
		if err := s.migrateTo(ctx, to+1); err != nil {
			return from, from, err
		}
	}
	return from, to, nil
}

func (s *store) migrateTo(ctx context.Context, version int64) error {
	script, err := fs.ReadFile(migrations, migrations.Names[version-1])
	if err != nil {
		return err
	}
	// When two first runs race, the loser may be told that the constraint or index
	// exists, despite IF NOT EXISTS.
	for statement := range strings.SplitSeq(strings.TrimRight(string(script), ";\r\n"), ";") {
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
