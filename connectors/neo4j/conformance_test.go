package neo4j_test

import (
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/storage"
)

func TestConformance(t *testing.T) {
	if testing.Short() {
		t.Skip("the server takes a minute to plan the statements for so many names")
	}
	conformance.Run(t, newConformanceDatabase)
}

func newConformanceDatabase(t *testing.T) conformance.Database {
	t.Helper()
	s := newFixture(t)
	return conformance.Database{
		OpenStore: func() (storage.Store, error) {
			return neo4j.OpenStore(t.Context(), storage.Location{Address: s.URL})
		},
		AddNodes: func(keys *storage.Keys) (label, key string) {
			s.addNodes(keys)
			return "Stop", "code"
		},
		RunQuery: func(t *testing.T, query string) (int, error) {
			t.Helper()
			rows, err := s.Query(t.Context(), query, nil)
			return len(rows), err
		},
		SeedEdges: func(_ storage.KeyKind, edges []conformance.Edge) (storage.Source, storage.Request) {
			var rows [][]any
			for _, edge := range edges {
				rows = append(rows, []any{edge.Source, edge.Target, edge.Weight})
			}
			s.Rows("UNWIND $1 AS e MERGE (a:Stop {code: e[0]}) MERGE (b:Stop {code: e[1]}) CREATE (a)-[:ROAD {km: e[2]}]->(b)", rows)
			source, err := neo4j.OpenSource(t.Context(), storage.Location{Address: s.URL})
			must(t, err)
			return source, storage.Request{Relation: "ROAD", NodeLabel: "Stop", NodeKey: "code", Properties: []string{"km"}}
		},
	}
}
