package jobs

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/graphdist/graphdist/internal/connectors"
)

// pairsMerger puts the rows of a pairs job's shards in the order of one machine.
// Each shard is in that order, but those of one round interleave. A shard is
// opened only when a row is missing, so about one round is held at most.
type pairsMerger struct {
	unopened []stagedShard
	// waiting has the open shards, by the source and target of their next row.
	waiting map[[2]int32]*shardCursor
	merged  connectors.Rows
}

type shardCursor struct {
	next stagedShard
	rows *connectors.Rows
	row  int
}

func mergePairs(ctx context.Context, asked *question, shards []stagedShard, to batchWriter) error {
	m := &pairsMerger{unopened: shards, waiting: map[[2]int32]*shardCursor{}}
	for _, pairs := range []iter.Seq2[int32, int32]{answerable(asked), asked.unanswerable()} {
		for source, target := range pairs {
			err := m.take(ctx, [2]int32{source, target})
			if err == nil && m.merged.Count == rowsPerBatch {
				err = m.flush(ctx, to)
			}
			if err != nil {
				return err
			}
		}
	}
	return m.flush(ctx, to)
}

// answerable yields the pairs whose nodes are both known.
func answerable(asked *question) iter.Seq2[int32, int32] {
	if !asked.crossed {
		return asked.listed(true)
	}
	return func(yield func(source, target int32) bool) {
		targets := asked.knownOf(asked.targets)
		for _, source := range asked.knownOf(asked.sources) {
			for _, target := range targets {
				if !yield(source, target) {
					return
				}
			}
		}
	}
}

func (m *pairsMerger) take(ctx context.Context, pair [2]int32) error {
	for ; m.waiting[pair] == nil; m.unopened = m.unopened[1:] {
		if len(m.unopened) == 0 {
			return fmt.Errorf("%w: no shard has the row of nodes %v", ErrBrokenPromise, pair)
		}
		if err := m.queue(ctx, &shardCursor{next: m.unopened[0], rows: &connectors.Rows{}}); err != nil {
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
func (m *pairsMerger) queue(ctx context.Context, c *shardCursor) error {
	for c.row == c.rows.Count {
		batch, err := c.next(ctx)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		c.rows, _ = batch.(*connectors.Rows)
		c.row = 0
	}
	m.waiting[[2]int32{c.rows.Vectors[0].Nodes[c.row], c.rows.Vectors[1].Nodes[c.row]}] = c
	return nil
}

func (m *pairsMerger) flush(ctx context.Context, to batchWriter) error {
	rows := m.merged
	if m.merged = (connectors.Rows{}); rows.Count == 0 {
		return nil
	}
	return to.Write(ctx, &rows)
}

func appendRow(to, from *connectors.Rows, row int) {
	if to.Vectors == nil {
		to.Vectors = make([]connectors.Vector, len(from.Vectors))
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
