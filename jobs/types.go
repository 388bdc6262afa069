package jobs

// A result's types follow the source's declaration and the published result. The values
// of one run change them only if they do not fit.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

const pinnedKeysNote = "The result's keys keep their published type and collation, which are not the source's, because views of yours depend on it. " +
	"Joins with the source may be slow or miss a spelling. To mend that, drop those views, run the job, and create them again."

// settleTypes gives a problem the types that its result must have. It changes only
// copies, because later jobs may share the edges.
func (r *run) settleTypes(ctx context.Context, sink storage.Sink, problem spec.Problem) (spec.Problem, error) {
	var published *storage.PublishedTypes
	if keeper, ok := sink.(storage.TypeKeeper); ok {
		var err error
		published, err = keeper.PublishedTypes(ctx, r.job.Name, problem.Keys())
		// A dry run goes on without the types, and reports the obstacle with its plan.
		if err != nil && (!r.job.DryRun || !errors.Is(err, fault.ErrInput)) {
			return problem, err
		}
	}
	problem.Edges = new(*problem.Edges)
	wantReals := problem.Edges.Fractional || problem.Edges.Reals != nil
	if published != nil {
		if lengths, known := publishedLengths(r.kind.Shape, published); known {
			wantReals = lengths == storage.RealColumn
		}
		if published.Keys != nil && (published.Pinned || r.valuesDecide(problem, *published.Keys)) {
			if published.Pinned && (published.Keys.Collation != problem.Keys().Type.Collation || !r.valuesDecide(problem, *published.Keys)) {
				r.summary.Notes = append(r.summary.Notes, pinnedKeysNote)
			}
			problem = withKeyType(problem, *published.Keys)
		}
	}
	edges := problem.Edges
	edges.Ints, edges.Reals = withNumberType(edges.Ints, edges.Reals, wantReals, edges)
	settleEdgeColumns(edges, published)
	keepTimeType(edges, r.kind.Shape, published)
	return problem, nil
}

// settleEdgeColumns does for the sums and the edges' keys what settleTypes does for the
// lengths and the nodes' keys. published may be nil.
func settleEdgeColumns(edges *load.Edges, published *storage.PublishedTypes) {
	published = cmp.Or(published, &storage.PublishedTypes{})
	edges.Sums = slices.Clone(edges.Sums)
	for i := range edges.Sums {
		sum := &edges.Sums[i]
		wantReals := sum.Fractional || sum.Reals != nil
		if stored, known := published.Numbers[sum.Name]; known {
			wantReals = stored == storage.RealColumn
		}
		sum.Ints, sum.Reals = withNumberType(sum.Ints, sum.Reals, wantReals, edges)
	}
	keys, kept := edges.EdgeKeys, published.EdgeKeys
	// Keys that look like integers are text only if they are declared so, and then the result follows.
	if keys != nil && kept != nil && (published.Pinned || keys.Type.Kind == storage.IntKey || keys.Len() == 0) {
		if converted, fits := keys.As(*kept); fits {
			edges.EdgeKeys = converted
		}
	}
}

// keepTimeType keeps the type of the columns of edges' times, on a night when real numbers
// are all whole, or when there are no timestamps to tell their kind by.
func keepTimeType(edges *load.Edges, shape storage.Shape, published *storage.PublishedTypes) {
	at := slices.IndexFunc(shape.Columns, func(c storage.Column) bool { return c.IsEdgeTime })
	if at < 0 || edges.Times == nil || published == nil {
		return
	}
	times, stored := *edges.Times, published.Numbers[shape.Columns[at].Name]
	if stored == storage.RealColumn {
		times.Fractional = true
	} else if stored.IsTime() && len(times.Ticks) == 0 {
		times.Clock, times.Zoned = true, stored == storage.TimeColumn
	}
	edges.Times = &times
}

// publishedLengths returns the type of a published result's lengths.
func publishedLengths(shape storage.Shape, published *storage.PublishedTypes) (lengths storage.ColumnType, known bool) {
	for _, column := range shape.Columns {
		if stored, found := published.Numbers[column.Name]; found && column.IsLength && column.Role == storage.ValueRole {
			return stored, true
		}
	}
	return lengths, false
}

// valuesDecide reports whether the keys may have another type than the published one
// merely because of their values. Otherwise the source's declaration has changed, and
// the result follows it.
func (r *run) valuesDecide(problem spec.Problem, published storage.KeyType) bool {
	keys := problem.Keys()
	if keys.Len() > 0 && keys.Type.Kind == storage.TextKey && published.Kind != storage.TextKey {
		return false // Keys that look like integers are text only if they are declared so.
	}
	// A list can bring keys that widen the declared type.
	return keys.Type.Postgres == "" || problem.Question != nil || r.job.Nodes != ""
}

// withKeyType keeps the nodes' numbers. The sink has found that the type holds the keys.
func withKeyType(problem spec.Problem, t storage.KeyType) spec.Problem {
	problem.Edges.Keys, _ = problem.Edges.Keys.As(t)
	if problem.Question != nil {
		problem.Question = new(*problem.Question)
		problem.Question.Keys, _ = problem.Question.Keys.As(t)
	}
	return problem
}

// withNumberType converts a column of the edges, which is in one of two lists. Real numbers
// become integers only if they are all whole, and so small that their sum along a path fits.
func withNumberType(ints []int64, reals []float64, wantReals bool, edges *load.Edges) ([]int64, []float64) {
	largest := float64(1<<59) / float64(edges.Keys.Len()+int(edges.Via)+1)
	switch {
	case wantReals && ints != nil:
		return nil, convertAll[float64](ints)
	case !wantReals && reals != nil && !slices.ContainsFunc(reals, func(w float64) bool { return w != math.Trunc(w) || math.Abs(w) > largest }):
		return convertAll[int64](reals), nil
	}
	return ints, reals
}

func convertAll[To, From int64 | float64](numbers []From) []To {
	converted := make([]To, len(numbers))
	for i, number := range numbers {
		converted[i] = To(number)
	}
	return converted
}
