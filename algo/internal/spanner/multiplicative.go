package spanner

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

const (
	noCluster     = -1
	nodesPerCheck = 1 << 10
)

// Multiplicative returns a subgraph in which no distance is more than 2k-1
// times as long, for k ≥ 1. It takes O(km) time and is expected to keep
// O(k·n^(1+1/k)) edges (Baswana and Sen, "A Simple and Linear Time Randomized
// Algorithm for Computing Sparse Spanners in Weighted Graphs").
//
// After phase i, each end of an undecided edge reaches the centre of its
// cluster over at most i kept edges, none heavier than that edge. An edge is
// dropped only in favour of one no heavier into the same cluster, which leaves
// a path of at most 2i+1 such edges, and i stays below k.
//
// On hops, k = 2 also keeps a distance d within 2d+1: the middle node of two
// consecutive edges either keeps them both, or has a centre that is within two
// edges of each outer node.
func Multiplicative[W graph.Length](ctx context.Context, g *graph.Graph[W], k int, seed uint64) (*graph.Graph[W], error) {
	if k <= 1 {
		return g, nil
	}
	c := newClustering(g)
	random := rand.New(rand.NewPCG(seed, 0x7370616e))
	survival := math.Pow(float64(g.Nodes()), -1/float64(k))
	for phase := 1; phase <= k; phase++ {
		for centre := range c.survives {
			c.survives[centre] = phase < k && random.Float64() < survival
		}
		next := slices.Clone(c.cluster)
		for node, centre := range c.cluster {
			if node%nodesPerCheck == 0 && ctx.Err() != nil {
				return nil, context.Cause(ctx)
			}
			if centre != noCluster && !c.survives[centre] {
				next[node] = c.leave(int32(node), phase == k)
			}
		}
		c.cluster = next
	}
	return c.kept.Graph(), nil
}

type clustering[W graph.Length] struct {
	graph *graph.Graph[W]
	kept  *Selection[W]
	// twin is the opposite arc. Both arcs of an edge are decided together.
	twin    []uint32
	decided []bool
	// cluster holds each node's cluster, which is identified by its centre.
	cluster  []int32
	survives []bool
	// links holds the current node's lightest arc into each adjacent cluster, and slot
	// holds each such cluster's index in links.
	links []link[W]
	slot  []int32
}

type link[W graph.Length] struct {
	cluster int32
	arc     uint32
	weight  W
	taken   bool
}

func newClustering[W graph.Length](g *graph.Graph[W]) *clustering[W] {
	nodes := g.Nodes()
	c := &clustering[W]{
		graph: g, kept: Select(g), twin: make([]uint32, g.Arcs()), decided: make([]bool, g.Arcs()),
		cluster: make([]int32, nodes), survives: make([]bool, nodes), slot: make([]int32, nodes),
	}
	for node := range c.cluster {
		c.cluster[node] = int32(node)
	}
	offsets, heads := g.CSR()
	next := slices.Clone(offsets)
	for arc, head := range heads {
		c.twin[arc] = next[head]
		next[head]++
	}
	return c
}

// leave takes a node out of a cluster that does not survive, and returns the cluster
// that it joins: the surviving one with the lightest link, if any. That link and all
// lighter ones go into the spanner.
func (c *clustering[W]) leave(node int32, lastPhase bool) int32 {
	c.findLinks(node)
	joined := link[W]{cluster: noCluster, weight: graph.Infinity[W]()}
	for _, l := range c.links {
		if c.survives[l.cluster] && l.weight < joined.weight {
			joined = l
		}
	}
	for i, l := range c.links {
		if l.weight < joined.weight || l.cluster == joined.cluster {
			c.links[i].taken = true
			c.kept.set(l.arc)
			c.kept.set(c.twin[l.arc])
		}
	}
	if lastPhase {
		return noCluster // the bound of 2d+1 needs each end to keep its own link
	}
	offsets, heads := c.graph.CSR()
	for arc := offsets[node]; arc < offsets[node+1]; arc++ {
		if !c.decided[arc] && c.links[c.slot[c.cluster[heads[arc]]]].taken {
			c.decided[arc], c.decided[c.twin[arc]] = true, true
		}
	}
	return joined.cluster
}

func (c *clustering[W]) findLinks(node int32) {
	c.links = c.links[:0]
	offsets, heads := c.graph.CSR()
	weights := c.graph.ArcWeights()
	for arc := offsets[node]; arc < offsets[node+1]; arc++ {
		if c.decided[arc] {
			continue
		}
		found := link[W]{cluster: c.cluster[heads[arc]], arc: arc, weight: 1}
		if weights != nil {
			found.weight = weights[arc]
		}
		switch slot := int(c.slot[found.cluster]); {
		case found.cluster == c.cluster[node]:
			c.decided[arc], c.decided[c.twin[arc]] = true, true
		case slot >= len(c.links) || c.links[slot].cluster != found.cluster:
			c.slot[found.cluster] = int32(len(c.links))
			c.links = append(c.links, found)
		case found.weight < c.links[slot].weight:
			c.links[slot] = found
		}
	}
}
