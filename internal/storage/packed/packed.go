// Package packed cuts a distance matrix into the chunks that the SQL stores
// keep, one to a table row. A target's distance from a source is the cell at
// the target's slot in the row of that source and the target's chunk.
package packed

import (
	"bytes"
	"iter"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// ChunkCells is the most cells in a chunk. At a byte a cell, eight table rows
// fill a Postgres page.
const ChunkCells = 976

// Grid gives every node a chunk and a slot. Each component has chunks of its
// own, so no row is stored for two nodes of different components.
type Grid struct {
	// Component i has the nodes from bounds[i] and the chunks from firstChunks[i].
	bounds, firstChunks []int32
}

// NewGrid returns the grid for the given [storage.Result.Components].
func NewGrid(components []int32) *Grid {
	firstChunks := make([]int32, len(components))
	for i := 1; i < len(components); i++ {
		size := int(components[i] - components[i-1])
		firstChunks[i] = firstChunks[i-1] + int32((size+ChunkCells-1)/ChunkCells)
	}
	return &Grid{bounds: components, firstChunks: firstChunks}
}

// Locate returns a node's chunk and its slot there, both counted from 0.
func (g *Grid) Locate(node int32) (chunk, slot int32) {
	next, _ := slices.BinarySearch(g.bounds, node+1)
	offset := node - g.bounds[next-1]
	return g.firstChunks[next-1] + offset/ChunkCells, offset % ChunkCells
}

// Chunk holds the distances from one source to the nodes of one chunk.
type Chunk struct {
	Source, Number int32
	// Width and Cells are as in [storage.Matrix], whose memory Cells shares.
	Width int
	Cells []byte
}

// Chunks yields a matrix's chunks by source and then by number. It leaves out
// those that hold no distance to another node.
func (g *Grid) Chunks(m *storage.Matrix) iter.Seq[Chunk] {
	return func(yield func(Chunk) bool) {
		if m.Sources == 0 {
			return
		}
		first, _ := g.Locate(m.FirstTarget)
		for i := range m.Sources {
			chunk := Chunk{Source: m.FirstSource + int32(i), Number: first, Width: m.Width}
			ownSlot := int(chunk.Source - m.FirstTarget)
			for chunk.Cells = range slices.Chunk(m.Row(i), ChunkCells*m.Width) {
				if chunk.hasDistance(ownSlot) && !yield(chunk) {
					return
				}
				chunk.Number++
				ownSlot -= ChunkCells
			}
		}
	}
}

// hasDistance reports whether any cell holds a distance, not counting the source's
// own. ownSlot is that cell's position, which may lie outside the chunk.
func (c Chunk) hasDistance(ownSlot int) bool {
	own := ownSlot * c.Width
	if own < 0 || own >= len(c.Cells) {
		return !isBlank(c.Cells)
	}
	return !isBlank(c.Cells[:own]) || !isBlank(c.Cells[own+c.Width:])
}

// blank is the largest possible chunk that holds no distance.
var blank = bytes.Repeat([]byte{0xFF}, 8*ChunkCells)

func isBlank(cells []byte) bool { return bytes.HasPrefix(blank, cells) }
