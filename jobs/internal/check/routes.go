package check

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

const (
	// mostRoutes is the size of the sample. Where paths are kept only for the check, it has
	// no more than could hold mostRouteNodes, but at least fewestRoutes.
	mostRoutes, fewestRoutes, mostRouteNodes = 4096, 16, 1 << 24
	// A value to add up may have been rounded by this share of itself, or by this amount.
	roundedShare, roundedAmount = 1e-6, 1e-9
)

// Routes checks the edges and the sums of a sample of rows. It walks each row's path along the
// edges as they were read, so it depends on no simple graph, scale or shortcut.
type Routes[W graph.Length] struct {
	edges   graph.Edges[W]
	columns load.EdgeColumns
	// A row is in the sample if the hash of its ends is at most threshold.
	seed, threshold uint64
	// leaving returns the edges that may be followed from each node.
	leaving func() incidence
}

// incidence lists the edges of node u in edges[starts[u]:starts[u+1]].
type incidence struct {
	starts []int
	edges  []int32
}

// NewRoutes prepares the check of a result with about so many rows.
func NewRoutes[W graph.Length](edges graph.Edges[W], columns load.EdgeColumns, rows int64, opts algo.Options) *Routes[W] {
	r := &Routes[W]{edges: edges, columns: columns, seed: opts.Seed, threshold: math.MaxUint64}
	size := int64(mostRoutes)
	if !opts.Paths {
		size = min(size, max(mostRouteNodes/int64(edges.Nodes+1), fewestRoutes))
	}
	if rows > size {
		r.threshold = math.MaxUint64 / uint64(rows) * uint64(size)
	}
	r.leaving = sync.OnceValue(r.groupEdges)
	return r
}

// Bytes returns the memory of the edges that the check holds, without their further columns.
func (r *Routes[W]) Bytes() int64 {
	return 16*int64(len(r.edges.Tails)) + 8*int64(len(r.edges.Weights)+r.edges.Nodes)
}

// Samples reports whether the row whose path has these ends is checked.
func (r *Routes[W]) Samples(first, last int32) bool {
	return rand.NewPCG(r.seed, uint64(first)<<32|uint64(last)).Uint64() <= r.threshold
}

func (r *Routes[W]) groupEdges() incidence {
	ends := [][]int32{r.edges.Tails}
	if !r.edges.Directed {
		ends = append(ends, r.edges.Heads)
	}
	in := incidence{make([]int, r.edges.Nodes+1), make([]int32, len(ends)*len(r.edges.Tails))}
	for _, nodes := range ends {
		for _, node := range nodes {
			in.starts[node]++
		}
	}
	for node := range r.edges.Nodes {
		in.starts[node+1] += in.starts[node]
	}
	for _, nodes := range ends {
		for edge, node := range nodes {
			in.starts[node]--
			in.edges[in.starts[node]] = int32(edge)
		}
	}
	return in
}

func (r *Routes[W]) weight(edge int32) W {
	if r.edges.Weights == nil {
		return 1
	}
	return r.edges.Weights[edge]
}

// compare orders parallel edges by weight, key, time and the values to add up.
func (r *Routes[W]) compare(a, b int32) int {
	order := cmp.Or(compareAt(r.edges.Weights, a, b), compareAt(r.columns.KeyOf, a, b))
	if r.columns.Times != nil {
		order = cmp.Or(order, compareAt(r.columns.Times.Ticks, a, b))
	}
	for _, sum := range r.columns.Sums {
		order = cmp.Or(order, compareAt(sum.Ints, a, b), compareAt(sum.Reals, a, b))
	}
	return order
}

func compareAt[T cmp.Ordered](column []T, a, b int32) int {
	if column == nil {
		return 0
	}
	return cmp.Compare(column[a], column[b])
}

// follow returns the edges that a path takes and their length, and whether it has them all.
func (r *Routes[W]) follow(route Route[W]) (taken []int32, length W, joined bool) {
	in, path := r.leaving(), route.Path
	for i := 1; i < len(path); i++ {
		from, best := path[i-1], int32(-1)
		for _, edge := range in.edges[in.starts[from]:in.starts[from+1]] {
			otherEnd := r.edges.Tails[edge] ^ r.edges.Heads[edge] ^ from
			if otherEnd == path[i] && (route.Allows == nil || route.Allows(edge)) && (best < 0 || r.compare(edge, best) < 0) {
				best = edge
			}
		}
		if best < 0 {
			return nil, 0, false
		}
		taken, length = append(taken, best), length+r.weight(best)
	}
	return taken, length, true
}

// Route is a row that has a path, with the ends and the length that this should have.
type Route[W graph.Length] struct {
	First, Last int32
	Length      W
	Path        []int32
	// Allows, if set, limits the edges that the path may take. It may then be shorter than Length.
	Allows func(edge int32) bool
}

// Row checks a row of the sample. The vectors are those of the edges, if they are listed, and
// then those of the sums.
func (r *Routes[W]) Row(checker *Checker[W], route Route[W], vectors []storage.Vector, row int) error {
	ends, path := []int32{route.First, route.Last}, route.Path
	taken, length, joined := r.follow(route)
	fits := algo.AtMost(length, route.Length) && (route.Allows != nil || algo.AtMost(route.Length, length))
	if !joined || len(path) == 0 || path[0] != route.First || path[len(path)-1] != route.Last || !fits {
		return checker.Broken(ends, "the edges and sums belong to no path of length %v between the two", route.Length)
	}
	if len(vectors) > len(r.columns.Sums) {
		isKeyOf := func(key, edge int32) bool { return key == r.columns.KeyOf[edge] }
		if vectors[0].IsNull(row) || !slices.EqualFunc(vectors[0].Paths[row], taken, isKeyOf) {
			return checker.Broken(ends, "the stored edges are not those of the path")
		}
		vectors = vectors[1:]
	}
	for i, sum := range r.columns.Sums {
		if got, want, agree := compareSum(sum, taken, &vectors[i], row); vectors[i].IsNull(row) || !agree {
			return checker.Broken(ends, "%s is %v, but the path's edges add up to %v", sum.Name, got, want)
		}
	}
	return nil
}

func compareSum(sum load.Sum, edges []int32, stored *storage.Vector, row int) (got, want any, agree bool) {
	if sum.Reals == nil {
		var total int64
		for _, edge := range edges {
			total += sum.Ints[edge]
		}
		return stored.Ints[row], total, stored.Ints[row] == total
	}
	var total, slack float64
	for _, edge := range edges {
		total, slack = total+sum.Reals[edge], slack+roundedShare*math.Abs(sum.Reals[edge])+roundedAmount
	}
	return stored.Reals[row], total, math.Abs(stored.Reals[row]-total) <= slack
}
