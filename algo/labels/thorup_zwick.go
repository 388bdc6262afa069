package labels

// Method thorup-zwick: a stretch of 2k-1 on any undirected graph, with about k·n^(1/k)
// entries a node (Thorup and Zwick, "Approximate Distance Oracles").
//
// There are k nested levels of pivots, of which level 0 is every node. A node's label has
// its nearest pivot of each level, and its bunch: the pivots of each level that are nearer
// than any of the level above. Take a pair at distance d, of which one end is within i·d of
// its pivot of level i, as holds for i = 0. Either that pivot is in the other end's bunch,
// and their sum is at most (2i+1)·d. Or the other end is within (i+1)·d of the level above.
// The top level has none above it, so this ends there at the latest.
//
// Departure: the paper's query walks up the levels. The least sum over all common hubs
// is no longer, and is the query of all other labels.

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/prepared"
)

func thorupZwick[W graph.Length]() Method[W] {
	return Method[W]{thorupZwickInfo(), designBunches[W], storedEntrySeconds}
}

func thorupZwickInfo() algo.Info {
	return algo.Info{
		Name: "thorup-zwick", Accepts: algo.Undirected | algo.Weighted,
		Promise: "×(2k−1)", Source: "Thorup and Zwick, Approximate Distance Oracles",
		Tightest: func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: 3} },
		Fit: func(_ algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
			return algo.Tolerance{Stretch: float64(2*levelsFor(want.Stretch) - 1), ExactWithin: want.ExactWithin}, want.Stretch >= 3
		},
	}
}

func levelsFor(stretch float64) int { return int(min((stretch+1)/2, bunch.MostLevels)) }

// pivotLevels holds the levels of pivots.
type pivotLevels[W graph.Length] struct {
	// plan has every node as a hub, from the top level down, and retires none.
	plan
	// atLeast counts the hubs of each level and those above. It ends with a 0.
	atLeast []int
	// above has, for each level but the top, the nearest pivots of the next one.
	above []*bunch.Forest[W]
}

type pivotsKey[W graph.Length] struct {
	graph  *graph.Graph[W]
	levels int
}

func designBunches[W graph.Length](ctx context.Context, p *problem[W]) (design[W], error) {
	levels := levelsFor(p.promise.Stretch)
	pivots, err := prepared.Get(p.opts.Prepared, pivotsKey[W]{p.graph, levels}, func() (*pivotLevels[W], error) {
		return drawPivots(ctx, p.graph, levels, p.opts.Seed)
	})
	d := design[W]{far: searchBounds[W]{reach: p.reach}, pivots: pivots}
	if exact, needed := p.leastExact(); needed {
		d = p.withNear(d, exact)
	}
	return d, err
}

func drawPivots[W graph.Length](ctx context.Context, g *graph.Graph[W], levels int, seed uint64) (*pivotLevels[W], error) {
	sets := bunch.Sample(&g.Topology, rand.New(rand.NewPCG(seed, 0x62756e6368)), bunch.Shares(g.Nodes(), levels)...)
	above, err := bunch.Forests(ctx, g, sets)
	l := &pivotLevels[W]{above: above, atLeast: make([]int, levels+1)}
	l.lastHub = slices.Repeat([]int32{unretired}, g.Nodes())
	// Here lastHub is only each node's number as a hub.
	for level, set := range slices.Backward(append([][]int32{nodelist.All(g.Nodes())}, sets...)) {
		for _, node := range set {
			if l.lastHub[node] == unretired {
				l.lastHub[node], l.hubs = int32(len(l.hubs)), append(l.hubs, node)
			}
		}
		l.atLeast[level] = len(l.hubs)
	}
	return l, err
}

// searchCluster calls visit for the nodes within reach that have a hub in their bunch.
func (l *pivotLevels[W]) searchCluster(ctx context.Context, s *search.Search[W], hub int32, reach W, visit func(node int32)) error {
	level := slices.IndexFunc(l.atLeast, func(count int) bool { return count <= int(hub) }) - 1
	s.Start(l.hubs[hub])
	for count := 1; count%pollEvery != 0 || ctx.Err() == nil; count++ {
		node, ok := s.Next()
		if !ok || s.Distance[node] > reach {
			return nil
		}
		if visit(node); level < len(l.above) {
			s.ExpandBelow(node, l.above[level].Radius)
		} else {
			s.Expand(node)
		}
	}
	return context.Cause(ctx)
}

// labelByBunches gives each node its bunch and its pivots.
func (b *builder[W, D]) labelByBunches(ctx context.Context, l *pivotLevels[W]) error {
	err := b.labelInRounds(ctx, func(s *dijkstraScratch[W, D], hub int32, side side) error {
		return l.searchCluster(ctx, s.searches[side], hub, b.reach, func(node int32) {
			s.visits = append(s.visits, visit[D]{node, D(s.searches[side].Distance[node])})
		})
	})
	if err != nil {
		return err
	}
	// Where pivots tie, a node's own may be outside its bunch.
	return parallel.Ranges(ctx, b.opts.Workers(), b.graph.Nodes(), nodesPerTask, func() func(int, int) error {
		return func(low, high int) error {
			var grown growth
			for _, forest := range l.above {
				for node := low; node < high; node++ {
					if radius := forest.Radius[node]; radius <= b.reach && radius < graph.Infinity[W]() {
						label, hub := &b.labels[in][node], l.lastHub[forest.Pivot[node]]
						if _, found := slices.BinarySearchFunc(*label, entry[D]{hub: hub}, byHub); !found {
							merge(label, []int32{hub}, D(radius), &grown)
							grown.entries++
						}
					}
				}
			}
			return b.account(grown)
		}
	})
}

// countBunches predicts the entries from the clusters of some hubs of each level.
func (l *pivotLevels[W]) countBunches(ctx context.Context, g *graph.Graph[W], reach W) (total labelCounts, err error) {
	const mostClusters, budget = 2000, 1_000_000
	s := search.New(g)
	for level := range len(l.atLeast) - 1 {
		first, count := l.atLeast[level+1], l.atLeast[level]-l.atLeast[level+1]
		before, probes, members := s.Scanned, 0, 0
		for at, stride := 0, goldenStride(count); probes < min(count, mostClusters) && s.Scanned-before < budget; probes++ {
			if err := l.searchCluster(ctx, s, int32(first+at), reach, func(int32) { members++ }); err != nil {
				return total, err
			}
			at = (at + stride) % count
		}
		size := float64(members) / math.Max(float64(probes), 1)
		total.add(labelCounts{entries: size, visits: size}, float64(count))
	}
	return total, nil
}
