package neo4j

import (
	"context"
	"errors"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// Times are from bench/neo4j, and sizes from the record store's format.
var (
	relationshipCost = storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: 80, SecondsPerItem: 50e-6}
	propertyCost     = storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: 41, SecondsPerItem: 5e-6}
	packedCost       = storage.LayoutCost{
		Layout: storage.PackedLayout, BytesPerItem: 1.07, SecondsPerItem: 25e-9, BytesPerNode: 105, SecondsPerNode: 25e-6,
	}
	labelsCost = storage.LayoutCost{
		Layout: storage.LabelsLayout, BytesPerItem: 4, SecondsPerItem: 400e-9, BytesPerNode: 82, SecondsPerNode: 25e-6,
	}
)

func layoutCosts(result storage.Result) []storage.LayoutCost {
	switch {
	case result.Matrix && result.Bounded:
		// With a maximum distance, relationships are the default, because Cypher finds
		// nearby nodes best by following them.
		near := relationshipCost
		near.Default = true
		return []storage.LayoutCost{near, packedCost, labelsCost}
	case result.Matrix:
		return []storage.LayoutCost{packedCost, labelsCost}
	case result.Subject() != storage.AboutPair:
		return []storage.LayoutCost{propertyCost}
	}
	return []storage.LayoutCost{relationshipCost}
}

func (s *store) Layouts(ctx context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	costs := layoutCosts(result)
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
			if _, err = d.checkOwnership(ctx, tx); errors.Is(err, fault.ErrInput) {
				_, err = d.checkOwnership(ctx, tx)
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
	return costs, nil
}
