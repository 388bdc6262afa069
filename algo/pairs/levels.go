package pairs

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// fetchAhead is the number of nodes whose arcs are fetched from memory together.
const fetchAhead = 16

// levels is one side of a search by hops: a ball that grows by whole levels.
type levels struct {
	along, against *graph.Topology
	// marks has a bit for each side. One byte a node keeps it in the cache.
	marks []uint8
	bit   uint8
	// Level i is queue[starts[i]:starts[i+1]], and the last runs to the end.
	queue  []int32
	starts []int32
	// frontierArcs counts the arcs of the last level up to queue[weighed].
	frontierArcs int64
	weighed      int
	// depth is written only on demand, and holds for the first recorded levels.
	depth    []int32
	recorded int
	// hubs caches the hubs beside the frontier.
	hubs      uint64
	knowsHubs bool
	// end is where the last path leaves this side.
	end int32
	// fetched keeps the compiler from dropping the loads of peek.
	fetched uint8
	// The work so far: nodes whose arcs were read, and arcs in touch and in grow.
	read, looked, entered int64
}

func (l *levels) radius() int { return len(l.starts) - 1 }

func (l *levels) frontier() []int32 { return l.queue[l.starts[l.radius()]:] }

func (l *levels) holds(node int32) bool { return l.marks[node]&l.bit != 0 }

func (l *levels) restart(centre int32) {
	marks, keep := l.marks, ^l.bit
	for _, node := range l.queue {
		marks[node] &= keep
	}
	marks[centre] |= l.bit
	l.queue, l.starts = append(l.queue[:0], centre), append(l.starts[:0], 0)
	l.frontierArcs, l.weighed, l.recorded, l.knowsHubs = int64(l.along.Degree(centre)), 1, 0, false
}

// weigh counts the frontier's arcs until they pass enough, and reports whether
// it has counted them all without passing it.
func (l *levels) weigh(enough int64) bool {
	offsets, _ := l.along.CSR()
	arcs, next := l.frontierArcs, l.weighed
	for ; next < len(l.queue) && arcs <= enough; next++ {
		node := l.queue[next]
		arcs += int64(offsets[node+1] - offsets[node])
	}
	l.frontierArcs, l.weighed = arcs, next
	return arcs <= enough
}

// peek returns the marks at the first arcs of some nodes. Its loads do not wait
// for one another, so it fetches all their arcs in the time of one.
func (l *levels) peek(nodes []int32) (marks uint8) {
	offsets, heads := l.along.CSR()
	for _, node := range nodes {
		if first := offsets[node]; first < offsets[node+1] {
			marks |= l.marks[heads[first]]
		}
	}
	l.read += int64(len(nodes))
	return marks
}

// touch reports whether an arc leads from the frontier to the other side, and if
// so sets their ends. It passes over the nodes with more than mostArcs.
func (l *levels) touch(other *levels, mostArcs int) bool {
	marks, wanted := l.marks, other.bit
	for nodes := range slices.Chunk(l.frontier(), fetchAhead) {
		l.fetched |= l.peek(nodes)
		for _, tail := range nodes {
			all := l.along.Neighbors(tail)
			if len(all) > mostArcs {
				continue
			}
			arcs := all
			for len(arcs) >= 4 && (marks[arcs[0]]|marks[arcs[1]]|marks[arcs[2]]|marks[arcs[3]])&wanted == 0 {
				arcs = arcs[4:]
			}
			for _, head := range arcs {
				if marks[head]&wanted != 0 {
					l.looked += int64(len(all) - len(arcs))
					l.end, other.end = tail, head
					return true
				}
			}
			l.looked += int64(len(all))
		}
	}
	return false
}

// grow takes in the next level, whose arcs must all have been weighed, and
// returns the marks that it met there.
func (l *levels) grow() (met uint8) {
	first := len(l.queue)
	room := min(int(l.frontierArcs), len(l.marks)-first+1)
	queue, end := slices.Grow(l.queue, room)[:first+room], first
	for nodes := range slices.Chunk(l.frontier(), fetchAhead) {
		met |= l.peek(nodes)
		for _, tail := range nodes {
			var marks uint8
			end, marks = enter(l.along.Neighbors(tail), l.marks, l.bit, queue, end)
			met |= marks
		}
	}
	l.entered, l.knowsHubs = l.entered+l.frontierArcs, false
	l.queue, l.starts, l.frontierArcs, l.weighed = queue[:end], append(l.starts, int32(first)), 0, first
	return met
}

// enter writes every head to the queue and keeps only the new ones, which
// spares a branch. Inlined, its loop would run out of registers.
//
//go:noinline
func enter(heads []int32, marks []uint8, bit uint8, queue []int32, end int) (newEnd int, met uint8) {
	for _, head := range heads {
		mark := marks[head]
		marks[head], queue[end] = mark|bit, head
		met |= mark
		end += int((uint32(mark&bit) - 1) >> 31)
	}
	return end, met
}

// depthOf returns the level of a node of this side.
func (l *levels) depthOf(node int32) int32 {
	if l.depth == nil {
		l.depth = make([]int32, l.along.Nodes())
	}
	for ; l.recorded <= l.radius(); l.recorded++ {
		level := l.frontier()
		if l.recorded < l.radius() {
			level = l.queue[l.starts[l.recorded]:l.starts[l.recorded+1]]
		}
		for _, member := range level {
			l.depth[member] = int32(l.recorded)
		}
	}
	return l.depth[node]
}

func (l *levels) appendPathBack(path []int32) []int32 {
	node := l.end
	path = append(path, node)
	depth := l.depthOf(node)
	for ; depth > 1; depth-- {
		for _, nearer := range l.against.Neighbors(node) {
			if l.holds(nearer) && l.depth[nearer] == depth-1 {
				node = nearer
				break
			}
		}
		path = append(path, node)
	}
	if depth == 1 {
		path = append(path, l.queue[0])
	}
	return path
}
