package pairs

import (
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func TestLongPathsMakeShortRoundsAndBatches(t *testing.T) {
	const nodes = 30000
	g, q, opts := testgraph.Path(nodes).Hops(false), randomPairs(nodes, 1000), algo.Options{Paths: true}
	var total int64
	err := bidirectional[int64]().Run(t.Context(), g, q, opts, func(batch *Answers[int64]) error {
		held := 0
		for _, path := range batch.Paths {
			held += len(path)
		}
		if total += int64(held); held > pathNodesPerBatch+nodes {
			t.Errorf("a batch holds %d nodes", held)
		}
		return nil
	})
	j, _ := bidirectional[int64]().admit(g, q, opts)
	if err != nil || j.probePaths(t.Context()) != nil || j.roundSize()*total/q.Len() > 2*pathNodesPerRound {
		t.Errorf("rounds of %d pairs; error %v", j.roundSize(), err)
	}
	if expected, err := PathNodes(t.Context(), g, q, opts); err != nil || expected < total/2 || expected > 2*total {
		t.Errorf("expected %d nodes of %d; error %v", expected, total, err)
	}
}
