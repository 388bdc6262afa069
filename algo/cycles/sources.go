package cycles

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// anywhere is the need of a node that no source has to be near.
const anywhere = -1

// drawEnd returns an end of a random edge, so it favours nodes of high degree.
func (r *run[W]) drawEnd(random *rand.Rand) int32 {
	_, heads := r.g.CSR()
	return heads[random.IntN(len(heads))]
}

// drawEnds returns the distinct nodes of that many draws.
func (r *run[W]) drawEnds(random *rand.Rand, count int) []int32 {
	ends := make([]int32, min(count, int(r.g.Arcs())))
	for i := range ends {
		ends[i] = r.drawEnd(random)
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}

// hit returns sources such that each node has one within its need. The needs are
// meant to span about the given number of arcs, so a random sample hits nearly
// all. A node that it misses becomes a source itself, and a sampled node that
// helps no one is left out.
func (r *run[W]) hit(ctx context.Context, needs []W, ballArcs int) ([]int32, error) {
	var waiting []int32
	var widest W
	for node, need := range needs {
		if need != anywhere {
			waiting, widest = append(waiting, int32(node)), max(widest, need)
		}
	}
	draws := r.samples(float64(r.g.Arcs()) / float64(ballArcs) * math.Log(float64(r.g.Nodes())) / 2)
	nearest := slices.Repeat([]W{graph.Infinity[W]()}, r.g.Nodes())
	s := search.New(r.g)
	var sources []int32
	random, missed := r.random(), len(waiting)
	for i := -min(draws, int(r.g.Arcs())); i < len(waiting) && missed > 0 && ctx.Err() == nil; i++ {
		var candidate int32
		if i < 0 {
			candidate = r.drawEnd(random)
		} else if candidate = waiting[i]; nearest[candidate] <= needs[candidate] {
			continue
		}
		before := missed
		s.Start(candidate)
		for node, ok := s.Next(); ok && s.Distance[node] <= widest && ctx.Err() == nil; node, ok = s.Next() {
			if distance := s.Distance[node]; distance < nearest[node] {
				if distance <= needs[node] && needs[node] < nearest[node] {
					missed--
				}
				nearest[node] = distance
				s.Expand(node)
			}
		}
		if missed < before {
			sources = append(sources, candidate)
		}
	}
	return sources, context.Cause(ctx)
}

// reach returns how far a tree must grow to offer any estimate that the promise allows.
func (r *run[W]) reach() W { return r.longestEstimate() / 2 }

// growTrees offers the cycles of a full tree from each source.
func (r *run[W]) growTrees(ctx context.Context, sources []int32) error {
	return r.eachNode(ctx, len(sources), func() func(int) error {
		t := newTree(r.g)
		return func(item int) error {
			t.start(sources[item])
			t.growTo(ctx, r.reach())
			t.offer(ctx, r.ledger)
			return nil
		}
	})
}
