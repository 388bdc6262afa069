package postgres

import (
	"context"
	"errors"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/inverted"
	"github.com/graphdist/graphdist/internal/storage/packed"
)

// Layouts returns costs that were measured by the section "Writing" of bench/postgres.
func (s *store) Layouts(ctx context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	p, err := s.prepare(ctx, result)
	if err = pgclient.Classify(ctx, err); errors.Is(err, fault.ErrInput) {
		return (&preparedResult{Result: result}).costs(), err
	} else if err != nil {
		return nil, err
	}
	costs := p.costs()
	for i := range costs {
		costs[i].Default = costs[i].Layout == p.old.securedLayout()
	}
	return costs, nil
}

func (p *preparedResult) costs() []storage.LayoutCost {
	result := p.Result
	key := keyBytes(result.Keys, p.key)
	costs := []storage.LayoutCost{rowsCost(result.Columns, key)}
	if !result.Matrix {
		return costs
	}
	// A node has a row in a table, and an entry in the index on its key.
	nodeBytes := 52 + 2*key
	costs[0].BytesPerNode, costs[0].SecondsPerNode = nodeBytes, 1e-6
	cells := storage.LayoutCost{
		Layout:       storage.PackedLayout,
		BytesPerItem: 1.1, SecondsPerItem: 9e-9,
		BytesPerNode: nodeBytes + 80, SecondsPerNode: 3e-6,
	}
	if p.HasRealDistances() {
		cells.BytesPerItem, cells.SecondsPerItem = 1.2, 12e-9
	}
	if result.Lists != nil {
		// An entry in the index by target is small, because equal keys are stored once.
		costs[0].BytesPerItem += 7
		costs[0].SecondsPerItem *= 1.4
		cells.Buffers = packed.NewRectangle(result.Lists).Memory()
	}
	return append(costs, cells, p.labelsCost(nodeBytes))
}

// labelsCost takes a hub as 2 bytes, and a distance as 1 by hops and 3 by whole weights.
func (p *preparedResult) labelsCost(nodeBytes float64) storage.LayoutCost {
	const listBytes = 24
	cost := storage.LayoutCost{
		Layout:       storage.LabelsLayout,
		BytesPerItem: 3.2, SecondsPerItem: 50e-9,
		BytesPerNode: nodeBytes + listBytes, SecondsPerNode: 1.3e-6,
	}
	switch {
	case p.HasRealDistances():
		cost.BytesPerItem, cost.SecondsPerItem = 10.8, 150e-9
		cost.BytesPerNode += arrayHeadBytes
	case p.Weighted:
		cost.BytesPerItem, cost.SecondsPerItem = 5.3, 60e-9
	}
	if p.HasTwoLabels() {
		cost.BytesPerNode += listBytes
	}
	if p.IndexNearest {
		p.addInvertedCost(&cost)
	}
	return cost
}

// addInvertedCost takes half of two labels' entries as a target's.
func (p *preparedResult) addInvertedCost(cost *storage.LayoutCost) {
	const chunkBytes, idBytes = 110, 22
	share, distance, held := 1.0, 1.0, 4.0
	switch {
	case p.HasRealDistances():
		distance, held = 8, 12
	case p.Weighted:
		distance, held = 1.7, 6
	}
	if p.HasTwoLabels() {
		share = 0.5
	}
	cost.BytesPerItem += share * 1.05 * (float64(cellWidth(int64(p.Keys.Len()))) + distance + 1.0*chunkBytes/chunkEntries)
	cost.SecondsPerItem += share * 100e-9
	cost.BytesPerNode += idBytes + chunkBytes/4 // Few hubs have a list, except on roads.
	cost.SecondsPerNode += 1.5e-6
	cost.Buffers, cost.HeldPerItem = inverted.PassBytes, share*held
}

func rowsCost(columns []storage.Column, key float64) storage.LayoutCost {
	const rowOverhead, usualPathNodes = 28 + 12, 8
	size := float64(rowOverhead)
	for _, column := range columns {
		switch column.Type {
		case storage.NodeColumn:
			size += 2 * key // It is in the index too.
		case storage.PathColumn, storage.EdgesColumn:
			size += 24 + usualPathNodes*key
		default:
			size += 8
		}
	}
	return storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: size, SecondsPerItem: 18e-9 * size}
}
