package conformance

import (
	"context"

	"github.com/graphdist/graphdist/internal/storage"
)

// TryEveryCall returns the error of each call that reads a store's format.
func TryEveryCall(ctx context.Context, store storage.Store, result storage.Result) []error {
	_, layoutsErr := store.Layouts(ctx, result)
	_, lockErr := store.Lock(ctx, result.Name)
	_, runsErr := store.Runs(ctx, "", 1)
	_, _, migrateErr := store.Migrate(ctx)
	queryErr := store.Query(ctx, Lookup(result.Name), &Answer{})
	return []error{layoutsErr, lockErr, runsErr, migrateErr, queryErr, store.Drop(ctx, result.Name)}
}
