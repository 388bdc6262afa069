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
	// convoySize roots travel together, each in one lane of a row.
	convoySize = kernel.SpreadWidth
	// Beyond these the rows leave the cache, or one convoy's steps grow too many to hold.
	mostConvoyNodes, mostConvoyCells = 1 << 14, 1 << 17
	// A level that passes on more rows than this for each node and arc would
	// have been quicker by sweeps.
	rowsPerNode, rowsPerArc = 200, 12
)

// convoyer hides the width in which a [convoy] holds its distances.
type convoyer[W graph.Length] interface {
	run(ctx context.Context, roots []int32) (finished bool, err error)
	collect(batch *Steps[W])
	tally() convoyCounts
}

// convoyCounts is the work of one run.
type convoyCounts struct {
	// passed counts the rows passed along an arc, and logged the arrivals.
	passed, logged, kept int64
}

// suitsConvoys reports whether a job is one of many whole searches of a small network.
func (j *job[W]) suitsConvoys() bool {
	nodes, levels := int64(j.network.Nodes()), int64(j.network.levels())
	return !j.opts.Paths && algo.Limit[W](j.opts) == graph.Infinity[W]() &&
		len(j.roots) >= 2*convoySize && len(j.ends) == 1 && len(j.ends[0]) > fewEnds &&
		nodes <= mostConvoyNodes && nodes*levels <= mostConvoyCells &&
		j.convoyBytes(nodes*levels, nodes*levels*convoySize) <= j.bytesPerWorker()
}

// convoyBytes is the memory of a convoy with its batch.
func (j *job[W]) convoyBytes(logged, kept int64) int64 {
	const widestRow, arcBytes = 8*convoySize + 16, 12
	return (3*int64(j.network.Nodes())+logged)*widestRow + kept*rowBytes + arcBytes*int64(len(j.arcs.arcs))
}

func newConvoyer[W graph.Length](j *job[W]) convoyer[W] {
	if !graph.IsReal[W]() && j.network.shape.PathBound < math.MaxUint32 {
		return newConvoy[W, uint32](j)
	}
	return newConvoy[W, W](j)
}

// convoy finds the steps of a [sweep] from several roots at once, without their
// paths. It has no heap: a node whose row of distances has changed passes all of
// it on, by vector, until no row changes (Bellman and Ford). That pays where
// paths have few edges.
type convoy[W graph.Length, T kernel.Cell] struct {
	*job[W]
	roots []int32
	// By node: its distances, those last passed on, and those of its last steps kept.
	rows, passed, kept [][convoySize]T
	stations           []station
	// heads and lengths repeat the arcs, in the form that the kernel takes.
	heads   []int32
	lengths []T
	// busiest lists the nodes that pass rows on, by falling degree.
	busiest []int32

	log         []arrival[T]
	stepsInLane [convoySize]int32
	counts      convoyCounts
}

// station is what a convoy knows of a node besides its rows.
type station struct {
	// open is the number of arcs that are open, and latest the node's last arrival.
	open, latest int32
	// The row may have changed since it was passed on, or since it was logged.
	unpassed, unlogged bool
	// hasPassed is set once the row passed on holds a distance.
	hasPassed bool
}

// arrival is a node's row at a level, with the lanes in which it is a step.
type arrival[T kernel.Cell] struct {
	lanes           uint64
	level, previous int32
	row             [convoySize]T
}

func newConvoy[W graph.Length, T kernel.Cell](j *job[W]) *convoy[W, T] {
	nodes := j.network.Nodes()
	c := &convoy[W, T]{
		job: j, stations: make([]station, nodes),
		rows: make([][convoySize]T, nodes), passed: make([][convoySize]T, nodes), kept: make([][convoySize]T, nodes),
	}
	c.heads, c.lengths = make([]int32, len(j.arcs.arcs)), make([]T, len(j.arcs.arcs))
	for i, a := range j.arcs.arcs {
		c.heads[i], c.lengths[i] = a.head, T(a.length)
	}
	for node, terminal := range j.network.terminal {
		if !terminal {
			c.busiest = append(c.busiest, int32(node))
		}
	}
	slices.SortStableFunc(c.busiest, func(a, b int32) int { return len(j.arcs.of(b)) - len(j.arcs.of(a)) })
	return c
}

func (c *convoy[W, T]) tally() convoyCounts { return c.counts }

// run searches from up to convoySize roots. It gives up where paths prove to have many edges.
func (c *convoy[W, T]) run(ctx context.Context, roots []int32) (finished bool, err error) {
	c.start(roots)
	for level := range int32(c.network.levels()) {
		budget := c.counts.passed + rowsPerNode*int64(len(c.rows)) + rowsPerArc*int64(len(c.arcs.arcs))
		c.open(ctx, level)
		for c.passOn(ctx) {
			if c.counts.passed > budget {
				return false, context.Cause(ctx)
			}
		}
		c.record(level)
	}
	return ctx.Err() == nil, context.Cause(ctx)
}

