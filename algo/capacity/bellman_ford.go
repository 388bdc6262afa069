package capacity

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

const (
	// laneCount roots are searched together. A node's row holds its distance from each
	// of them, one in each lane.
	laneCount = kernel.SpreadWidth
	// With more nodes than this, the rows no longer fit in the cache. With more cells
	// (nodes times levels), one run has too many steps to hold.
	mostBellmanFordNodes, mostBellmanFordCells = 1 << 14, 1 << 17
	// A run gives up if one level relaxes more rows than this for each node and arc,
	// because Dijkstra's search would have been quicker.
	rowsPerNode, rowsPerArc = 200, 12
)

// multiSourceSearch is a [bellmanFord], whichever type it stores its distances in.
type multiSourceSearch[W graph.Length] interface {
	run(ctx context.Context, roots []int32) (finished bool, err error)
	collect(batch *Steps[W])
	work() bellmanFordCounts
}

// bellmanFordCounts is the work of one run.
type bellmanFordCounts struct {
	// relaxed counts the arcs relaxed with a whole row, logged the rows logged, and
	// kept the steps in them.
	relaxed, logged, kept int64
}

// suitsBellmanFord reports whether a job consists of many complete searches of a small
// network, which is where [bellmanFord] pays.
func (j *job[W]) suitsBellmanFord() bool {
	nodes, levels := int64(j.network.Nodes()), int64(j.network.levels())
	return !j.opts.Paths && algo.Limit[W](j.opts) == graph.Infinity[W]() &&
		len(j.roots) >= 2*laneCount && len(j.ends) == 1 && len(j.ends[0]) > fewEnds &&
		nodes <= mostBellmanFordNodes && nodes*levels <= mostBellmanFordCells &&
		j.bellmanFordBytes(nodes*levels, nodes*levels*laneCount) <= j.bytesPerWorker()
}

// bellmanFordBytes is the memory of one search and its batch of steps.
func (j *job[W]) bellmanFordBytes(logged, kept int64) int64 {
	const widestRow, arcBytes = 8*laneCount + 16, 12
	return (3*int64(j.network.Nodes())+logged)*widestRow + kept*rowBytes + arcBytes*int64(len(j.arcs.arcs))
}

func newMultiSourceSearch[W graph.Length](j *job[W]) multiSourceSearch[W] {
	if !graph.IsReal[W]() && j.network.shape.PathBound < math.MaxUint32 {
		return newBellmanFord[W, uint32](j)
	}
	return newBellmanFord[W, W](j)
}

// bellmanFord is a multi-source Bellman-Ford search. It finds the same steps as
// [incrementalDijkstra], for several roots at once, but not their paths. It needs no
// heap: a node whose row of distances has changed relaxes its arcs with the whole row,
// by vector instructions, until no row changes. That pays where paths have few edges.
type bellmanFord[W graph.Length, T kernel.Cell] struct {
	*job[W]
	roots []int32
	// Each node has three rows: its current distances, those with which it last
	// relaxed its arcs, and those of its last steps that were kept.
	rows, relaxed, kept [][laneCount]T
	states              []rowState
	// heads and lengths repeat the arcs, in the form that the kernel takes.
	heads   []int32
	lengths []T
	// byDegree lists the nodes that are not bypassable, by decreasing degree.
	byDegree []int32

	log         []loggedRow[T]
	stepsInLane [laneCount]int32
	counts      bellmanFordCounts
}

// rowState is what the search knows about a node, apart from its rows.
type rowState struct {
	// open is the number of the node's arcs that the current level allows. latest is
	// the index of its last row in the log.
	open, latest int32
	// These are set if the row may have changed since the node last relaxed its arcs,
	// or since the row was last logged.
	unrelaxed, unlogged bool
	// hasRelaxed is set once the node's row in bellmanFord.relaxed holds a distance.
	hasRelaxed bool
}

// loggedRow is a node's row at one level. lanes has a bit for each lane in which it is
// a step, and previous is the index of the same node's row before it.
type loggedRow[T kernel.Cell] struct {
	lanes           uint64
	level, previous int32
	row             [laneCount]T
}

func newBellmanFord[W graph.Length, T kernel.Cell](j *job[W]) *bellmanFord[W, T] {
	nodes := j.network.Nodes()
	bf := &bellmanFord[W, T]{
		job: j, states: make([]rowState, nodes),
		rows: make([][laneCount]T, nodes), relaxed: make([][laneCount]T, nodes), kept: make([][laneCount]T, nodes),
	}
	bf.heads, bf.lengths = make([]int32, len(j.arcs.arcs)), make([]T, len(j.arcs.arcs))
	for i, a := range j.arcs.arcs {
		bf.heads[i], bf.lengths[i] = a.head, T(a.length)
	}
	for node, bypassable := range j.network.bypassable {
		if !bypassable {
			bf.byDegree = append(bf.byDegree, int32(node))
		}
	}
	slices.SortStableFunc(bf.byDegree, func(a, b int32) int { return len(j.arcs.of(b)) - len(j.arcs.of(a)) })
	return bf
}

func (bf *bellmanFord[W, T]) work() bellmanFordCounts { return bf.counts }

// run searches from up to laneCount roots. It gives up where paths prove to have many edges.
func (bf *bellmanFord[W, T]) run(ctx context.Context, roots []int32) (finished bool, err error) {
	bf.start(roots)
	for level := range int32(bf.network.levels()) {
		budget := bf.counts.relaxed + rowsPerNode*int64(len(bf.rows)) + rowsPerArc*int64(len(bf.arcs.arcs))
		bf.open(ctx, level)
		for bf.relaxChanged(ctx) {
			if bf.counts.relaxed > budget {
				return false, context.Cause(ctx)
			}
		}
		bf.record(level)
	}
	return ctx.Err() == nil, context.Cause(ctx)
}

