package capacity

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/internal/kernel"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// dominanceSquare is the exact product of Duan and Ren's Theorem 4.5. A joined walk
// has the level of its first half or that of its second. It finds the first kind
// directly, and the second kind in the same way on the transposed matrix.
func dominanceSquare(ctx context.Context, a *scaled, blockSize, workers int) ([][]witness, error) {
	found, turned := make([][]witness, a.size), make([][]witness, a.size)
	// turnedRows holds the true row of each witness in turned.
	turnedRows := make([][]int32, a.size)
	err := newDominance(a, blockSize).run(ctx, workers, func(first, second *item) {
		found[first.row] = append(found[first.row], witness{first.origin, second.origin})
	})
	if err != nil {
		return nil, err
	}
	err = newDominance(a.transpose(), blockSize).run(ctx, workers, func(second, first *item) {
		turned[second.row] = append(turned[second.row], witness{first.origin, second.origin})
		turnedRows[second.row] = append(turnedRows[second.row], first.column)
	})
	for column, rows := range turnedRows {
		for i, row := range rows {
			found[row] = append(found[row], turned[column][i])
		}
	}
	return found, err
}

// dominance finds the steps of a square whose level is that of their first half.
//
// It takes the items in parts, by rising level. Row balancing (§4.1) cuts a
// part's rows into short blocks. The dominance product of the blocks with the
// matrix says which blocks hold a new step for which column, and only those are
// searched. Column balancing turns most of that product into a distance product
// (Lemma 4.4).
//
// Unlike the paper, it keeps one dense copy of the matrix up to date with the
// rising level, so the wider parts need no distance product of their own.
type dominance struct {
	*scaled
	blockSize int
	// rising holds all the items, by level.
	rising []item
	// current holds each cell's shortest item so far, and pending the other
	// items of each row, by level.
	current []uint32
	pending [][]item
	// shortest holds each cell's shortest step so far.
	shortest []uint32
}

// columnBlock is a run of consecutive items in column k of a part.
type columnBlock struct {
	// usable is row k of the matrix at the block's lowest level. Every item of the
	// block can be continued with it. conditional lists the items of row k at the
	// block's higher levels, so an item must check their levels first.
	usable      []uint32
	conditional []item
}

func newDominance(a *scaled, blockSize int) *dominance {
	d := &dominance{scaled: a, blockSize: blockSize, rising: a.byLevel(), pending: make([][]item, a.size)}
	for _, it := range d.rising {
		d.pending[it.row] = append(d.pending[it.row], it)
	}
	d.current = slices.Repeat([]uint32{kernel.None[uint32]()}, a.size*a.size)
	d.shortest = slices.Clone(d.current)
	return d
}

// run calls report with the two halves of each step. Calls for different rows may be
// concurrent, but calls for the same row are not.
func (d *dominance) run(ctx context.Context, workers int, report func(first, second *item)) error {
	// Balancing leaves at most one short block for each row or column, and as many full ones.
	usable := make([]uint32, 2*d.size*d.size)
	rows, columns := make([][]int32, d.size), make([][]int32, d.size)
	for part := range slices.Chunk(d.rising, d.size*d.blockSize) {
		for i := range d.size {
			rows[i], columns[i] = rows[i][:0], columns[i][:0]
		}
		for position, it := range part {
			rows[it.row] = append(rows[it.row], int32(position))
			columns[it.column] = append(columns[it.column], int32(position))
		}
		blockOf := d.balanceColumns(part, columns, usable)
		err := parallel.Each(ctx, workers, d.size, func() func(int) error {
			least := make([]uint32, d.size)
			return func(row int) error {
				for block := range slices.Chunk(rows[row], d.blockSize) {
					multiply(least, part, block, blockOf)
					d.searchBlock(row, least, part, block, report)
				}
				return nil
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// balanceColumns returns the column block of each item of a part.
func (d *dominance) balanceColumns(part []item, columns [][]int32, usable []uint32) []*columnBlock {
	blockOf := make([]*columnBlock, len(part))
	for k, column := range columns {
		current := d.current[k*d.size:][:d.size]
		for positions := range slices.Chunk(column, d.blockSize) {
			lowest, highest := part[positions[0]].level, part[positions[len(positions)-1]].level
			pending := d.pending[k]
			for ; len(pending) > 0 && pending[0].level <= lowest; pending = pending[1:] {
				current[pending[0].column] = pending[0].length
			}
			d.pending[k] = pending
			conditional := 0
			for conditional < len(pending) && pending[conditional].level <= highest {
				conditional++
			}
			block := &columnBlock{usable[:copy(usable, current)], pending[:conditional]}
			usable = usable[d.size:]
			for _, position := range positions {
				blockOf[position] = block
			}
		}
	}
	return blockOf
}

// multiply sets least to one row block's row of the dominance product.
func multiply(least []uint32, part []item, block []int32, blockOf []*columnBlock) {
	kernel.Fill(least, kernel.None[uint32]())
	for _, position := range block {
		first, onward := part[position], blockOf[position]
		kernel.Relax(least, onward.usable, first.length)
		for _, second := range onward.conditional {
			if second.level > first.level {
				break
			}
			least[second.column] = min(least[second.column], first.length+second.length)
		}
	}
}

// searchBlock searches a row block for its new steps, in the columns where least shows
// that it has one.
func (d *dominance) searchBlock(row int, least []uint32, part []item, block []int32, report func(first, second *item)) {
	shortest := d.shortest[row*d.size:][:d.size]
	for column, goal := range least {
		for i := 0; goal < shortest[column]; i++ {
			first := &part[block[i]]
			if second := d.at(first.column, int32(column), first.level); second != nil && first.length+second.length < shortest[column] {
				shortest[column] = first.length + second.length
				report(first, second)
			}
		}
	}
}
