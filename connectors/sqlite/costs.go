package sqlite

import (
	"context"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/packed"
)

// Layouts returns costs that were measured by BenchmarkWrite.
func (s *store) Layouts(ctx context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	var published storage.Layout
	err := s.read(ctx, func(s *store) error {
		old, err := s.checkPublishable(ctx, result)
		if old != nil && old.job == result.Job {
			published = old.layout
		}
		return err
	})
	if err != nil {
		return nil, s.file.explain(err)
	}
	key, memory := keyBytes(result.Keys), int64(s.buffers)
	costs := []storage.LayoutCost{rowsCost(result.Columns, key, memory)}
	if !result.Matrix {
		return costs, nil
	}
	cells := storage.LayoutCost{
		Layout: storage.PackedLayout, Buffers: memory,
		BytesPerItem: 1.04, SecondsPerItem: 8e-9,
		BytesPerNode: 40 + 2*key, SecondsPerNode: 5e-6,
	}
	labels := storage.LayoutCost{
		Layout: storage.LabelsLayout, Buffers: memory,
		BytesPerItem: 13, SecondsPerItem: 1.2e-6,
		BytesPerNode: 15 + 2*key, SecondsPerNode: 2e-6,
	}
	switch {
	case result.HasRealDistances():
		labels.BytesPerItem = 20
	case result.Weighted:
		labels.BytesPerItem = 15
	}
	if result.IndexNearest { // The index repeats the entries of the labels that nodes have as targets.
		factor := 2.0
		if result.HasTwoLabels() {
			factor = 1.5
		}
		labels.BytesPerItem *= factor
		labels.SecondsPerItem *= factor
	}
	costs[0].BytesPerNode, costs[0].SecondsPerNode = 4+key, 1e-6
	if result.Lists != nil {
		costs[0].BytesPerItem += targetEntryBytes(result.Keys)
		costs[0].SecondsPerItem *= 1.5
		cells.Buffers += packed.NewRectangle(result.Lists).Memory()
	}
	return storage.MarkPublished(append(costs, cells, labels), published), nil
}

func rowsCost(columns []storage.Column, key float64, memory int64) storage.LayoutCost {
	rows := storage.LayoutCost{Layout: storage.RowsLayout, Buffers: memory, BytesPerItem: 4, SecondsPerItem: 1e-6}
	for _, column := range columns {
		rows.SecondsPerItem += 0.3e-6
		switch column.Type {
		case storage.NodeColumn:
			rows.BytesPerItem += key
		case storage.IntColumn:
			rows.BytesPerItem += 3
		case storage.RealColumn:
			rows.BytesPerItem += 9
		case storage.TextColumn:
			if rows.BytesPerItem += 4; column.IsKey() {
				rows.BytesPerItem += 16
			}
		case storage.TimeColumn, storage.LocalTimeColumn:
			rows.BytesPerItem += 28
		case storage.PathColumn, storage.EdgesColumn:
			rows.BytesPerItem += typicalPathNodes * (key + 2)
		}
	}
	return rows
}

// targetEntryBytes is the size of a row's entry in the index by target.
func targetEntryBytes(keys *storage.Keys) float64 { return 4 + 2*keyBytes(keys) }

// typicalPathNodes is a guess at the number of nodes on a stored path.
const typicalPathNodes = 8

// keyBytes returns the mean size of a stored key.
func keyBytes(keys *storage.Keys) float64 {
	if keys == nil || keys.Len() == 0 {
		return 4
	}
	total := keys.Len()
	for _, key := range keys.Texts {
		total += len(key)
	}
	for _, key := range keys.Ints {
		total++
		for rest := max(key, ^key) >> 7; rest > 0; rest >>= 8 {
			total++
		}
	}
	return float64(total) / float64(keys.Len())
}
