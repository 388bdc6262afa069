package kind

import (
	"cmp"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/memory"
)

// The columns of [Routes], as the shape of a kind lists them. They come last, in this order.
var (
	EdgesColumn = storage.Column{Name: storage.EdgesName, Type: storage.EdgesColumn, Role: storage.DetailRole}
	SumColumns  = storage.Column{Name: spelling.SumPrefix, Type: storage.RealColumn, Role: storage.DetailRole, IsPrefix: true}
)

// Routes gives the edge keys and the sums of paths and cycles. An edge is a position in
// [Input.Edges]. Without --edge-key and --sum it has no columns, and costs nothing.
type Routes struct {
	// keys is nil unless the result lists edges. keyOf and times may be nil.
	keys  *storage.Keys
	keyOf []int32
	times []int64
	sums  []scaledSum

	// edgeOf has the edge that each arc of the topology stands for.
	topology *graph.Topology
	edgeOf   []int32
}

// NewRoutes prepares the columns that a job asks for. The result lists edges if withEdges
// is set and they have keys. g is the simple graph of the input, and may be nil if no path
// will be given by its nodes.
func NewRoutes[W graph.Length](in Input[W], g *graph.Graph[W], withEdges bool) (*Routes, error) {
	r := &Routes{keyOf: in.KeyOf}
	if withEdges {
		r.keys = in.EdgeKeys
	}
	if in.Times != nil {
		r.times = in.Times.Ticks
	}
	for _, sum := range in.Sums {
		scaled, err := scaleSum(sum, in.Edges)
		if err != nil {
			return nil, err
		}
		r.sums = append(r.sums, scaled)
	}
	if g != nil && r.HasColumns() {
		r.topology = &g.Topology
		r.edgeOf = chooseEdges(r, in.Edges, g)
	}
	return r, nil
}

// chooseEdges returns, for each arc, the first by [Routes.Compare] of its lightest edges.
func chooseEdges[W graph.Length](r *Routes, edges graph.Edges[W], g *graph.Graph[W]) []int32 {
	const none = -1
	chosen, weights := slices.Repeat([]int32{none}, int(g.Arcs())), g.ArcWeights()
	offer := func(edge, tail, head int32) {
		arc, found := r.arc(tail, head)
		if found && (weights == nil || edges.Weights[edge] == weights[arc]) && (chosen[arc] == none || r.Compare(edge, chosen[arc]) < 0) {
			chosen[arc] = edge
		}
	}
	for edge, tail := range edges.Tails {
		if offer(int32(edge), tail, edges.Heads[edge]); !edges.Directed {
			offer(int32(edge), edges.Heads[edge], tail)
		}
	}
	return chosen
}

func (r *Routes) arc(tail, head int32) (arc int, found bool) {
	offsets, _ := r.topology.CSR()
	at, found := slices.BinarySearch(r.topology.Neighbors(tail), head)
	return int(offsets[tail]) + at, found
}

// Compare orders parallel edges of equal weight: by key, then by time, and then by the
// values to add up. No result can tell apart two that compare equal, so the order of the
// rows does not matter.
func (r *Routes) Compare(a, b int32) (order int) {
	if r.keyOf != nil {
		order = cmp.Compare(r.keyOf[a], r.keyOf[b])
	}
	if order == 0 && r.times != nil {
		order = cmp.Compare(r.times[a], r.times[b])
	}
	for i := 0; i < len(r.sums) && order == 0; i++ {
		order = r.sums[i].compare(a, b)
	}
	return order
}

// AppendEdges appends the edge between each node of a path and the next. A cycle must repeat
// its first node at the end. A step that the graph lacks adds nothing; it is for the check to
// report such a path.
func (r *Routes) AppendEdges(edges, path []int32) []int32 {
	for i := 1; i < len(path); i++ {
		if arc, found := r.arc(path[i-1], path[i]); found {
			edges = append(edges, r.edgeOf[arc])
		}
	}
	return edges
}

// CycleEdges returns the edges of a cycle that lists each of its nodes once, or nil if the
// result has no use for them.
func (r *Routes) CycleEdges(cycle []int32) []int32 {
	if len(cycle) == 0 || !r.HasColumns() {
		return nil
	}
	return r.AppendEdges(r.AppendEdges(nil, cycle), []int32{cycle[len(cycle)-1], cycle[0]})
}

// HasColumns reports whether the result has edges or sums.
func (r *Routes) HasColumns() bool { return r.keys != nil || r.sums != nil }

// Extend returns a result with the job's edges and sums as its last columns, in place of any
// [EdgesColumn] and [SumColumns].
func (r *Routes) Extend(result storage.Result) storage.Result {
	result.Shape = result.Keep(EdgesColumn.Name, false).Keep(SumColumns.Name, false)
	if result.EdgeKeys = r.keys; r.keys != nil {
		result.Columns = append(result.Columns, EdgesColumn)
	}
	for _, sum := range r.sums {
		result.Columns = append(result.Columns, sum.column)
	}
	return result
}

// Bytes returns the memory that the routes take.
func (r *Routes) Bytes() int64 {
	bytes := 4*int64(len(r.keyOf)+len(r.edgeOf)) + 8*int64(len(r.times))
	if r.keys != nil {
		bytes += memory.OfKeys(r.keys)
	}
	for _, sum := range r.sums {
		bytes += 8 * int64(len(sum.values)+len(sum.reals))
	}
	return bytes
}
