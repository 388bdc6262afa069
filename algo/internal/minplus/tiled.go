// Package minplus finds, for a table of distances from some hubs, the best route
// between two nodes that leads through a hub: the min-plus product of the table
// with itself. Each form uses structure in the table to work on bytes, however
// long the distances are.
package minplus

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// MostSpread is the most hops between two nodes of a group. Three times that
	// still fits in a byte.
	MostSpread = 84
	// noHub is the distance that pads a list of hubs. Twice that still fits in an
	// int32.
	noHub = 1<<30 - 1<<10
)

// Router lowers the row of a source to the best routes through the hubs. Only
// one goroutine may use it.
type Router[T hops.Count] func(row []T, source int32)

// Tiled computes the product for one tile of targets at a time. A tile is up to
// [kernel.TileWidth] nodes that are close together. So a hub's distances to a tile
// are a minimum plus small offsets, and the largest offset of any hub is the tile's
// spread.
//
// For a given source, add each hub's minimum to its distance from the source. Only
// the hubs whose sum is within the spread of the least sum can give a best route
// into the tile. These are the candidates, and their routes, less that least sum,
// fit in a byte. This is Lemma 2.7 of Jin, Kirkpatrick, Stawarz and Vassilevska
// Williams, "Improved Additive Approximation Algorithms for APSP".
type Tiled[T hops.Count] struct {
	table   *hops.Table[T]
	horizon int32
	// words is the length of a mask of hubs.
	words int
	tiles []tile

	// These are set by Pair. tileOf gives each node's tile, or -1. pairs[a] holds
	// the candidates for every tile of targets, from the sources in tile a.
	tileOf []int32
	pairs  []candidates
}

type tile struct {
	nodes   []int32
	minima  []int32
	offsets []kernel.Tile
	spread  int32
}

// candidates holds, for each tile, a mask of the hubs that may give a best route,
// and a lower bound on the length of those routes.
type candidates struct {
	masks []uint64
	least []int32
}

// NewTiled prepares the routes to the nodes of the groups, up to the horizon
// that the table was searched to. The table has at least one hub, and its
// distances are exact, so that those to one group differ by [MostSpread] at most.
func NewTiled[T hops.Count](ctx context.Context, workers int, table *hops.Table[T], horizon T, groups [][]int32) (*Tiled[T], error) {
	p := &Tiled[T]{table: table, horizon: int32(min(int64(horizon), noHub/4)), words: (len(table.Sources)-1)/kernel.TileWidth + 1}
	for _, group := range groups {
		for nodes := range slices.Chunk(group, kernel.TileWidth) {
			p.tiles = append(p.tiles, tile{nodes: nodes})
		}
	}
	return p, parallel.Each(ctx, workers, len(p.tiles), func() func(int) error {
		return func(i int) error {
			p.fillTile(&p.tiles[i])
			return nil
		}
	})
}

// distance returns the distance from a hub to a node, but at most horizon+1. With
// that cap, close nodes have close distances even where one of them is beyond the
// horizon.
func (p *Tiled[T]) distance(hub int, node int32) int32 {
	return int32(min(int64(p.table.Cells[hub*p.table.Nodes+int(node)]), int64(p.horizon)+1))
}

func (p *Tiled[T]) paddedList() []int32 {
	return slices.Repeat([]int32{noHub}, p.words*kernel.TileWidth)
}

func (p *Tiled[T]) fillTile(t *tile) {
	t.minima, t.offsets = p.paddedList(), make([]kernel.Tile, p.words*kernel.TileWidth)
	for hub := range p.table.Sources {
		for _, node := range t.nodes {
			t.minima[hub] = min(t.minima[hub], p.distance(hub, node))
		}
		for j, node := range t.nodes {
			offset := p.distance(hub, node) - t.minima[hub]
			t.offsets[hub][j], t.spread = uint8(offset), max(t.spread, offset)
		}
	}
}

// selectCandidates finds the candidates for every tile, for sources whose distance
// to each hub is between its entry in minima and that plus spread. A hub that is
// behind the best by both spreads together can at most tie, so it is left out.
func (p *Tiled[T]) selectCandidates(c candidates, minima []int32, spread int32) {
	for i := range p.tiles {
		slack := max(spread+p.tiles[i].spread-1, 0)
		c.least[i] = kernel.NearLeast(c.masks[i*p.words:][:p.words], minima, p.tiles[i].minima, slack)
	}
}

func (p *Tiled[T]) newCandidates() candidates {
	return candidates{make([]uint64, len(p.tiles)*p.words), make([]int32, len(p.tiles))}
}

// Pair chooses the hubs once for each pair of tiles, where a router would choose
// them for each source and tile. These are the candidates of Jin et al.'s Lemma
// 3.4, and of Appendix A of Deng, Kirkpatrick, Rong, Vassilevska Williams and
// Zhong, "New Additive Approximations for Shortest Paths and Cycles".
func (p *Tiled[T]) Pair(ctx context.Context, workers int) error {
	p.tileOf, p.pairs = slices.Repeat([]int32{-1}, p.table.Nodes), make([]candidates, len(p.tiles))
	return parallel.Each(ctx, workers, len(p.tiles), func() func(int) error {
		return func(i int) error {
			for _, node := range p.tiles[i].nodes {
				p.tileOf[node] = int32(i)
			}
			p.pairs[i] = p.newCandidates()
			p.selectCandidates(p.pairs[i], p.tiles[i].minima, p.tiles[i].spread)
			return nil
		}
	})
}

// NewRouter returns a router that reaches the nodes of the groups.
func (p *Tiled[T]) NewRouter() Router[T] {
	toHubs, own := p.paddedList(), p.newCandidates()
	var sums kernel.Tile
	return func(row []T, source int32) {
		for hub := range p.table.Sources {
			toHubs[hub] = p.distance(hub, source)
		}
		chosen := own
		if p.pairs != nil && p.tileOf[source] >= 0 {
			chosen = p.pairs[p.tileOf[source]]
		} else {
			p.selectCandidates(own, toHubs, 0)
		}
		for i := range p.tiles {
			if t, least := &p.tiles[i], chosen.least[i]; least <= p.horizon {
				kernel.MinPlusTile(&sums, chosen.masks[i*p.words:][:p.words], toHubs, t.minima, least, t.offsets)
				scatter(row, t.nodes, &sums, least, p.horizon)
			}
		}
	}
}

func scatter[T hops.Count](row []T, nodes []int32, sums *kernel.Tile, least, horizon int32) {
	for j, sum := range sums[:len(nodes)] {
		if route := least + int32(sum); route <= horizon {
			cell := &row[nodes[j]]
			*cell = T(min(uint32(*cell), uint32(route)))
		}
	}
}

// TiledBytes returns the memory of a [Tiled], with or without [Tiled.Pair].
func TiledBytes(hubs, tiles int, paired bool) int64 {
	words := int64(hubs/kernel.TileWidth + 1)
	perTile := words * kernel.TileWidth * (kernel.TileWidth + 4)
	if paired {
		perTile += int64(tiles) * (8*words + 4)
	}
	return int64(tiles) * perTile
}
