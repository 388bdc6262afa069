package through

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/labels"
)

// Stored labels of an undirected graph must be one list for each node, and the split graph
// would give two. So for labels, a node that paths may not cross gets a leaf for each of its
// edges in its place, which keeps the graph undirected. Its label is the union of the leaves'.

// cutGraph has the nodes of the original, and then the leaves.
type cutGraph[W graph.Length] struct {
	graph  *graph.Graph[W]
	leaves map[int32][]int32
}

func (s *Split[W]) buildCut() (_ *cutGraph[W], err error) {
	g, cut := s.whole, &cutGraph[W]{leaves: map[int32][]int32{}}
	edges := newEdges(g, g.Nodes(), g.Directed(), int(g.Edges()))
	leafFor := func(node int32) int32 {
		if !s.isSplit(node) {
			return node
		}
		leaf := int32(edges.Nodes)
		edges.Nodes, cut.leaves[node] = edges.Nodes+1, append(cut.leaves[node], leaf)
		return leaf
	}
	eachArc(g, func(tail, head int32, weight W) {
		if g.Directed() || tail < head {
			addEdge(&edges, leafFor(tail), leafFor(head), weight)
		}
	})
	cut.graph, _, err = graph.Build(edges)
	return cut, err
}

// Index is a [labels.Index], or the like with joined leaves.
type Index[W graph.Length] interface {
	Distance(source, target int32) W
	AppendOut(hubs []int32, distances []W, node int32) ([]int32, []W)
	AppendIn(hubs []int32, distances []W, node int32) ([]int32, []W)
}

// EstimateLabels is [labels.Method.Estimate].
func (s *Split[W]) EstimateLabels(ctx context.Context, method labels.Method[W], g *graph.Graph[W], opts algo.Options) (algo.Cost, int64, error) {
	if s == nil {
		return method.Estimate(ctx, g, opts)
	}
	cut, err := s.cut()
	if err != nil {
		return algo.Cost{}, 0, err
	}
	cost, entries, err := method.Estimate(ctx, cut.graph, opts)
	return cost, int64(float64(entries) * float64(g.Nodes()) / float64(cut.graph.Nodes())), err
}

// BuildLabels is [labels.Method.Build]. It cannot keep to maxEntries where there are leaves.
func (s *Split[W]) BuildLabels(ctx context.Context, method labels.Method[W], g *graph.Graph[W], opts algo.Options, maxEntries int64) (Index[W], error) {
	if s == nil {
		return method.Build(ctx, g, opts, maxEntries)
	}
	cut, err := s.cut()
	if err != nil {
		return nil, err
	}
	index, err := method.Build(ctx, cut.graph, opts, math.MaxInt64)
	if err != nil {
		return nil, err
	}
	joined := &joinedIndex[W]{reach: index.Reach(), out: joinLeaves(cut, index.AppendOut)}
	if joined.in = joined.out; g.Directed() {
		joined.in = joinLeaves(cut, index.AppendIn)
	}
	return joined, nil
}

// appendLabel appends a node's hubs and its distances.
type appendLabel[W graph.Length] func(hubs []int32, distances []W, node int32) ([]int32, []W)

type labelEntry[W graph.Length] struct {
	hub      int32
	distance W
}

// joinLeaves gives a node with leaves each of their hubs, at its least distance.
func joinLeaves[W graph.Length](cut *cutGraph[W], appendOwn appendLabel[W]) appendLabel[W] {
	joined := make(map[int32][]labelEntry[W], len(cut.leaves))
	var (
		hubs      []int32
		distances []W
	)
	for node, leaves := range cut.leaves {
		var entries []labelEntry[W]
		for _, leaf := range leaves {
			hubs, distances = appendOwn(hubs[:0], distances[:0], leaf)
			for i, hub := range hubs {
				entries = append(entries, labelEntry[W]{hub, distances[i]})
			}
		}
		slices.SortFunc(entries, func(a, b labelEntry[W]) int {
			return cmp.Or(cmp.Compare(a.hub, b.hub), cmp.Compare(a.distance, b.distance))
		})
		joined[node] = slices.Clone(slices.CompactFunc(entries, func(a, b labelEntry[W]) bool { return a.hub == b.hub }))
	}
	return func(hubs []int32, distances []W, node int32) ([]int32, []W) {
		entries, hasLeaves := joined[node]
		if !hasLeaves {
			return appendOwn(hubs, distances, node)
		}
		for _, entry := range entries {
			hubs, distances = append(hubs, entry.hub), append(distances, entry.distance)
		}
		return hubs, distances
	}
}

type joinedIndex[W graph.Length] struct {
	reach   W
	out, in appendLabel[W]
}

func (x *joinedIndex[W]) AppendOut(hubs []int32, distances []W, node int32) ([]int32, []W) {
	return x.out(hubs, distances, node)
}

func (x *joinedIndex[W]) AppendIn(hubs []int32, distances []W, node int32) ([]int32, []W) {
	return x.in(hubs, distances, node)
}

// Distance adds up the labels as a reader of the result does.
func (x *joinedIndex[W]) Distance(source, target int32) W {
	if source == target {
		return 0
	}
	outHubs, out := x.out(nil, nil, source)
	inHubs, in := x.in(nil, nil, target)
	least := graph.Infinity[W]()
	for i, hub := range outHubs {
		if j, shared := slices.BinarySearch(inHubs, hub); shared && out[i]+in[j] <= x.reach {
			least = min(least, out[i]+in[j])
		}
	}
	return least
}
