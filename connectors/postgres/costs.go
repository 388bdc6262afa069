package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

// plan is a result that has been checked against the database.
type plan struct {
	storage.Result
	view   view
	key    sqlType
	fields []field
	// column is nil unless the result also goes into a table of the user's.
	column *userColumn
}

func (p *plan) mainField() field { return p.fields[p.Index(storage.ValueRole)] }

// prepare finds, without writing, all that would stop a result from being published.
func (s *store) prepare(ctx context.Context, result storage.Result) (*plan, error) {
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
func (s *store) Layouts(ctx context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	p, err := s.prepare(ctx, result)
	if err != nil {
		return nil, pgclient.Classify(ctx, err)
	}
	key := keyBytes(result.Keys, p.key)
	offers := []storage.LayoutCost{rowsOffer(result.Columns, key)}
	if !result.Matrix {
		return offers, nil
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
	return append(offers, packed, labels), nil
}

func rowsOffer(columns []storage.Column, key float64) storage.LayoutCost {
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
