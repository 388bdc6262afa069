package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/graphdist/graphdist/internal/storage"
)

// plan is a result that has been checked against the database.
type preparedResult struct {
	storage.Result
	view view
	old  oldTables
	// edgeKey is the zero value unless the result lists edges.
	key, edgeKey sqlType
	fields       []field
	// userTables also get the result's values.
	userTables []userTable
}

// prepare checks for everything that would stop a result from being published, and
// chooses its SQL types. It writes nothing.
func (s *store) prepare(ctx context.Context, result storage.Result) (*preparedResult, error) {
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
	p := &preparedResult{Result: result}
	if p.view, err = findViewAnywhere(ctx, db, name); err != nil {
		return nil, err
	}
	if p.key, err = chooseKeyType(ctx, db, result.Keys); err != nil {
		return nil, err
	}
	if result.EdgeKeys != nil {
		if p.edgeKey, err = chooseEdgeKeyType(ctx, db, result.EdgeKeys); err != nil {
			return nil, err
		}
	}
	p.fields = fieldsOf(result.Columns, p.key, p.edgeKey)
	if err := p.view.checkPublishable(ctx, db, p.fields); err != nil {
		return nil, err
	}
	if p.old, err = findOldTables(ctx, db, p.view); err != nil {
		return nil, err
	}
	if err := p.old.checkLayout(p.view, result.Layout); err != nil {
		return nil, err
	}
	if result.WriteColumn == "" {
		return p, nil
	}
	return p, transact(ctx, db, func(tx pgx.Tx) (err error) {
		if err = execute(ctx, tx, searchResultsLast); err == nil {
			err = p.findUserTables(ctx, tx)
		}
		return err
	})
}
