package postgres_test

import (
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// The suite runs through PgBouncer, which asks more of the connector than a
// direct connection does.
func TestConformance(t *testing.T) {
	t.Parallel()
	address := testpostgres.Bouncer(t, testpostgres.Database(t))
	conformance.Run(t, func(t *testing.T) conformance.Database {
		t.Helper()
		return conformanceDatabase(t, storage.Location{Address: address})
	})
}

func conformanceDatabase(t *testing.T, location storage.Location) conformance.Database {
	t.Helper()
	return conformance.Database{
		OpenStore: func() (storage.Store, error) { return postgres.OpenStore(t.Context(), location) },
		RunQuery: func(t *testing.T, query string) (int, error) {
			t.Helper()
			return len(testpostgres.Lines(t, location.Address, query)), nil
		},
		SeedEdges: func(kind storage.KeyKind, edges []conformance.Edge) (storage.Source, storage.Request) {
			key := map[storage.KeyKind]string{storage.IntKey: "bigint", storage.TextKey: "text", storage.UUIDKey: "uuid"}[kind]
			conn := testpostgres.Connect(t, location.Address)
			run(t, conn, "DROP TABLE IF EXISTS edges; CREATE TABLE edges (a "+key+", b "+key+", weight float8)")
			for _, edge := range edges {
				_, err := conn.Exec(t.Context(), "INSERT INTO edges VALUES ($1, $2, $3)", edge.Source, edge.Target, edge.Weight)
				check(t, err)
			}
			source, err := postgres.OpenSource(t.Context(), location)
			check(t, err)
			return source, storage.Request{Relation: "edges", Flag: "--edges"}
		},
	}
}
