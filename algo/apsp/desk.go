package apsp

import (
	"context"
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

// desk is where one worker turns a task's sheets into blocks.
type desk[W graph.Length] struct {
	sheet   sheet
	blocks  []Block
	tally   algo.Tally[W]
	counter counter[W]
}

func (d *desk[W]) clear() { d.sheet.used, d.blocks, d.tally = 0, d.blocks[:0], algo.Tally[W]{} }

// component is a range of the whole graph's nodes.
type component struct{ first, end int32 }

// write has fill compute the rows from first up to end, counted within c, and
// adds the finished block to the desk, unless fill postpones it.
func (d *desk[W]) write(ctx context.Context, fill filler, c component, first, end int32, cutoff W) error {
	block := Block{FirstSource: c.first + first, FirstTarget: c.first, Sources: int(end - first), Targets: int(c.end - c.first)}
	d.sheet.size, d.sheet.later = block.Sources*block.Targets, nil
	if err := fill(ctx, first, end, &d.sheet); err != nil || d.sheet.later != nil {
		return err
	}
	switch d.sheet.width {
	case 1:
		finish[uint8](d, &block, cutoff)
	case 2:
		finish[uint16](d, &block, cutoff)
	case 4:
		finish[uint32](d, &block, cutoff)
	default:
		finish[W](d, &block, cutoff)
	}
	d.blocks = append(d.blocks, block)
	return nil
}

// catchUp writes what was postponed, if anything, and calls written after each block.
func (d *desk[W]) catchUp(ctx context.Context, c component, cutoff W, written func() error) error {
	later := d.sheet.later
	for i := 1; later != nil && i < len(later.bounds); i++ {
		if err := d.write(ctx, later.fill, c, later.bounds[i-1], later.bounds[i], cutoff); err != nil {
			return err
		}
		if err := written(); err != nil {
			return err
		}
	}
	return nil
}

// finish drops the cells beyond cutoff, tallies the rest, and gives the block
// its cells at their final width.
func finish[T kernel.Cell, W graph.Length](d *desk[W], block *Block, cutoff W) {
	cells, none := kernel.View[T](d.sheet.cells), kernel.None[T]()
	if cutoff < W(none) && !d.sheet.withinCutoff {
		kernel.Clip(cells, T(cutoff))
	}
	var own algo.Tally[W]
	if d.sheet.counts != nil {
		addCounts(&own, d.sheet.counts)
	} else {
		setOwnCells(cells, block, none)
		count(&d.counter, &own, cells)
		setOwnCells(cells, block, 0)
	}
	d.tally.Merge(&own)

	block.Width = cellWidth(own.Max)
	if graph.IsReal[W]() {
		block.Width = 8
	}
	if block.Width > d.sheet.width { // hops in a graph of real lengths
		d.sheet.used += wordsIn(len(d.sheet.cells))
	}
	block.Cells = d.sheet.reserve(len(cells) * block.Width)
	d.sheet.used += wordsIn(len(block.Cells))
	switch block.Width {
	case 8:
		encodeWide[W](block.Cells, cells)
	case d.sheet.width:
	case 1:
		kernel.Narrow(block.Cells, cells)
	case 2:
		kernel.Narrow(kernel.View[uint16](block.Cells), cells)
	default:
		kernel.Narrow(kernel.View[uint32](block.Cells), cells)
	}
}

func setOwnCells[T kernel.Cell](cells []T, block *Block, value T) {
	own := int(block.FirstSource - block.FirstTarget)
	for row := range block.Sources {
		cells[row*block.Targets+own+row] = value
	}
}

// encodeWide may work in place if T is W.
func encodeWide[W graph.Length, T kernel.Cell](to []byte, from []T) {
	lengths, bits, none := kernel.View[W](to), kernel.View[int64](to), kernel.None[T]()
	for i, cell := range from {
		if cell >= none {
			bits[i] = -1
		} else {
			lengths[i] = W(cell)
		}
	}
}

func makeLittleEndian(block *Block) {
	if cpu.IsBigEndian {
		for cell := range slices.Chunk(block.Cells, block.Width) {
			slices.Reverse(cell)
		}
	}
}
