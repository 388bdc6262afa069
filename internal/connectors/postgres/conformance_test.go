package postgres_test

import (
	"testing"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/conformance"
	"github.com/graphdist/graphdist/internal/connectors/postgres"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// The suite runs through PgBouncer, which asks more of the connector than a
// direct connection does.
func TestConformance(t *testing.T) {
	t.Parallel()
	address := testpostgres.Bouncer(t, testpostgres.Database(t))
	conformance.Run(t, func(t *testing.T) conformance.Site {
		t.Helper()
		return site(t, connectors.Location{Address: address})
	})
}

func site(t *testing.T, location connectors.Location) conformance.Site {
	t.Helper()
	return conformance.Site{
		OpenStore: func() (connectors.Store, error) { return postgres.OpenStore(t.Context(), location) },
		RunQuery: func(t *testing.T, query string) (int, error) {
			t.Helper()
			return len(testpostgres.Lines(t, location.Address, query)), nil
		},
		SeedEdges: func(kind connectors.KeyKind, edges []conformance.Edge) (connectors.Source, connectors.Request) {
			key := map[connectors.KeyKind]string{connectors.IntKey: "bigint", connectors.TextKey: "text", connectors.UUIDKey: "uuid"}[kind]
			conn := testpostgres.Connect(t, location.Address)
			run(t, conn, "DROP TABLE IF EXISTS edges; CREATE TABLE edges (a "+key+", b "+key+", weight float8)")
			for _, edge := range edges {
				_, err := conn.Exec(t.Context(), "INSERT INTO edges VALUES ($1, $2, $3)", edge.Source, edge.Target, edge.Weight)
				check(t, err)
			}
			source, err := postgres.OpenSource(t.Context(), location)
			check(t, err)
			return source, connectors.Request{Relation: "edges", Flag: "--edges"}
		},
	}
}
