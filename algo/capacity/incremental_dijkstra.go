package capacity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

const (
	none int32 = -1
	// With up to this many ends, a search prunes the nodes that are farther than all
	// of them.
	fewEnds = 16
	// pollEvery is the number of steps between looks at the context and the memory.
	pollEvery = 1 << 12
	// stepBytes and nodeBytes are a search's memory for each logged step and each
	// node.
	stepBytes = 24
	nodeBytes = 64
	// pathHeaderBytes is the size of a slice.
	pathHeaderBytes = 24
)

// incrementalDijkstra finds the steps from one root. It opens the arcs level by level,
// from the widest to the narrowest. After each level, Dijkstra's search continues from
// the nodes that the new arcs bring closer. Each node that it settles is one exact
// step, so it scans O(arcs + Σ steps × degree) arcs.
//
// A bypassable node shortens no path to another node. So it stays out of the queue,
// and is settled once the queue is empty.
type incrementalDijkstra[W graph.Length] struct {
	*job[W]
	// thinning is the tolerance within which steps are left out.
	thinning algo.Tolerance
	// mostBytes is this worker's share of the memory limit.
	mostBytes int64
	// onlyCounts is set for a probe. It logs nothing, and in place of a step's index in the
	// log it has the number of its path's edges.
	onlyCounts bool

	root      int32
	distances []W
	nodes     []nodeState[W]
	reached   []int32
	queue     indexedHeap[W]
	// closer lists the bypassable nodes that this level has brought closer.
	closer []int32
	// bound is the longest distance still of use.
	bound W
	// Each reached node waits for the level of its next closed arc. waiting holds, for
	// each level, the head of a linked list of those nodes. due holds the levels whose
	// lists are not empty.
	waiting []int32
	due     search.Heap[int64]

	// log holds the kept steps or, if paths are wanted, all.
	log  []step[W]
	path []int32
	// pathBytes is the memory of the paths collected from this run.
	pathBytes int64
	counts
}

// counts is the work of one run.
type counts struct {
	opened, scanned, settled, bypassed, kept int64
	// In a probe, these add up the edges of the paths of all steps, and the nodes of the kept ones.
	depths, pathNodes int64
}

type nodeState[W graph.Length] struct {
	// kept is the distance of the last step kept, and steps their number.
	kept  W
	steps int32
	// open is the number of arcs that are open, and nextWaiting the next node
	// that waits for the same level.
	open, nextWaiting int32
	// latest is the index of the node's last step in the log. previous is the index of
	// the step that its current path extends.
	latest, previous int32
	wanted, isCloser bool
}

type step[W graph.Length] struct {
	distance              W
	node, level, previous int32
	kept                  bool
}

func newIncrementalDijkstra[W graph.Length](j *job[W], thinning algo.Tolerance) *incrementalDijkstra[W] {
	s := &incrementalDijkstra[W]{
		job: j, thinning: thinning, mostBytes: j.bytesPerWorker(),
		distances: slices.Repeat([]W{graph.Infinity[W]()}, j.network.Nodes()),
		nodes:     make([]nodeState[W], j.network.Nodes()),
		queue:     newIndexedHeap[W](j.network.Nodes()),
		waiting:   slices.Repeat([]int32{none}, j.network.levels()),
	}
	if len(j.ends) == 1 {
		s.want(j.ends[0], true)
	}
	return s
}

func (s *incrementalDijkstra[W]) want(ends []int32, wanted bool) {
	for _, end := range ends {
		s.nodes[end].wanted = wanted
	}
}

// run searches from root. It gives up once it has scanned more arcs than budget, and
// the search must not be used again after that.
func (s *incrementalDijkstra[W]) run(ctx context.Context, root int32, ends []int32, budget int64) (finished bool, err error) {
	if len(s.ends) > 1 {
		s.want(ends, true)
		defer s.want(ends, false)
	}
	s.start(root)
	for level := int32(0); s.scanned <= budget; {
		if err := s.settle(ctx, level); err != nil {
			return false, err
		}
		if s.due.Len() == 0 {
			return true, nil
		}
		// settle checks the context only as it settles nodes, and on a dense network
		// most levels settle none.
		if ctx.Err() != nil {
			return false, context.Cause(ctx)
		}
		if len(ends) <= fewEnds {
			s.tighten(ends)
		}
		_, level = s.due.Pop()
		if err := s.open(ctx, level); err != nil {
			return false, err
		}
	}
	return false, nil
}

func (s *incrementalDijkstra[W]) start(root int32) {
	for _, node := range s.reached {
		s.distances[node] = graph.Infinity[W]()
	}
	s.root, s.reached, s.log, s.counts = root, s.reached[:0], s.log[:0], counts{}
	s.bound, s.pathBytes = algo.Limit[W](s.opts), 0
	s.improve(root, 0, none)
}

