package neo4j

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/graphdist/graphdist/internal/storage"
)

// stableRead checks stable_from for graphdist's own lookups. It holds rows back until it
// has seen that the result did not change while they were read.
type stableRead struct {
	store  *store
	result *resultNode
	into   storage.RowWriter
	held   [][]any
	// holdsName is set if nobody else can change the result.
	holdsName bool
	// hasDelivered is set once the lookup can no longer start again.
	hasDelivered bool
}

var errResultChanged = errors.New("the result was replaced while it was read, so these rows are only a part of it; ask again")

func (r *stableRead) add(ctx context.Context, row []any) error {
	for i, value := range row {
		row[i] = withTimeAsText(value)
	}
	if r.held = append(r.held, row); len(r.held) < maxListLength {
		return nil
	}
	return r.flush(ctx)
}

func (r *stableRead) flush(ctx context.Context) error {
	if err := r.check(ctx); err != nil {
		return err
	}
	if !r.hasDelivered {
		r.hasDelivered = true
		if err := r.into.Columns(r.result.columns); err != nil {
			return err
		}
	}
	for _, row := range r.held {
		if err := r.into.Row(row); err != nil {
			return err
		}
	}
	r.held = r.held[:0]
	return nil
}

// check also compares the run, for a store of format 1, which has no stable_from.
func (r *stableRead) check(ctx context.Context) error {
	if r.holdsName {
		return nil
	}
	now, err := r.store.readState(ctx, r.result.name)
	if err == nil && (now == nil || !now.whole || now.run != r.result.run || !now.stableFrom.Equal(r.result.stableFrom)) {
		return errResultChanged
	}
	return err
}

// readState returns a result's node, or nil.
func (s *store) readState(ctx context.Context, name string) (result *resultNode, err error) {
	err = s.transactRead(ctx, func(tx *transaction) error {
		result, err = readResultNode(ctx, tx, name)
		return err
	})
	return result, err
}

// awaitStable returns the node of a whole result, after any commit that is under way. The
// holder of the name gets any result at once.
func (s *store) awaitStable(ctx context.Context, name string, holdsName bool) (*resultNode, error) {
	for {
		result, err := s.readState(ctx, name)
		switch {
		case err != nil:
			return nil, err
		case result == nil:
			return nil, s.noSuchResult(name)
		case holdsName:
			return result, nil
		case !result.whole:
			return nil, fmt.Errorf("the result %q is only partly published; if no run of it is under way, run it again", name)
		case !result.stableFrom.After(result.readAt):
			return result, nil
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(lockPollInterval):
		}
	}
}
