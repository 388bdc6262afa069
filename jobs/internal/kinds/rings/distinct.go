package rings

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// distinct holds the ids and the lengths of the rings that have been written.
type distinct[W graph.Length] struct {
	ids     map[string]struct{}
	lengths []W
}

// add reports whether a ring is new.
func (d *distinct[W]) add(id string, length W) bool {
	if _, known := d.ids[id]; known {
		return false
	}
	if d.ids == nil {
		d.ids = map[string]struct{}{}
	}
	d.ids[id], d.lengths = struct{}{}, append(d.lengths, length)
	return true
}

// summarize fills in the statistics that are about rings.
func (d *distinct[W]) summarize(stats *kind.Stats) error {
	var tally algo.Tally[W]
	tally.AddAll(d.lengths)
	stats.Rows = new(tally.Count)
	return kind.Summarize(stats, &tally)
}

// JoinDistinct writes each ring from the first shard that has it.
func (w *workload[W]) JoinDistinct(ctx context.Context, shards []kind.BatchReader, to kind.BatchWriter, whole *kind.Stats) error {
	filter := &firstOnly[W]{to: to, scale: w.scale}
	if err := kind.Concatenate(ctx, shards, filter); err != nil {
		return err
	}
	return filter.seen.summarize(whole)
}

// firstOnly passes on the rows whose ids it has not seen.
type firstOnly[W graph.Length] struct {
	to    kind.BatchWriter
	scale kind.Scale
	seen  distinct[W]
}

func (f *firstOnly[W]) Write(ctx context.Context, batch storage.Batch) error {
	rows := batch.(*storage.Rows)
	var kept []int32
	for row, id := range rows.Vectors[idColumn].Texts {
		if f.seen.add(id, f.scaledLength(&rows.Vectors[lengthColumn], row)) {
			kept = append(kept, int32(row))
		}
	}
	if kept == nil {
		return nil
	}
	return f.to.Write(ctx, rows.Select(kept))
}

// scaledLength undoes the division that a length has had on its way out of a shard.
func (f *firstOnly[W]) scaledLength(lengths *storage.Vector, row int) W {
	switch {
	case !graph.IsReal[W]():
		return W(lengths.Ints[row])
	case f.scale == 0:
		return W(lengths.Reals[row])
	}
	return W(math.Round(f.scale.Up(lengths.Reals[row])))
}
