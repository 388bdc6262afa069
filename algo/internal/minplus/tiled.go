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
	// MostSpread is how far apart the nodes of a group may be: three such
	// spreads add up within a byte.
	MostSpread = 84
	// noHub pads the list of hubs. Two of it add up within an int32.
	noHub = 1<<30 - 1<<10
)

// Router lowers the row of a source to the best routes through the hubs. Only
// one goroutine may use it.
type Router[T hops.Count] func(row []T, source int32)

// Tiled multiplies a tile of close nodes at a time. A hub's distances to a tile
// are a floor plus small offsets. For a given source, only the hubs whose route
// to their floor is within the tile's spread of the best can win anywhere in
// it, and their sums fit a byte. This is Lemma 2.7 of Jin, Kirkpatrick, Stawarz
// and Vassilevska Williams, "Improved Additive Approximation Algorithms for APSP".
type Tiled[T hops.Count] struct {
	table   *hops.Table[T]
	horizon int32
	// words is the length of a mask of hubs.
	words int
	tiles []tile

	// After Pair, tileOf gives each node its tile or -1, and pairs[a] has the
	// choices for every tile from the sources in tile a.
	tileOf []int32
	pairs  []candidates
}

type tile struct {
	nodes   []int32
	minima  []int32
	offsets []kernel.Tile
	spread  int32
}

// candidates holds, for each tile, the hubs that may win and a bound below their sums.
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

// distance counts all that is beyond the horizon as just beyond it, which keeps
// the distances of close nodes close.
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

// selectCandidates fills in the hubs that may win from sources whose distances are from
// floors to floors plus spread. A hub that is the whole slack behind can at best tie.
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
