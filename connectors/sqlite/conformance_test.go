package sqlite_test

import (
	"encoding/json"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/connectors/sqlite"
	"github.com/graphdist/graphdist/internal/storage"
)

func TestConformance(t *testing.T) {
	conformance.Run(t, func(t *testing.T) conformance.Database {
		t.Helper()
		s := newFixture(t)
		location := storage.Location{Address: s.path}
		return conformance.Database{
			OpenStore: func() (storage.Store, error) { return sqlite.OpenStore(t.Context(), location) },
			RunQuery: func(t *testing.T, query string) (int, error) {
				t.Helper()
				output, err := fixture{t, s.path}.tryShell(".mode json\n" + query)
				if err != nil || output == "" {
					return 0, err
				}
				var rows []json.RawMessage
				err = json.Unmarshal([]byte(output), &rows)
				return len(rows), err
			},
			SeedEdges: func(_ storage.KeyKind, edges []conformance.Edge) (storage.Source, storage.Request) {
				db := s.connect()
				_, err := db.Exec("CREATE TABLE edges (source, target, weight)")
				s.must(err)
				for _, edge := range edges {
					_, err := db.Exec("INSERT INTO edges VALUES (?, ?, ?)", edge.Source, edge.Target, edge.Weight)
					s.must(err)
				}
				source, err := sqlite.OpenSource(t.Context(), location)
				s.must(err)
				return source, storage.Request{Relation: "edges", Flag: "--edges"}
			},
		}
	})
}
