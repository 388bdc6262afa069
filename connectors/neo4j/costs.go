package neo4j

import (
	"context"
	"errors"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// Times are from bench/neo4j, and sizes from the record store's format.
var (
	relationshipCost = storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: 80, SecondsPerItem: 50e-6}
	propertyCost     = storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: 41, SecondsPerItem: 5e-6}
	rowNodeCost      = storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: 250, SecondsPerItem: 50e-6}
	packedCost       = storage.LayoutCost{
		Layout: storage.PackedLayout, BytesPerItem: 1.07, SecondsPerItem: 25e-9, BytesPerNode: 105, SecondsPerNode: 25e-6,
	}
	labelsCost = storage.LayoutCost{
		Layout: storage.LabelsLayout, BytesPerItem: 4, SecondsPerItem: 400e-9, BytesPerNode: 82, SecondsPerNode: 25e-6,
	}
)

func layoutCosts(result storage.Result) []storage.LayoutCost {
	labelsCost := labelsCost
	if result.Directed && result.Symmetric {
		// Queries on a directed graph read two labels, so each entry is stored twice.
		labelsCost.BytesPerItem, labelsCost.SecondsPerItem = 2*labelsCost.BytesPerItem, 2*labelsCost.SecondsPerItem
	}
	switch {
	case result.Matrix && result.Bounded:
		// With a maximum distance, relationships are the default, because Cypher finds
		// nearby nodes best by following them.
		near := relationshipCost
		near.Default = true
		return []storage.LayoutCost{near, packedCost, labelsCost}
	case result.Lists != nil:
		return []storage.LayoutCost{relationshipCost, packedCost, labelsCost}
	case result.Matrix:
		return []storage.LayoutCost{packedCost, labelsCost}
	case result.HasIDs():
		return []storage.LayoutCost{rowNodeCost}
	case result.Subject() != storage.AboutPair:
		// The figures are for a row of up to three values.
		cost, times := propertyCost, max(1, float64(len(result.Columns)-result.KeyColumns())/3)
		cost.BytesPerItem, cost.SecondsPerItem = cost.BytesPerItem*times, cost.SecondsPerItem*times
		return []storage.LayoutCost{cost}
	}
	return []storage.LayoutCost{relationshipCost}
}

func (s *store) Layouts(ctx context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	if err := s.quoteLabels(ctx, &result); err != nil {
		return nil, err
	}
	costs := layoutCosts(result)
	var old *resultNode
	err := s.transactRead(ctx, func(tx *transaction) error {
		for _, cost := range costs {
			result.Layout = cost.Layout
			d, err := define(result)
			if err != nil {
				return err
			}
			if err := d.checkNodes(ctx, tx, result.Keys); err != nil {
				return err
			}
			// The name is not locked here. Its first run may commit between the two
			// reads of checkOwnership, and its values would then look like the user's.
			// A second check sees that run's definition.
			if old, err = d.checkOwnership(ctx, tx); errors.Is(err, fault.ErrInput) {
				old, err = d.checkOwnership(ctx, tx)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	// Each layout has its own Cypher, so the published one stays, whatever it costs now.
	if old != nil && old.job == result.Job && slices.ContainsFunc(costs, func(c storage.LayoutCost) bool { return c.Layout == old.layout }) {
		for i := range costs {
			costs[i].Published = costs[i].Layout == old.layout
			costs[i].Default = costs[i].Published
		}
	}
	return costs, nil
}
