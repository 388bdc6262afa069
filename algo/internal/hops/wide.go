package hops

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

const (
	// Batch is the most sources that [Wide] searches from at once.
	Batch = kernel.LaneCount
	// MostHops is the longest distance that [Wide] can write.
	MostHops = 254
	// LeastWideNodes is the size of graph from which [Wide] repays setting it up.
	LeastWideNodes = 32

	// A kernel call takes this many nodes, so that it can be interrupted.
	nodesPerCall = 1 << 12
	// Rows are written in strips of this many nodes, whose planes stay in the cache.
	stripNodes = 2048
)

// Wide runs up to [Batch] breadth-first searches as one, with a bit for each in
// a vector for each node (Then et al., "The More the Merrier", VLDB 2015). A
// round pushes from the nodes that changed or, if that would follow more arcs,
// pulls into the nodes that some search has yet to reach.
type Wide struct {
	// Counts has the number of cells of each distance from 1 up in the last rows.
	Counts [MostHops + 1]int64

	out, in *graph.Topology
	wave    kernel.Wave
	// planes[p] holds the searches whose distance to a node has bit p clear.
	// Any higher plane would equal wave.Seen, and is copied from it when needed.
	planes           [][]kernel.Lanes
	pending, changed []int32
	seeds            arrivals
	strips           []byte
}

// NewWide returns one goroutine's scratch space for searching a graph, given
// also its reverse.
func NewWide(out, in *graph.Topology) *Wide {
	nodes := out.Nodes()
	padded := (nodes + kernel.TransposeStep - 1) &^ (kernel.TransposeStep - 1)
	return &Wide{
		out: out, in: in,
		wave:    kernel.Wave{Seen: kernel.Allocate[kernel.Lanes](padded), Next: kernel.Allocate[kernel.Lanes](padded)},
		planes:  make([][]kernel.Lanes, 0, 8),
		pending: make([]int32, nodes), changed: make([]int32, nodes),
	}
}

// WideBytes returns the memory that a [Wide] takes for searches of this depth.
func WideBytes(nodes, depth int) int64 {
	planes := int64(bits.Len(uint(depth)))
	return int64(nodes)*(8+(2+planes)*Batch/8) + (planes+1)*int64(min(stripNodes, nodes)+64)*Batch/8
}

// Rows writes a row for each source, of the distances up to horizon, which is
// at most [MostHops]. Seeds may be nil. It reports whether any search was still
// moving at the horizon.
func (w *Wide) Rows(ctx context.Context, rows []uint8, sources []int32, seeds *Table[uint8], horizon int) (cutShort bool, err error) {
	w.start(sources, seeds, horizon)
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
	}
	return cutShort, w.write(ctx, rows, len(sources))
}

func (w *Wide) start(sources []int32, seeds *Table[uint8], horizon int) {
	clear(w.Counts[:])
	clear(w.wave.Seen)
	clear(w.wave.Next)
	w.wave.Moved, w.planes = kernel.Lanes{}, w.planes[:0]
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
	if p := len(w.planes); level == 1<<p {
		w.planes = w.planes[:p+1]
		if w.planes[p] == nil {
			w.planes[p] = kernel.Allocate[kernel.Lanes](len(w.wave.Seen))
		}
		copy(w.planes[p], w.wave.Seen)
	}
	marked := make([][]kernel.Lanes, 0, 8)
	for p, plane := range w.planes {
		if level>>p&1 == 0 {
			marked = append(marked, plane)
		}
	}
	w.wave.Moved, w.wave.Arrivals = kernel.Lanes{}, 0
	w.pending, w.changed = w.wave.Settle(w.pending, w.changed, marked)
	w.Counts[level] = w.wave.Arrivals
}

// write turns the planes into rows. A node that a search has not seen has no
// bit in any plane, and so reads 255.
func (w *Wide) write(ctx context.Context, rows []uint8, sources int) error {
	planes := append(w.planes[:len(w.planes):len(w.planes)], w.wave.Seen)
	nodes, stride := w.out.Nodes(), min(stripNodes, len(w.wave.Seen))+64
	stripBytes := stride * Batch / 8
	w.strips = slices.Grow(w.strips[:0], len(planes)*stripBytes)[:len(planes)*stripBytes]
	reached := int64(sources)
	for _, count := range w.Counts {
		reached += count
	}
	if reached == int64(sources)*int64(nodes) { // the higher planes are full, and need no transposing
		kernel.Fill(w.strips[len(w.planes)*stripBytes:], math.MaxUint8)
		planes = w.planes
	}
	for first := 0; first < nodes; first += stripNodes {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for p, plane := range planes {
			kernel.Transpose(w.strips[p*stripBytes:], stride, plane[first:min(first+stripNodes, len(plane))])
		}
		for source := 0; source < sources; source += 8 {
			var group [8][]byte
			for p := range group {
				group[p] = w.strips[min(p, len(w.planes))*stripBytes+source/8*stride:]
			}
			kernel.Unpack(rows[source*nodes+first:], nodes, min(8, sources-source), min(stripNodes, nodes-first), &group)
		}
	}
	return nil
}