func (c *convoy[W, T]) start(roots []int32) {
	var empty [convoySize]T
	kernel.Fill(empty[:], kernel.None[T]())
	for node := range c.stations {
		c.rows[node], c.passed[node], c.kept[node], c.stations[node] = empty, empty, empty, station{latest: none}
	}
	// A terminal passes on no lane but its own.
	for lane, root := range roots {
		c.rows[root][lane], c.passed[root][lane], c.kept[root][lane], c.stations[root].hasPassed = 0, 0, 0, true
	}
	c.roots, c.log, c.stepsInLane, c.counts = roots, c.log[:0], [convoySize]int32{}, convoyCounts{}
}

// open passes the rows of the last level along the arcs of this one.
func (c *convoy[W, T]) open(ctx context.Context, level int32) {
	for node := range int32(len(c.stations)) {
		s, arcs := &c.stations[node], c.arcs.of(node)
		first := s.open
		for int(s.open) < len(arcs) && arcs[s.open].level <= level {
			s.open++
		}
		if s.hasPassed && first < s.open && ctx.Err() == nil {
			c.pass(node, first, s.open)
		}
	}
}

// passOn goes over the nodes once, and reports whether any had a changed row.
func (c *convoy[W, T]) passOn(ctx context.Context) (changed bool) {
	for _, node := range c.busiest {
		s := &c.stations[node]
		if !s.unpassed {
			continue
		}
		if s.unpassed = false; c.rows[node] != c.passed[node] && ctx.Err() == nil {
			c.passed[node], s.hasPassed, changed = c.rows[node], true, true
			c.pass(node, 0, s.open)
		}
	}
	// Going over the nodes is work too, where a long path changes one at a time.
	c.counts.passed += int64(len(c.busiest) / 8)
	return changed
}

// pass follows a node's arcs from first up to end.
func (c *convoy[W, T]) pass(tail, first, end int32) {
	start, stations := c.arcs.offsets[tail], c.stations
	heads := c.heads[start:][first:end]
	kernel.Spread(c.rows, &c.passed[tail], heads, c.lengths[start:][first:end])
	for _, head := range heads {
		s := &stations[head]
		s.unpassed, s.unlogged = true, true
	}
	c.counts.passed += int64(len(heads))
}

// lanesBelow returns the lanes in which a is less than b.
func lanesBelow[T kernel.Cell](a, b *[convoySize]T) (lanes uint64) {
	for first := 0; first < convoySize; first += 4 {
		a, b := (*[4]T)(a[first:]), (*[4]T)(b[first:])
		lanes |= uint64(oneIf(a[0] < b[0])+2*oneIf(a[1] < b[1])+4*oneIf(a[2] < b[2])+8*oneIf(a[3] < b[3])) << first
	}
	return lanes
}

// record logs the steps of a level.
func (c *convoy[W, T]) record(level int32) {
	for _, end := range c.ends[0] {
		s := &c.stations[end]
		if !s.unlogged {
			continue
		}
		s.unlogged = false
		if lanes := c.keep(&c.rows[end], &c.kept[end]); lanes != 0 {
			c.log = append(c.log, arrival[T]{lanes, level, s.latest, c.rows[end]})
			s.latest = int32(len(c.log) - 1)
			c.counts.logged++
			c.counts.kept += int64(bits.OnesCount64(lanes))
		}
	}
}

// keep returns the lanes in which a row needs a step, and makes those the last kept.
func (c *convoy[W, T]) keep(row, kept *[convoySize]T) (lanes uint64) {
	if *row == *kept {
		return 0
	}
	lanes = lanesBelow(row, kept)
	unreached, thins := kernel.None[T](), !c.promise.IsExact()
	for closer := lanes; closer != 0; closer &= closer - 1 {
		lane := bits.TrailingZeros64(closer) % convoySize
		if thins && kept[lane] != unreached && !needsStep(c.promise, W(kept[lane]), W(row[lane])) {
			lanes &^= 1 << lane
			continue
		}
		kept[lane] = row[lane]
		c.stepsInLane[lane]++
	}
	return lanes
}

// collect adds the steps of the last run, in the order of [sweep.collect].
func (c *convoy[W, T]) collect(batch *Steps[W]) {
	var next [convoySize]int
	rows := len(batch.Distances)
	c.resize(batch, rows+int(c.counts.kept))
	for lane := range c.roots {
		next[lane], rows = rows, rows+int(c.stepsInLane[lane])
	}
	for _, end := range c.ends[0] {
		for at := c.stations[end].latest; at != none; at = c.log[at].previous {
			a := &c.log[at]
			for lanes := a.lanes; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros64(lanes) % convoySize
				c.put(batch, next[lane], c.roots[lane], end, a.level, W(a.row[lane]))
				next[lane]++
			}
		}
	}
}
