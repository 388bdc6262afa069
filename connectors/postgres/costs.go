package postgres

import (
	"context"

	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

// Layouts returns costs that were measured by the section "Writing" of bench/postgres.
func (s *store) Layouts(ctx context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	p, err := s.prepare(ctx, result)
	if err != nil {
		return nil, pgclient.Classify(ctx, err)
	}
	key := keyBytes(result.Keys, p.key)
	costs := []storage.LayoutCost{rowsCost(result.Columns, key)}
	if !result.Matrix {
		return costs, nil
	}
	// A node has a row in a table, and an entry in the index on its key.
	nodeBytes := 52 + 2*key
	packed := storage.LayoutCost{
		Layout:       storage.PackedLayout,
		BytesPerItem: 1.1, SecondsPerItem: 9e-9,
		BytesPerNode: nodeBytes + 80, SecondsPerNode: 3e-6,
	}
	labels := storage.LayoutCost{
		Layout:       storage.LabelsLayout,
		BytesPerItem: 6.3, SecondsPerItem: 120e-9,
		BytesPerNode: nodeBytes + 44, SecondsPerNode: 1.3e-6,
	}
	if p.HasRealDistances() {
		packed.BytesPerItem, packed.SecondsPerItem = 1.2, 12e-9
		labels.BytesPerItem, labels.SecondsPerItem = 12.6, 200e-9
	}
	return append(costs, packed, labels), nil
}

func rowsCost(columns []storage.Column, key float64) storage.LayoutCost {
	const rowOverhead, usualPathNodes = 28 + 12, 8
	size := float64(rowOverhead)
	for _, column := range columns {
		switch column.Type {
		case storage.NodeColumn:
			size += 2 * key // It is in the index too.
		case storage.PathColumn:
			size += 24 + usualPathNodes*key
		default:
			size += 8
		}
	}
	return storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: size, SecondsPerItem: 18e-9 * size}
}
