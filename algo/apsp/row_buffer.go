package apsp

import "github.com/graphdist/graphdist/algo/internal/kernel"

// rowBuffer hands out the memory in which a solver writes one batch of rows.
type rowBuffer struct {
	// size is the number of cells in the batch.
	size int
	// words is the memory at hand, of which the first used belong to earlier batches.
	words []int64
	used  int
	// width and cells describe what the solver took last.
	width int
	cells []byte
	// withinCutoff may be set by a solver that wrote nothing beyond the cutoff.
	withinCutoff bool
	// counts may then be set to the number of pairs at each distance, if the
	// cells are bytes. One piece of a batch may count the pairs of another.
	counts []int64
	// deferred may be set by a solver that has taken no cells.
	deferred *deferredRows
}

// deferredRows writes a batch in pieces, when its turn has come to be passed on.
// That suits rows that are quick to write: they never leave the cache.
type deferredRows struct {
	bounds []int32
	fill   filler
}

// takeCells returns the cells of a batch, row after row. They hold rubbish, and the
// solver sets each to a distance or to [kernel.None]. T is W, or an unsigned
// type if the distances are whole. A solver may start again with another T.
func takeCells[T kernel.Cell](b *rowBuffer) []T {
	b.width, b.withinCutoff, b.counts = kernel.Size[T](), false, nil
	b.cells = b.reserve(b.size * b.width)
	return kernel.View[T](b.cells)
}

func (b *rowBuffer) reserve(bytes int) []byte {
	if words := wordsIn(bytes); b.used+words > len(b.words) {
		b.words, b.used = kernel.Allocate[int64](max(words, 2*b.used)), 0 // earlier batches keep the old memory
	}
	return kernel.View[byte](b.words[b.used:])[:bytes]
}

func wordsIn(bytes int) int { return (bytes + 7) / 8 }
