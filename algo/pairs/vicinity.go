package pairs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/budget"
)

// vicinityEffort is how many times more a vicinity costs than the same share of a
// whole search. The reason is that nearly every arc that it follows reaches a new
// node.
const vicinityEffort = 2

// vicinity is a pruned search that follows each shortest path from its root through a
// given number of balls. A node's ball holds the nodes that are nearer to it than its
// pivot. Along a path, the first node outside one ball is the centre of the next. The
// search also gives distances to the neighbours of the balls, so that it sees a long
// edge between two balls.
type vicinity[W graph.Length] struct {
	*search.Search[W]
	graph  *graph.Graph[W]
	forest *bunch.Forest[W]
	limit  W
	balls  uint8
	// frontier is the distance of the nearest node that was not expanded.
	frontier W
	// centres lists the centres that have a pivot.
	centres []int32
	// For an expanded node, entered is the number of balls that its path has entered,
	// and ballEnd is the distance from the root at which the last of them ends.
	entered []uint8
	ballEnd []W
}

func (j *job[W]) newVicinity(forest *bunch.Forest[W]) *vicinity[W] {
	nodes := j.graph.Nodes()
	return &vicinity[W]{Search: search.New(j.graph), graph: j.graph, forest: forest, limit: j.limit, entered: make([]uint8, nodes), ballEnd: make([]W, nodes)}
}

// grow returns the nanoseconds of its counted work.
func (v *vicinity[W]) grow(root int32, balls uint8) int64 {
	scanned := v.Scanned
	v.Start(root)
	v.balls, v.frontier, v.centres = balls, graph.Infinity[W](), v.centres[:0]
	for node, ok := v.Next(); ok; node, ok = v.Next() {
		distance, entered, ballEnd := v.Distance[node], uint8(0), W(0)
		if parent := v.Parent[node]; parent != search.NoParent {
			entered, ballEnd = v.entered[parent], v.ballEnd[parent]
		}
		if radius := v.forest.Radius[node]; distance >= ballEnd && entered < balls {
			entered, ballEnd = entered+1, distance+radius
			if radius < graph.Infinity[W]() {
				v.centres = append(v.centres, node)
			}
		}
		if distance < ballEnd && distance <= v.limit {
			v.entered[node], v.ballEnd[node] = entered, ballEnd
			v.Expand(node)
			continue
		}
		v.frontier = min(v.frontier, distance)
		if balls == 1 || distance > v.limit {
			break
		}
	}
	return searchNanoseconds(v.graph, v.Search, scanned)
}

// meet returns the length of the shortest path through a node that both vicinities
// have reached, and that node.
func (v *vicinity[W]) meet(other *vicinity[W]) (length W, at int32) {
	if len(other.Touched) < len(v.Touched) {
		v, other = other, v
	}
	length = graph.Infinity[W]()
	for _, node := range v.Touched {
		if through := v.Distance[node] + other.Distance[node]; through < length {
			length, at = through, node
		}
	}
	return length, at
}

// walkTo returns the path from the root to a node that the search has reached.
func (v *vicinity[W]) walkTo(node int32) []int32 {
	walk := v.AppendPathBack(nil, node)
	slices.Reverse(walk)
	return walk
}

// meetVicinities grows a vicinity at each end of each pair, with the given number of
// balls in all. If the two cover a shortest path, the pair's distance is exact.
// Otherwise some shortest path runs through that many balls in segments that do not
// overlap, so the smallest ball has a radius of at most distance/balls. It calls
// undecided, if that is set, for each pair that is still open.
func (j *job[W]) meetVicinities(ctx context.Context, r *round[W], forest *bunch.Forest[W], balls int, undecided func(i int, ends [2]*vicinity[W])) error {
	return r.bySharedEnd(&j.graph.Topology).each(ctx, j.opts.Workers(), r.progress, func() func(int, []int32) {
		shared, own := j.newVicinity(forest), j.newVicinity(forest)
		return func(root int, members []int32) {
			budget.Count(ctx, shared.grow(int32(root), uint8(balls-balls/2)))
			for k := 0; k < len(members) && ctx.Err() == nil; k++ {
				i := int(members[k])
				budget.Count(ctx, own.grow(r.pairs[i].otherEnd(int32(root)), uint8(balls/2)))
				length, at := shared.meet(own)
				r.improveUpper(i, length, func() []int32 { return joinWalks(shared.walkTo(at), own.walkTo(at)) })
				r.improveLower(i, min(length, shared.frontier+own.frontier))
				if undecided != nil && r.isOpen(i, j.limit) {
					undecided(i, [2]*vicinity[W]{shared, own})
				}
			}
		}
	})
}
