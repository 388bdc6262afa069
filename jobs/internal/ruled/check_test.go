package ruled

import (
	"slices"
	"sync"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

// payments returns a workload in which a few of many nodes have a cycle in time order.
func payments() (*Workload[int64], *kind.Output) {
	const nodes = 5000
	random := testgraph.Random(1)
	q := &rings.Query[int64]{Edges: graph.Edges[int64]{Nodes: nodes, Directed: true}, MinEdges: 3, Window: new(int64(40))}
	for range 3 * nodes {
		tail := random.Int32N(nodes)
		q.Tails, q.Heads, q.Times = append(q.Tails, tail), append(q.Heads, tail/10*10+random.Int32N(10)), append(q.Times, random.Int64N(100))
	}
	simple, _, _ := graph.Build(q.Edges)
	base, out := kindtest.Large(simple, 0)
	w := &Workload[int64]{ByNode: base.ByNode, Keys: base.Keys, Query: q, rules: &reference.Ruled[int64]{Edges: q.Edges, MinEdges: 3, Times: q.Times, Window: q.Window}}
	w.index = sync.OnceValue(w.rules.Index)
	return w, out
}

func ignore(int32, rings.Cycle[int64]) error { return nil }

func TestTheCheckCatchesAFewWrongLengths(t *testing.T) {
	w, out := payments()
	lengths, err := w.Each(t.Context(), algo.Options{}, out, ignore)
	if err != nil {
		t.Fatal(err)
	}
	verify := func(lengths []int64, opts algo.Options) (*check.Stats, error) {
		checker := kind.NewChecker[int64](out, opts, w.Keys)
		return &checker.Seen, w.checkSample(t.Context(), checker, 0, lengths, opts)
	}
	kindtest.WantSameSample(t, w.Nodes, func(opts algo.Options) (*check.Stats, error) { return verify(lengths, opts) })
	none := graph.Infinity[int64]()
	change := func(from, to int64) func([]int64) {
		return func(lengths []int64) {
			for range 50 {
				lengths[slices.Index(lengths, from)] = to
			}
		}
	}
	kindtest.WantOnlyFirstToPass(t, func() []int64 { return slices.Clone(lengths) }, func(lengths []int64) error {
		_, err := verify(lengths, algo.Options{})
		return err
	}, map[string]func([]int64){
		"too long": change(3, 4), "too short": change(4, 3), "made up": change(none, 3), "missed": change(3, none),
	})
}

func TestTheCheckCatchesAMethodThatIgnoresARule(t *testing.T) {
	for _, paths := range []bool{false, true} {
		kindtest.WantOnlyFirstToPass(t, func() *Workload[int64] { w, _ := payments(); return w }, func(w *Workload[int64]) error {
			_, out := payments()
			_, err := w.Each(t.Context(), algo.Options{Paths: paths}, out, ignore)
			return err
		}, map[string]func(*Workload[int64]){
			"--window":     func(w *Workload[int64]) { w.Query.Window = nil },
			"--time":       func(w *Workload[int64]) { w.Query.Window, w.Query.Times = nil, nil },
			"--min-edges":  func(w *Workload[int64]) { w.Query.MinEdges = 2 },
			"--no-through": func(w *Workload[int64]) { w.rules.NoThrough = w.ListedNodes()[:500] },
		})
	}
}