func (s *incrementalDijkstra[W]) tighten(ends []int32) {
	var farthest W
	for _, end := range ends {
		farthest = max(farthest, s.distances[end])
	}
	s.bound = min(s.bound, farthest)
}

// improve records a shorter path to node. That path extends the logged step previous
// by one arc.
func (s *incrementalDijkstra[W]) improve(node int32, distance W, previous int32) {
	if distance > s.bound {
		return
	}
	state := &s.nodes[node]
	if s.distances[node] == graph.Infinity[W]() {
		*state = nodeState[W]{kept: graph.Infinity[W](), open: none, wanted: state.wanted}
		s.reached = append(s.reached, node)
	}
	s.distances[node], state.previous = distance, previous
	if !s.network.bypassable[node] || node == s.root {
		s.queue.lower(node, distance)
	} else if !state.isCloser {
		state.isCloser, s.closer = true, append(s.closer, node)
	}
}

// relax follows arcs from a settled node.
func (s *incrementalDijkstra[W]) relax(tail int32, arcs []arc[W]) {
	distances := s.distances
	here := distances[tail]
	for _, a := range arcs {
		if through := here + a.length; through < distances[a.head] {
			s.improve(a.head, through, s.nodes[tail].latest)
		}
	}
	s.scanned += int64(len(arcs))
}

// open relaxes the arcs of a new level from the nodes that earlier levels have
// reached.
func (s *incrementalDijkstra[W]) open(ctx context.Context, level int32) error {
	// Reverse the list, to start with the nodes that have waited longest. They are
	// mostly nearer to the root, so fewer distances have to be improved twice.
	node := none
	for later := s.waiting[level]; later != none; {
		state := &s.nodes[later]
		node, later, state.nextWaiting = later, state.nextWaiting, node
	}
	s.waiting[level] = none
	for node != none {
		state := &s.nodes[node]
		first, next := state.open, state.nextWaiting
		arcs := s.openUpTo(node, level)
		// A node that is in the queue will relax all its open arcs when it is settled.
		if s.queue.positions[node] == 0 {
			s.relax(node, arcs[first:])
		}
		if node = next; s.opened%pollEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
	}
	return nil
}

// openUpTo returns the arcs of node that are open at level, and has the node
// wait for the level of its next arc.
func (s *incrementalDijkstra[W]) openUpTo(node, level int32) []arc[W] {
	state, arcs := &s.nodes[node], s.arcs.of(node)
	open := max(int(state.open), 0)
	if len(arcs) > 0 && arcs[len(arcs)-1].level <= level {
		open = len(arcs)
	}
	for open < len(arcs) && arcs[open].level <= level {
		open++
	}
	state.open = int32(open)
	if open < len(arcs) {
		next := arcs[open].level
		if s.waiting[next] == none {
			s.due.Push(int64(next), next)
		}
		state.nextWaiting, s.waiting[next] = s.waiting[next], node
	}
	s.opened++
	return arcs[:open]
}

// settle finishes the distances at one level.
func (s *incrementalDijkstra[W]) settle(ctx context.Context, level int32) error {
	for s.queue.size > 0 {
		node := s.queue.pop()
		s.record(node, level, s.distances[node])
		if open := s.nodes[node].open; open == none {
			s.relax(node, s.openUpTo(node, level))
		} else {
			s.relax(node, s.arcs.of(node)[:open])
		}
		if s.settled++; s.settled%pollEvery == 0 {
			if err := s.checkLimits(ctx); err != nil {
				return err
			}
		}
	}
	if len(s.closer) == 0 {
		return nil
	}
	for _, node := range s.closer {
		s.nodes[node].isCloser = false
		s.record(node, level, s.distances[node])
	}
	s.bypassed, s.closer = s.bypassed+int64(len(s.closer)), s.closer[:0]
	return s.checkLimits(ctx)
}

func (s *incrementalDijkstra[W]) record(node, level int32, distance W) {
	state := &s.nodes[node]
	kept := state.wanted && node != s.root && needsStep(s.thinning, state.kept, distance)
	if kept {
		state.kept = distance
		state.steps++
		s.kept++
	}
	if s.onlyCounts {
		state.latest = state.previous + 1
		if s.depths += int64(state.latest); kept {
			s.pathNodes += int64(state.latest) + 1
		}
	} else if kept || s.opts.Paths {
		state.latest = int32(len(s.log))
		s.log = append(s.log, step[W]{distance, node, level, state.previous, kept})
	}
}

func (s *incrementalDijkstra[W]) checkLimits(ctx context.Context) error {
	bytes := int64(cap(s.log))*stepBytes + s.kept*rowBytes + s.pathBytes
	if bytes > s.mostBytes || len(s.log) > math.MaxInt32-pollEvery-len(s.nodes) {
		return fmt.Errorf("%w: the steps from one node take more than %d bytes; raise --max-memory or lower --threads", algo.ErrMemoryLimit, bytes)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return nil
}
