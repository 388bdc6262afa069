package kind

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/progress"
)

// Output is where a strategy puts its result, and what it learns about it. It takes
// scaled lengths and whole paths, and passes on what readers are to see.
type Output struct {
	To BatchWriter
	// Promise is what the method keeps.
	Promise algo.Tolerance
	// MaxItems is as many items as fit the job's limit on the result's size, and
	// TooLarge is the error for passing it. See [storage.LayoutCost] for items.
	MaxItems int64
	TooLarge error
	// Budget says how far the check goes.
	Budget check.Budget

	// Stats is for the strategy to fill in.
	Stats Stats
	// CheckSeconds is the time spent in [Output.Check].
	CheckSeconds float64

	items     int64
	view      view
	crossings crossings
}

// Write passes on a batch of the given number of items. It may overwrite the lengths of
// a matrix or of labels.
func (o *Output) Write(ctx context.Context, batch storage.Batch, items int) error {
	if o.items += int64(items); o.items > o.MaxItems {
		return o.TooLarge
	}
	return o.To.Write(ctx, o.view.unscaled(batch))
}

// WriteRows passes on rows, with a vector for each column.
func (o *Output) WriteRows(ctx context.Context, count int, vectors ...storage.Vector) error {
	if count == 0 {
		return nil
	}
	if err := o.crossings.refuse(vectors); err != nil {
		return err
	}
	vectors = o.view.withoutVia(vectors)
	items := count
	for _, vector := range vectors {
		keys := 0
		for _, list := range vector.Paths {
			keys += len(list)
		}
		items += int(ItemsOf(int64(count), int64(keys))) - count
	}
	return o.Write(ctx, &storage.Rows{Count: count, Vectors: vectors}, items)
}

// ItemsOf returns how many items stand for rows whose lists hold so many keys together. The cost
// of a row covers a list of the usual length, and each further such list takes about as much room as a row.
func ItemsOf(rows, keys int64) int64 {
	const usualList = 8
	return rows + max(keys-usualList*rows, 0)/usualList
}

// Check runs a step of the check, and counts its time as such.
func (o *Output) Check(step func() error) error {
	defer progress.Time(&o.CheckSeconds)()
	return step()
}

// NewChecker returns a checker of the output's promise, whose findings go into its statistics.
func NewChecker[W graph.Length](out *Output, opts algo.Options, keys *storage.Keys) *check.Checker[W] {
	checker := check.New[W](out.Promise, out.Budget, opts, keys)
	out.Stats.Check = &checker.Seen
	return checker
}
