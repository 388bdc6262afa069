package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/connectors"
)

// plan is a result that has been checked against the database.
type plan struct {
	connectors.Result
	view   view
	key    sqlType
	fields []field
	// column is nil unless the result also goes into a table of the user's.
	column *userColumn
}

// prepare finds, without writing, all that would stop a result from being published.
func (s *store) prepare(ctx context.Context, result connectors.Result) (*plan, error) {
	name, err := parseResultName(result.Name)
	if err != nil {
		return nil, err
	}
	db, err := s.pool.Acquire(ctx)
	if err != nil {
		return nil, err
	}
	defer db.Release()
	if err := checkWritable(ctx, db); err != nil {
		return nil, err
	}
	if err := checkKeys(result.Keys); err != nil {
		return nil, err
	}
	p := &plan{Result: result}
	if p.view, err = findViewAnywhere(ctx, db, name); err != nil {
		return nil, err
	}
	if p.key, err = chooseKeyType(ctx, db, result.Keys); err != nil {
		return nil, err
	}
	p.fields = fieldsOf(result.Columns, p.key)
	if err := p.view.admit(ctx, db, p.fields); err != nil {
		return nil, err
	}
	if result.WriteColumn == "" {
		return p, nil
	}
	return p, transact(ctx, db, func(tx pgx.Tx) (err error) {
		if err = execute(ctx, tx, searchResultsLast); err == nil {
			p.column, err = findUserColumn(ctx, tx, p)
		}
		return err
	})
}

// Offers gives prices measured by the section "Writing" of bench/postgres.
func (s *store) Offers(ctx context.Context, result connectors.Result) ([]connectors.Offer, error) {
	p, err := s.prepare(ctx, result)
	if err != nil {
		return nil, classify(ctx, err)
	}
	key := keyBytes(result.Keys, p.key)
	offers := []connectors.Offer{rowsOffer(result.Columns, key)}
	if result.Job != connectors.APSP {
		return offers, nil
	}
	// A node has a row in a table, and an entry in the index on its key.
	nodeBytes := 52 + 2*key
	packed := connectors.Offer{
		Layout:       connectors.PackedLayout,
		BytesPerItem: 1.1, SecondsPerItem: 9e-9,
		BytesPerNode: nodeBytes + 80, SecondsPerNode: 3e-6,
	}
	labels := connectors.Offer{
		Layout:       connectors.LabelsLayout,
		BytesPerItem: 6.3, SecondsPerItem: 120e-9,
		BytesPerNode: nodeBytes + 44, SecondsPerNode: 1.3e-6,
	}
	if p.HasRealDistances() {
		packed.BytesPerItem, packed.SecondsPerItem = 1.2, 12e-9
		labels.BytesPerItem, labels.SecondsPerItem = 12.6, 200e-9
	}
	return append(offers, packed, labels), nil
}

func rowsOffer(columns []connectors.Column, key float64) connectors.Offer {
	const rowOverhead, usualPathNodes = 28 + 12, 8
	size := float64(rowOverhead)
	for _, column := range columns {
		switch column.Type {
		case connectors.NodeColumn:
			size += 2 * key // It is in the index too.
		case connectors.PathColumn:
			size += 24 + usualPathNodes*key
		default:
			size += 8
		}
	}
	return connectors.Offer{Layout: connectors.RowsLayout, BytesPerItem: size, SecondsPerItem: 18e-9 * size}
}
