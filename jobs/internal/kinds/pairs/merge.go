package pairs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// merger puts the rows of a pairs job's shards in the order of one machine.
// Each shard is in that order by itself. But a method solves the list in rounds,
// and divides a round's pairs among shards by the searches that they share, so the
// rows of those shards interleave. A shard is opened only when a row is missing,
// so about one round is held at most.
type merger struct {
	unopened []kind.BatchReader
	// waiting has the open shards, by the source and target of their next row.
	waiting map[[2]int32]*shardCursor
	merged  storage.Rows
}

type shardCursor struct {
	next kind.BatchReader
	rows *storage.Rows
	row  int
}

func (w *workload[W]) Join(ctx context.Context, shards []kind.BatchReader, to kind.BatchWriter) error {
	m := &merger{unopened: shards, waiting: map[[2]int32]*shardCursor{}}
	for _, pairs := range []iter.Seq2[int32, int32]{w.asked.Answerable(), w.asked.Unanswerable()} {
		for source, target := range pairs {
			err := m.take(ctx, [2]int32{source, target})
			if err == nil && m.merged.Count == kind.RowsPerBatch {
				err = m.flush(ctx, to)
			}
			if err != nil {
				return err
			}
		}
	}
	return m.flush(ctx, to)
}

func (m *merger) take(ctx context.Context, pair [2]int32) error {
	for ; m.waiting[pair] == nil; m.unopened = m.unopened[1:] {
		if len(m.unopened) == 0 {
			return fmt.Errorf("%w: no shard has the row of nodes %v", check.ErrBrokenPromise, pair)
		}
		if err := m.queue(ctx, &shardCursor{next: m.unopened[0], rows: &storage.Rows{}}); err != nil {
			return err
		}
	}
	c := m.waiting[pair]
	delete(m.waiting, pair)
	appendRow(&m.merged, c.rows, c.row)
	c.row++
	return m.queue(ctx, c)
}

// queue files a shard under its next row, if it has one.
func (m *merger) queue(ctx context.Context, c *shardCursor) error {
	for c.row == c.rows.Count {
		batch, err := c.next(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		c.rows, _ = batch.(*storage.Rows)
		c.row = 0
	}
	m.waiting[[2]int32{c.rows.Vectors[0].Nodes[c.row], c.rows.Vectors[1].Nodes[c.row]}] = c
	return nil
}

func (m *merger) flush(ctx context.Context, to kind.BatchWriter) error {
	rows := m.merged
	if m.merged = (storage.Rows{}); rows.Count == 0 {
		return nil
	}
	return to.Write(ctx, &rows)
}

func appendRow(to, from *storage.Rows, row int) {
	if to.Vectors == nil {
		to.Vectors = make([]storage.Vector, len(from.Vectors))
	}
	for i := range from.Vectors {
		v, w := &to.Vectors[i], &from.Vectors[i]
		v.Nodes, v.Ints, v.Reals = appendCell(v.Nodes, w.Nodes, row), appendCell(v.Ints, w.Ints, row), appendCell(v.Reals, w.Reals, row)
		v.Texts, v.Paths, v.Nulls = appendCell(v.Texts, w.Texts, row), appendCell(v.Paths, w.Paths, row), append(v.Nulls, w.IsNull(row))
	}
	to.Count++
}

// appendCell passes over the members that a vector does not use.
func appendCell[T any](to, from []T, row int) []T {
	if from == nil {
		return to
	}
	return append(to, from[row])
}
