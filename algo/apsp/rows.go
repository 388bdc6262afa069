package apsp

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/kernel"
)

// batchPairs is the number of pairs at which a batch of rows is passed on.
const batchPairs = 1 << 15

func (r *Rows[W]) add(source, target int32, distance W) {
	r.Sources = append(r.Sources, source)
	r.Targets = append(r.Targets, target)
	r.Distances = append(r.Distances, distance)
}

func (r *Rows[W]) clear() {
	r.Sources, r.Targets, r.Distances = r.Sources[:0], r.Targets[:0], r.Distances[:0]
}

// rowLister turns blocks into batches of rows.
type rowLister[W graph.Length] struct {
	rows Rows[W]
	emit func(*Rows[W]) error
}

func (l *rowLister[W]) add(ctx context.Context, block *Block) error {
	rowBytes := block.Targets * block.Width
	for i := range block.Sources {
		source, row := block.FirstSource+int32(i), block.Cells[i*rowBytes:][:rowBytes]
		switch block.Width {
		case 1:
			listRow[uint8, uint8](&l.rows, source, block.FirstTarget, row)
		case 2:
			listRow[uint16, uint16](&l.rows, source, block.FirstTarget, row)
		case 4:
			listRow[uint32, uint32](&l.rows, source, block.FirstTarget, row)
		default:
			listRow[int64, W](&l.rows, source, block.FirstTarget, row)
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if len(l.rows.Sources) < batchPairs {
			continue
		}
		if err := l.flush(); err != nil {
			return err
		}
	}
	return nil
}

func (l *rowLister[W]) flush() error {
	if len(l.rows.Sources) == 0 {
		return nil
	}
	defer l.rows.clear()
	return l.emit(&l.rows)
}

// listRow reads each cell as Bits to see whether it holds a distance, and as T for its value.
func listRow[Bits uint8 | uint16 | uint32 | int64, T kernel.Cell, W graph.Length](rows *Rows[W], source, firstTarget int32, row []byte) {
	distances := kernel.View[T](row)
	for i, bits := range kernel.View[Bits](row) {
		if target := firstTarget + int32(i); ^bits != 0 && target != source {
			rows.add(source, target, W(distances[i]))
		}
	}
}