func (bf *bellmanFord[W, T]) start(roots []int32) {
	var empty [laneCount]T
	kernel.Fill(empty[:], kernel.None[T]())
	for node := range bf.states {
		bf.rows[node], bf.relaxed[node], bf.kept[node], bf.states[node] = empty, empty, empty, rowState{latest: none}
	}
	// A root's relaxed row starts with its own lane. If the root is bypassable, that
	// is the only lane that it ever relaxes.
	for lane, root := range roots {
		bf.rows[root][lane], bf.relaxed[root][lane], bf.kept[root][lane], bf.states[root].hasRelaxed = 0, 0, 0, true
	}
	bf.roots, bf.log, bf.stepsInLane, bf.counts = roots, bf.log[:0], [laneCount]int32{}, bellmanFordCounts{}
}

// open relaxes the arcs of a new level with the rows that the previous level ended
// with.
func (bf *bellmanFord[W, T]) open(ctx context.Context, level int32) {
	for node := range int32(len(bf.states)) {
		s, arcs := &bf.states[node], bf.arcs.of(node)
		first := s.open
		for int(s.open) < len(arcs) && arcs[s.open].level <= level {
			s.open++
		}
		if s.hasRelaxed && first < s.open && ctx.Err() == nil {
			bf.relax(node, first, s.open)
		}
	}
}

// relaxChanged makes one pass over the nodes, and relaxes the open arcs of those whose
// rows have changed. It reports whether there were any.
func (bf *bellmanFord[W, T]) relaxChanged(ctx context.Context) (changed bool) {
	for _, node := range bf.byDegree {
		s := &bf.states[node]
		if !s.unrelaxed {
			continue
		}
		if s.unrelaxed = false; bf.rows[node] != bf.relaxed[node] && ctx.Err() == nil {
			bf.relaxed[node], s.hasRelaxed, changed = bf.rows[node], true, true
			bf.relax(node, 0, s.open)
		}
	}
	// The pass itself counts as work too. That matters on a long path, where each pass
	// changes only one node.
	bf.counts.relaxed += int64(len(bf.byDegree) / 8)
	return changed
}

// relax relaxes a node's arcs, from first up to end, in all lanes.
func (bf *bellmanFord[W, T]) relax(tail, first, end int32) {
	start, states := bf.arcs.offsets[tail], bf.states
	heads := bf.heads[start:][first:end]
	kernel.Spread(bf.rows, &bf.relaxed[tail], heads, bf.lengths[start:][first:end])
	for _, head := range heads {
		s := &states[head]
		s.unrelaxed, s.unlogged = true, true
	}
	bf.counts.relaxed += int64(len(heads))
}

// lanesBelow returns the lanes in which a is less than b.
func lanesBelow[T kernel.Cell](a, b *[laneCount]T) (lanes uint64) {
	for first := 0; first < laneCount; first += 4 {
		a, b := (*[4]T)(a[first:]), (*[4]T)(b[first:])
		lanes |= uint64(oneIf(a[0] < b[0])+2*oneIf(a[1] < b[1])+4*oneIf(a[2] < b[2])+8*oneIf(a[3] < b[3])) << first
	}
	return lanes
}

// record logs the steps of a level.
func (bf *bellmanFord[W, T]) record(level int32) {
	for _, end := range bf.ends[0] {
		s := &bf.states[end]
		if !s.unlogged {
			continue
		}
		s.unlogged = false
		if lanes := bf.keep(&bf.rows[end], &bf.kept[end]); lanes != 0 {
			bf.log = append(bf.log, loggedRow[T]{lanes, level, s.latest, bf.rows[end]})
			s.latest = int32(len(bf.log) - 1)
			bf.counts.logged++
			bf.counts.kept += int64(bits.OnesCount64(lanes))
		}
	}
}

// keep returns the lanes in which a row needs a step, and copies those lanes to kept.
func (bf *bellmanFord[W, T]) keep(row, kept *[laneCount]T) (lanes uint64) {
	if *row == *kept {
		return 0
	}
	lanes = lanesBelow(row, kept)
	unreached, thins := kernel.None[T](), !bf.promise.IsExact()
	for closer := lanes; closer != 0; closer &= closer - 1 {
		lane := bits.TrailingZeros64(closer) % laneCount
		if thins && kept[lane] != unreached && !needsStep(bf.promise, W(kept[lane]), W(row[lane])) {
			lanes &^= 1 << lane
			continue
		}
		kept[lane] = row[lane]
		bf.stepsInLane[lane]++
	}
	return lanes
}

// collect adds the steps of the last run to a batch, in the same order as
// [incrementalDijkstra.collect].
func (bf *bellmanFord[W, T]) collect(batch *Steps[W]) {
	var next [laneCount]int
	rows := len(batch.Distances)
	bf.resize(batch, rows+int(bf.counts.kept))
	for lane := range bf.roots {
		next[lane], rows = rows, rows+int(bf.stepsInLane[lane])
	}
	for _, end := range bf.ends[0] {
		for at := bf.states[end].latest; at != none; at = bf.log[at].previous {
			a := &bf.log[at]
			for lanes := a.lanes; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros64(lanes) % laneCount
				bf.put(batch, next[lane], bf.roots[lane], end, a.level, W(a.row[lane]))
				next[lane]++
			}
		}
	}
}
