package conformance

import (
	"context"

	"github.com/graphdist/graphdist/internal/connectors"
)

// TryEveryCall returns the error of each call that reads a store's format.
func TryEveryCall(ctx context.Context, store connectors.Store, result connectors.Result) []error {
	_, offered := store.Offers(ctx, result)
	_, claimed := store.Claim(ctx, result.Name)
	_, listed := store.Runs(ctx, "", 1)
	_, _, migrated := store.Migrate(ctx)
	queried := store.Query(ctx, connectors.Lookup{Name: result.Name}, &Answer{})
	return []error{offered, claimed, listed, migrated, queried, store.Drop(ctx, result.Name)}
}
