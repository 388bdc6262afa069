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

// drawEnds returns ends of random edges, so it favours nodes of high degree.
func (r *run[W]) drawEnds(random *rand.Rand, count int) []int32 {
	_, heads := r.g.CSR()
	ends := make([]int32, min(count, len(heads)))
	for i := range ends {
		ends[i] = heads[random.IntN(len(heads))]
	}
	return ends
}

func distinct(nodes []int32) []int32 {
	slices.Sort(nodes)
	return slices.Compact(nodes)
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
	sample, missed := r.drawEnds(r.random(), draws), len(waiting)
	for i, candidate := range append(sample, waiting...) {
		if missed == 0 || ctx.Err() != nil {
			break
		}
		if i >= len(sample) && nearest[candidate] <= needs[candidate] {
			continue
		}
		before := missed
		s.Start(candidate)
		for node, ok := s.Next(); ok && s.Distance[node] <= widest; node, ok = s.Next() {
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

// hitHubs returns sources such that each node of more than the given degree is one, or is beside one.
func (r *run[W]) hitHubs(ctx context.Context, degree int) ([]int32, error) {
	needs := slices.Repeat([]W{anywhere}, r.g.Nodes())
	for node := range needs {
		if r.g.Degree(int32(node)) > degree {
			needs[node] = 1
		}
	}
	return r.hit(ctx, needs, degree)
}

// cells divides a graph among centres: each node goes to its nearest.
type cells[W graph.Length] struct {
	g        *graph.Graph[W]
	centres  []int32
	centre   []int32
	distance []W
}

func divide[W graph.Length](g *graph.Graph[W], centres []int32) *cells[W] {
	s := search.New(g)
	c := &cells[W]{g, centres, slices.Repeat([]int32{noNode}, g.Nodes()), s.Distance}
	s.Start(centres...)
	for node, ok := s.Next(); ok; node, ok = s.Next() {
		c.centre[node] = node
		if parent := s.Parent[node]; parent != search.NoParent {
			c.centre[node] = c.centre[parent]
		}
		s.Expand(node)
	}
	return c
}

// reach returns how far a tree must grow to offer any estimate that the promise allows.
func (r *run[W]) reach() W { return r.longestEstimate() / 2 }

// growTrees offers the cycles of a full tree from each source.
func (r *run[W]) growTrees(ctx context.Context, sources []int32) error {
	return r.eachNode(ctx, len(sources), func() func(int) error {
		t := newTree(r.g)
		return func(item int) error {
			t.start(sources[item])
			t.growTo(r.reach())
			t.offer(r.ledger)
			return nil
		}
	})
}

// growCellTrees offers the cycles of a tree from each centre, over a spanner and
// all the edges at the centre's cell. With next, a tree stops short of its centres.
func (r *run[W]) growCellTrees(ctx context.Context, spanner *graph.Graph[W], own, next *cells[W]) error {
	return r.eachNode(ctx, len(own.centres), func() func(int) error {
		t := newTree(spanner)
		t.cells = own
		return func(item int) error {
			centre, radius := own.centres[item], r.reach()
			if next != nil {
				radius = min(radius, next.distance[centre]-1)
			}
			t.start(centre)
			t.growTo(radius)
			t.offer(r.ledger)
			return nil
		}
	})
}
