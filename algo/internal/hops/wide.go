package hops

import (
	"context"
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

const (
	// Batch is the most sources that [Wide] searches from at once.
	Batch = kernel.LaneCount
	// Group is the most rows that it writes at once.
	Group = kernel.Group
	// MostHops is the longest distance that [Wide] can write.
	MostHops = 254
	// LeastWideNodes is the size of graph from which [Wide] repays setting it up.
	LeastWideNodes = 32

	// A kernel call takes this many nodes, so that it can be interrupted.
	nodesPerCall = 1 << 12
)

// Wide runs up to [Batch] breadth-first searches as one, with a bit for each in
// a vector for each node (Then et al., "The More the Merrier", VLDB 2015). A
// round pushes from the nodes that changed or, if that would follow more arcs,
// pulls into the nodes that some search has yet to reach.
type Wide struct {
	// Counts has the number of cells of each distance from 1 up that the last search found.
	Counts [MostHops + 1]int64

	out, in          *graph.Topology
	wave             kernel.Wave
	planes           planes
	pending, changed []int32
	seeds            arrivals
}

// NewWide returns one goroutine's scratch space for searching a graph, given
// also its reverse.
func NewWide(out, in *graph.Topology) *Wide {
	nodes := out.Nodes()
	w := &Wide{out: out, in: in, planes: newPlanes(nodes), pending: make([]int32, nodes), changed: make([]int32, nodes)}
	w.wave.Seen, w.wave.Next = w.planes.allocate(), w.planes.allocate()
	return w
}

// WideBytes returns the memory that a [Wide] takes for searches of this depth.
func WideBytes(nodes, depth int) int64 {
	strips, width := stripsOf(nodes)
	planes := (2 + bits.Len(uint(depth)) + planesAtOnce - 1) / planesAtOnce * planesAtOnce
	vectors := int64(planes)*int64(strips*width) + 2*int64(width)
	return 9*int64(nodes) + vectors*Batch/8
}

// Search finds the distances from each source up to horizon, which is at most
// [MostHops]. Seeds may be nil. It reports whether any search was still moving
// at the horizon.
func (w *Wide) Search(ctx context.Context, sources []int32, seeds *Table[uint8], horizon int) (cutShort bool, err error) {
	w.start(sources, seeds, horizon)
	reached := int64(len(sources))
	for level := 1; ; level++ {
		live := w.seeds.after(level - 1)
		live.Merge(&w.wave.Moved)
		if live == (kernel.Lanes{}) || len(w.pending) == 0 {
			break
		}
		if cutShort = level > horizon; cutShort {
			break
		}
		for i, word := range live {
			w.wave.Idle[i] = ^word
		}
		if err := w.advance(ctx); err != nil {
			return false, err
		}
		w.seeds.deliver(level, w.wave.Next)
		w.settle(level)
		reached += w.Counts[level]
	}
	return cutShort, w.planes.transpose(ctx, w.wave.Seen, reached == int64(len(sources))*int64(w.out.Nodes()))
}

// Write gives the rows of up to [Group] of the last search's sources, from the
// one at first, which is a multiple of that.
func (w *Wide) Write(rows [][]uint8, first int) { w.planes.unpack(rows, first/Group) }

// Rows is [Wide.Search] that goes on to write all rows, one after the other.
func (w *Wide) Rows(ctx context.Context, cells []uint8, sources []int32, seeds *Table[uint8], horizon int) error {
	if _, err := w.Search(ctx, sources, seeds, horizon); err != nil {
		return err
	}
	nodes := w.out.Nodes()
	rows := slices.Collect(slices.Chunk(cells[:len(sources)*nodes], nodes))
	for first := 0; first < len(rows); first += Group {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		w.Write(rows[first:min(first+Group, len(rows))], first)
	}
	return nil
}

func (w *Wide) start(sources []int32, seeds *Table[uint8], horizon int) {
	clear(w.Counts[:])
	clear(w.wave.Seen)
	clear(w.wave.Next)
	w.planes.reset()
	w.wave.Moved = kernel.Lanes{}
	w.pending, w.changed = w.pending[:w.out.Nodes()], append(w.changed[:0], sources...)
	for node := range w.pending {
		w.pending[node] = int32(node)
	}
	for lane, source := range sources {
		w.wave.Seen[source].Add(lane)
		w.wave.Moved.Add(lane)
	}
	w.seeds.schedule(seeds, sources, horizon)
}

// advance fills wave.Next.
func (w *Wide) advance(ctx context.Context) error {
	const pullsPerPush = 2 // a pull stores nothing for an arc, and often stops early
	step, nodes, along := w.wave.Pull, w.pending, w.in
	if pullsPerPush*arcsAt(w.out, w.changed) < arcsAt(w.in, w.pending) {
		step, nodes, along = w.wave.Push, w.changed, w.out
	}
	offsets, heads := along.CSR()
	for part := range slices.Chunk(nodes, nodesPerCall) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		step(part, offsets, heads)
	}
	return nil
}

// arcsAt estimates the steps that visiting the nodes and their arcs takes.
func arcsAt(t *graph.Topology, nodes []int32) int {
	const samples = 256
	stride, arcs := 1+len(nodes)/samples, 0
	for i := stride / 2; i < len(nodes); i += stride {
		arcs += t.Degree(nodes[i])
	}
	return arcs*stride + len(nodes)
}

func (w *Wide) settle(level int) {
	marked := w.planes.markedBy(level, w.wave.Seen, w.pending[0])
	w.wave.Moved, w.wave.Arrivals = kernel.Lanes{}, 0
	w.pending, w.changed = w.wave.Settle(w.pending, w.changed, marked)
	w.Counts[level] = w.wave.Arrivals
}
