package cycles

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// unconstrained is the maximum distance of a node that needs no source near it.
const unconstrained = -1

// randomEndpoint returns an end of a random edge, so it favours nodes of high degree.
func (r *run[W]) randomEndpoint(random *rand.Rand) int32 {
	_, heads := r.g.CSR()
	return heads[random.IntN(len(heads))]
}

// randomEndpoints draws count endpoints, and returns the distinct ones in order.
func (r *run[W]) randomEndpoints(random *rand.Rand, count int) []int32 {
	ends := make([]int32, min(count, int(r.g.Arcs())))
	for i := range ends {
		ends[i] = r.randomEndpoint(random)
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}

// hittingSet returns sources such that each node has one within its maximum
// distance. The ball of that radius should hold about ballArcs arcs, so a random
// sample hits nearly all balls. A node whose ball it misses becomes a source
// itself. A sampled node that hits no new ball is left out.
func (r *run[W]) hittingSet(ctx context.Context, maxDistances []W, ballArcs int) ([]int32, error) {
	var waiting []int32
	var widest W
	for node, maxDistance := range maxDistances {
		if maxDistance != unconstrained {
			waiting, widest = append(waiting, int32(node)), max(widest, maxDistance)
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
			candidate = r.randomEndpoint(random)
		} else if candidate = waiting[i]; nearest[candidate] <= maxDistances[candidate] {
			continue
		}
		before := missed
		s.Start(candidate)
		for node, ok := s.Next(); ok && s.Distance[node] <= widest && ctx.Err() == nil; node, ok = s.Next() {
			if distance := s.Distance[node]; distance < nearest[node] {
				if distance <= maxDistances[node] && maxDistances[node] < nearest[node] {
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
