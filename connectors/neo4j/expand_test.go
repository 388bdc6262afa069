package neo4j_test

import (
	"testing"

	"github.com/graphdist/graphdist/internal/storage"
)

// tally sums a list without keeping it.
type tally struct{ rows, sum int64 }

func (*tally) Begin(storage.Header) ([]int, error) { return []int{0, 1, 2}, nil }

func (t *tally) Row(_ int64, values []storage.Value) error {
	t.rows++
	t.sum += values[0].Int*3 + values[1].Int*5 + values[2].Int
	return nil
}

// One node has more relationships than an answer may hold, so the reader must
// narrow down to it, and take its answer in several records.
func TestHubIsReadWhole(t *testing.T) {
	s := newFixture(t)
	s.Rows(`UNWIND range(1, 2000) AS code CREATE (n:Stop {code: code})
		WITH collect(n) AS nodes UNWIND range(0, 2000 + 66000) AS i
		WITH i, nodes[CASE WHEN i < 2000 THEN i ELSE 700 END] AS a, nodes[i * 7 % 2000] AS b
		CREATE (a)-[:ROAD {km: i}]->(b)`)
	var got tally
	must(t, s.source().Scan(t.Context(), stops("ROAD", "km"), &got))
	s.expect("MATCH (a)-[r]->(b) RETURN count(r), sum(a.code * 3 + b.code * 5 + r.km)", row(got.rows, got.sum))
}
