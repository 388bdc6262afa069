package conformance

import (
	"context"

	"github.com/graphdist/graphdist/internal/storage"
)

// TryEveryCall returns the error of each call that reads a store's format.
func TryEveryCall(ctx context.Context, store storage.Store, result storage.Result) []error {
	_, offered := store.Layouts(ctx, result)
	_, claimed := store.Lock(ctx, result.Name)
	_, listed := store.Runs(ctx, "", 1)
	_, _, migrated := store.Migrate(ctx)
	queried := store.Query(ctx, Lookup(result.Name), &Answer{})
	return []error{offered, claimed, listed, migrated, queried, store.Drop(ctx, result.Name)}
}
