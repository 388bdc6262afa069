package rings

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/prepared"
)

// network is a query in the form that is searched. Its nodes are the copies of [components].
type network[W graph.Length] struct {
	*Query[W]
	out, in *adjacency[W]
	// further is that of [components], and nextCopy gives each copy's next, or none.
	further, nextCopy []int32
	// closed marks the copies that may not be crossed. It is nil if there are none.
	closed []bool
	// loops has the best self-loop of each node, if those count.
	loops    map[int32]int32
	lightest W
	// rounding is the relative error that two sums of the same weights may differ by.
	rounding float64

	// plain is set if MinEdges is the only rule.
	plain *plainSearch[W]
}

// network returns the searchable form from opts.Prepared, and builds it on first use.
func (q *Query[W]) network(ctx context.Context, opts algo.Options) (*network[W], error) {
	return prepared.Get(opts.Prepared, q, func() (*network[W], error) {
		longest, err := q.CycleBound()
		if err = cmp.Or(err, q.validate()); err != nil {
			return nil, err
		}
		n := &network[W]{Query: q}
		n.scanEdges(longest)
		parts, err := n.split(ctx)
		if err != nil {
			return nil, err
		}
		n.linkCopies(parts.further)
		if n.out, err = n.arrange(ctx, parts.tails, parts.heads, 0, opts.Workers()); err != nil {
			return nil, err
		}
		if n.in = n.out; q.Directed || q.Times != nil {
			n.in, err = n.arrange(ctx, parts.heads, parts.tails, ^0, opts.Workers())
		}
		return n, err
	})
}

// scanEdges notes the self-loops and the range of the weights.
func (n *network[W]) scanEdges(longest float64) {
	n.loops, n.lightest = map[int32]int32{}, graph.Infinity[W]()
	areWhole := true
	for i, tail := range n.Tails {
		edge, weight := int32(i), n.weight(int32(i))
		areWhole = areWhole && W(int64(weight)) == weight
		if tail != n.Heads[i] {
			n.lightest = min(n.lightest, weight)
		} else if best, known := n.loops[tail]; n.minEdges() == 1 && (!known || n.compareLightest(edge, best) < 0) {
			n.loops[tail] = edge
		}
	}
	if graph.IsReal[W]() && (!areWhole || longest > 1<<53) {
		n.rounding = 1e-10
	}
}

func (n *network[W]) linkCopies(further []int32) {
	copies := n.Nodes + len(further)
	n.further, n.nextCopy = further, slices.Repeat([]int32{none}, copies)
	for i, node := range further {
		n.nextCopy[n.Nodes+i], n.nextCopy[node] = n.nextCopy[node], int32(n.Nodes+i)
	}
	if len(n.NoThrough) > 0 {
		n.closed = make([]bool, copies)
	}
	for _, node := range n.NoThrough {
		for ; node != none; node = n.nextCopy[node] {
			n.closed[node] = true
		}
	}
}

// origin returns the node that a copy stands for.
func (n *network[W]) origin(node int32) int32 {
	if int(node) < n.Nodes {
		return node
	}
	return n.further[int(node)-n.Nodes]
}

// arrange lists the arcs from tails to heads, with the bits of flip inverted in each time.
func (n *network[W]) arrange(ctx context.Context, tails, heads []int32, flip int64, workers int) (*adjacency[W], error) {
	a, err := parallel.Detach(ctx, int64(len(tails)), func() (*adjacency[W], error) { return n.distribute(tails, heads, flip), nil })
	if err != nil {
		return nil, err
	}
	order := func(a, b arc) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		if a.head != b.head {
			return cmp.Compare(a.head, b.head)
		}
		return n.compareLightest(a.edge, b.edge)
	}
	const nodesPerTask = 512
	err = parallel.Ranges(ctx, workers, len(n.nextCopy), nodesPerTask, func() func(first, end int) error {
		return func(first, end int) error {
			for node := first; node < end; node++ {
				slices.SortFunc(a.arcs[a.offsets[node]:a.offsets[node+1]], order)
			}
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	n.dropSpareArcs(a)
	if n.Weights != nil {
		a.weights = make([]W, len(a.arcs))
		for i, arc := range a.arcs {
			a.weights[i] = n.Weights[arc.edge]
		}
	}
	return a, nil
}

// distribute is a counting sort by tail.
func (n *network[W]) distribute(tails, heads []int32, flip int64) *adjacency[W] {
	next := make([]uint32, len(n.nextCopy)+2)
	for edge, tail := range tails {
		if head := heads[edge]; head != tail {
			if next[tail+2]++; !n.Directed {
				next[head+2]++
			}
		}
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	arcs := make([]arc, next[len(next)-1])
	for edge, tail := range tails {
		head, time := heads[edge], int64(always)
		if head == tail {
			continue
		}
		if n.Times != nil {
			time = n.Times[edge] ^ flip
		}
		arcs[next[tail+1]] = arc{time, head, int32(edge)}
		if next[tail+1]++; !n.Directed {
			arcs[next[head+1]] = arc{time, tail, int32(edge)}
			next[head+1]++
		}
	}
	return &adjacency[W]{offsets: next[:len(next)-1], arcs: arcs, isTimed: n.Times != nil}
}

// dropSpareArcs keeps the best of the parallel arcs that have the same time, or the best two if
// those make a cycle.
func (n *network[W]) dropSpareArcs(a *adjacency[W]) {
	useful := uint32(1)
	if !n.Directed && n.minEdges() < 3 {
		useful = 2
	}
	var kept, from uint32
	for node := range n.nextCopy {
		first, end := kept, a.offsets[node+1]
		for _, arc := range a.arcs[from:end] {
			if kept-first < useful || a.arcs[kept-useful].head != arc.head || a.arcs[kept-useful].time != arc.time {
				a.arcs[kept] = arc
				kept++
			}
		}
		from, a.offsets[node+1] = end, kept
	}
	a.arcs = a.arcs[:kept]
}
