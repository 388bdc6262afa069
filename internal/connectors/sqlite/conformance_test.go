package sqlite_test

import (
	"encoding/json"
	"testing"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/conformance"
	"github.com/graphdist/graphdist/internal/connectors/sqlite"
)

func TestConformance(t *testing.T) {
	conformance.Run(t, func(t *testing.T) conformance.Site {
		t.Helper()
		s := newSite(t)
		location := connectors.Location{Address: s.path}
		return conformance.Site{
			OpenStore: func() (connectors.Store, error) { return sqlite.OpenStore(t.Context(), location) },
			RunQuery: func(t *testing.T, query string) (int, error) {
				t.Helper()
				output, err := site{t, s.path}.tryShell(".mode json\n" + query)
				if err != nil || output == "" {
					return 0, err
				}
				var rows []json.RawMessage
				err = json.Unmarshal([]byte(output), &rows)
				return len(rows), err
			},
			SeedEdges: func(_ connectors.KeyKind, edges []conformance.Edge) (connectors.Source, connectors.Request) {
				db := s.connect()
				_, err := db.Exec("CREATE TABLE edges (source, target, weight)")
				s.must(err)
				for _, edge := range edges {
					_, err := db.Exec("INSERT INTO edges VALUES (?, ?, ?)", edge.Source, edge.Target, edge.Weight)
					s.must(err)
				}
				source, err := sqlite.OpenSource(t.Context(), location)
				s.must(err)
				return source, connectors.Request{Relation: "edges", Flag: "--edges"}
			},
		}
	})
}
