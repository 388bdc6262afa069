package capacity

import (
	"context"
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// input is what a network is made from. Nil capacities mean legs.
type input[W graph.Length] struct {
	edges      graph.Edges[W]
	capacities []float64
}

func (in input[W]) network(t rapid.TB) *Network[W] {
	t.Helper()
	net, _, err := NewNetwork(in.edges, in.capacities)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

// limits returns every distinct limit, and one that no edge meets.
func (in input[W]) limits() []float64 {
	limits := append([]float64{math.Inf(1)}, in.capacities...)
	if in.capacities == nil {
		limits = []float64{-1, 1}
		for _, length := range in.edges.Weights {
			limits = append(limits, float64(length))
		}
	}
	slices.Sort(limits)
	return slices.Compact(limits)
}

// drawInput adds parallel edges to a drawn graph, and draws all lengths and
// capacities alike, so that some parallel edges trade one for the other.
func drawInput[W graph.Length](t *rapid.T, maxNodes int) input[W] {
	sketch := testgraph.DrawSketch(t, maxNodes)
	random := testgraph.Random(rapid.Uint64().Draw(t, "capacity seed"))
	for i, tail := range sketch.Tails {
		if random.IntN(3) == 0 {
			sketch.Join(int(tail), int(sketch.Heads[i]))
		}
	}
	in := input[W]{edges: graph.Edges[W]{Nodes: sketch.Nodes, Directed: random.IntN(2) == 0, Tails: sketch.Tails, Heads: sketch.Heads}}
	if weigh := testgraph.DrawWeights[W](t); random.IntN(5) > 0 {
		for range sketch.Tails {
			in.edges.Weights = append(in.edges.Weights, weigh())
		}
	}
	if distinct := []int{0, 1, 3, 12, 1000}[random.IntN(5)]; distinct > 0 {
		in.capacities = []float64{}
		for range sketch.Tails {
			in.capacities = append(in.capacities, float64(random.IntN(distinct))/2-1)
		}
	}
	return in
}

// drawQuery returns a query and the test of whether it asks for a pair.
func drawQuery(t *rapid.T, nodes int) (Query, func(Pair) bool) {
	node := rapid.Int32Range(0, int32(nodes)-1)
	var q Query
	switch rapid.SampledFrom([]string{"all", "cross", "pairs"}).Draw(t, "query") {
	case "cross":
		q.Sources, q.Targets = rapid.SliceOf(node).Draw(t, "sources"), rapid.SliceOf(node).Draw(t, "targets")
	case "pairs":
		for range rapid.IntRange(1, 30).Draw(t, "pairs") {
			q.Pairs = append(q.Pairs, Pair{node.Draw(t, "source"), node.Draw(t, "target")})
		}
		return q, func(p Pair) bool { return slices.Contains(q.Pairs, p) }
	}
	holds := func(list []int32, node int32) bool { return len(list) == 0 || slices.Contains(list, node) }
	return q, func(p Pair) bool { return holds(q.Sources, p.Source) && holds(q.Targets, p.Target) }
}

func stretch(a float64) algo.Options { return algo.Options{Tolerance: &algo.Tolerance{Stretch: a}} }

// gather returns all the steps of a run as one batch.
func gather[W graph.Length](t rapid.TB, m Method[W], net *Network[W], q Query, opts algo.Options) *Steps[W] {
	t.Helper()
	all := new(Steps[W])
	if err := m.Run(context.Background(), net, q, opts, func(batch *Steps[W]) error { all.add(batch); return nil }); err != nil {
		t.Fatal(err)
	}
	return all
}

func (s *Steps[W]) limit(row int) float64 {
	if s.Legs != nil {
		return float64(s.Legs[row])
	}
	return s.Capacities[row]
}

func (s *Steps[W]) allows(row int, limit float64) bool {
	return s.Legs != nil && s.limit(row) <= limit || s.Legs == nil && s.limit(row) >= limit
}

// staircases returns each pair's rows, and checks that they form a staircase.
func staircases[W graph.Length](t rapid.TB, s *Steps[W]) map[Pair][]int {
	t.Helper()
	rows := map[Pair][]int{}
	for row, source := range s.Sources {
		pair := Pair{source, s.Targets[row]}
		if own := rows[pair]; len(own) > 0 {
			if own[len(own)-1] != row-1 || s.Distances[row] <= s.Distances[row-1] || s.allows(row-1, s.limit(row)) {
				t.Fatalf("row %d of %v is not the next longer and wider step", row, pair)
			}
		}
		rows[pair] = append(rows[pair], row)
	}
	return rows
}

// verify compares every pair at every distinct limit with a plain search.
func verify[W graph.Length](t rapid.TB, in input[W], asked func(Pair) bool, opts algo.Options, s *Steps[W]) {
	t.Helper()
	rows := staircases(t, s)
	for pair := range rows {
		if !asked(pair) || pair.Source == pair.Target {
			t.Fatalf("%v has steps but was not asked for", pair)
		}
	}
	for _, limit := range in.limits() {
		usable := reference.AtLimit(in.edges, in.capacities, limit)
		for source, truths := range reference.AllDistances(usable) {
			for target, truth := range truths {
				pair, estimate := Pair{int32(source), int32(target)}, graph.Infinity[W]()
				for _, row := range rows[pair] {
					if s.allows(row, limit) {
						estimate = min(estimate, s.Distances[row])
					}
				}
				leftOut := estimate == graph.Infinity[W]() && (source == target || truth > algo.Limit[W](opts) || !asked(pair))
				if !leftOut && !algo.Keeps(*opts.Tolerance, truth, estimate) {
					t.Fatalf("%v at limit %v is %v, estimated as %v", pair, limit, truth, estimate)
				}
			}
		}
		verifyPaths(t, usable, limit, opts, s)
	}
}

// verifyPaths checks the paths of the steps at one limit.
func verifyPaths[W graph.Length](t rapid.TB, usable *graph.Graph[W], limit float64, opts algo.Options, s *Steps[W]) {
	t.Helper()
	if opts.Paths != (len(s.Paths) > 0) && len(s.Sources) > 0 {
		t.Fatalf("%d paths, with Paths set to %v", len(s.Paths), opts.Paths)
	}
	for row, path := range s.Paths {
		if s.limit(row) != limit {
			continue
		}
		length, err := reference.WalkLength(usable, path)
		simple := len(slices.Compact(slices.Sorted(slices.Values(path)))) == len(path)
		if err != nil || !simple || path[0] != s.Sources[row] || path[len(path)-1] != s.Targets[row] ||
			!algo.Keeps(algo.Exact(), length, s.Distances[row]) {
			t.Fatalf("the step from %d to %d of length %v has the path %v of length %v (%v)",
				s.Sources[row], s.Targets[row], s.Distances[row], path, length, err)
		}
	}
}
