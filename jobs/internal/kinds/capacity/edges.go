package capacity

import (
	"cmp"
	"slices"
	"sort"

	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// edgeLister gives the edges of paths. Which of several parallel edges a path takes depends
// on its row's limit.
type edgeLister[W graph.Length] struct {
	*kind.Routes
	edges      graph.Edges[W]
	capacities []float64
	// sorted has the edges by their ends, and parallel ones from the best to the worst. It and
	// check are nil unless the result lists edges.
	sorted []int32
	check  *check.Routes[W]
}

func newEdgeLister[W graph.Length](in kind.Input[W]) (*edgeLister[W], error) {
	routes, err := kind.NewRoutes(in, nil, in.Spec.Paths)
	l := &edgeLister[W]{Routes: routes, edges: in.Edges, capacities: in.Capacities}
	if err != nil || !routes.HasColumns() {
		return l, err
	}
	pairs := int64(in.Listed) * int64(in.Listed)
	if in.Question != nil {
		pairs = in.Question.Len()
	}
	l.check, l.sorted = check.NewRoutes(in.Edges, in.EdgeColumns, pairs, in.Spec.Options()), make([]int32, len(in.Edges.Tails))
	for edge := range l.sorted {
		l.sorted[edge] = int32(edge)
	}
	slices.SortFunc(l.sorted, func(a, b int32) int {
		order := cmp.Compare(l.endsOf(a), l.endsOf(b))
		if order == 0 && l.edges.Weights != nil {
			order = cmp.Compare(l.edges.Weights[a], l.edges.Weights[b])
		}
		return cmp.Or(order, routes.Compare(a, b))
	})
	return l, nil
}

func (l *edgeLister[W]) bytes() int64 {
	if l.check == nil {
		return 0
	}
	return l.Bytes() + l.check.Bytes() + 4*int64(len(l.sorted))
}

// ends packs two nodes into a number, which is the same for parallel edges.
func (l *edgeLister[W]) ends(tail, head int32) int64 {
	if !l.edges.Directed && head < tail {
		tail, head = head, tail
	}
	return int64(tail)<<32 | int64(head)
}

func (l *edgeLister[W]) endsOf(edge int32) int64 {
	return l.ends(l.edges.Tails[edge], l.edges.Heads[edge])
}

// appendEdges appends the best allowed edge of each step of a path, if it has one.
func (l *edgeLister[W]) appendEdges(edges, path []int32, allows func(edge int32) bool) []int32 {
	for i := 1; i < len(path); i++ {
		ends := l.ends(path[i-1], path[i])
		at := sort.Search(len(l.sorted), func(at int) bool { return l.endsOf(l.sorted[at]) >= ends })
		for ; at < len(l.sorted) && l.endsOf(l.sorted[at]) == ends; at++ {
			if allows(l.sorted[at]) {
				edges = append(edges, l.sorted[at])
				break
			}
		}
	}
	return edges
}

// vectors returns the column of edges, if the result has one, and checks a sample of it.
func (l *edgeLister[W]) vectors(steps *capacity.Steps[W], checker *check.Checker[W], out *kind.Output) ([]storage.Vector, error) {
	if l.check == nil {
		return nil, nil
	}
	// A limit on legs needs no test, since it allows the lightest edge if it allows any.
	allowedIn := func(row int) func(int32) bool {
		return func(edge int32) bool { return l.capacities == nil || l.capacities[edge] >= steps.Capacities[row] }
	}
	batch := l.NewBatch()
	var edges []int32
	for row, path := range steps.Paths {
		edges = l.appendEdges(edges[:0], path, allowedIn(row))
		batch.AddEdges(edges)
	}
	vectors := batch.Take()
	return vectors, out.Check(func() (err error) {
		for row := 0; row < len(steps.Paths) && err == nil; row++ {
			if source, target := steps.Sources[row], steps.Targets[row]; l.check.Samples(source, target) {
				route := check.Route[W]{First: source, Last: target, Length: steps.Distances[row], Path: steps.Paths[row], Allows: allowedIn(row)}
				err = l.check.Row(checker, route, vectors, row)
			}
		}
		return err
	})
}
