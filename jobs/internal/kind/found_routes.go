package kind

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

// FoundRoutes is [Routes] for a job whose methods find the sums themselves, as [algo.Sums]
// asks. It checks a sample of the rows, whose paths it has the methods return.
type FoundRoutes[W graph.Length] struct {
	*Routes
	// check is nil if there are no columns.
	check *check.Routes[W]
}

// NewFoundRoutes prepares for a result of about so many rows.
func NewFoundRoutes[W graph.Length](in Input[W], g *graph.Graph[W], rows int64) (FoundRoutes[W], error) {
	routes, err := NewRoutes(in, g, in.Spec.Paths)
	f := FoundRoutes[W]{Routes: routes}
	if err == nil && routes.HasColumns() {
		f.check = check.NewRoutes(in.Edges, in.EdgeColumns, rows, in.Spec.Options())
	}
	return f, err
}

// Bytes returns the memory of the routes and of their check.
func (f FoundRoutes[W]) Bytes() int64 {
	if f.check == nil {
		return 0
	}
	return f.Routes.Bytes() + f.check.Bytes()
}

// HasSums reports whether the result has sums.
func (f FoundRoutes[W]) HasSums() bool { return f.sums != nil }

// Ask adds the sums to a method's options.
func (f FoundRoutes[W]) Ask(opts algo.Options) algo.Options {
	if f.HasSums() {
		opts.Sums = &algo.Sums{Count: len(f.sums), AddArc: f.addArc, WantsPath: f.check.Samples}
	}
	return opts
}

func (r *Routes) addArc(sums []int64, tail, head int32) {
	if arc, found := r.arc(tail, head); found {
		for i := range sums {
			sums[i] += r.sums[i].values[r.edgeOf[arc]]
		}
	}
}

// FoundBatch collects the columns of [FoundRoutes] for a batch of rows.
type FoundBatch[W graph.Length] struct {
	routes  FoundRoutes[W]
	batch   *RouteBatch
	checker *check.Checker[W]
	// sample has the rows to check, and rows their positions.
	sample []check.Route[W]
	rows   []int
}

// NewBatch returns an empty batch, which reports its faults through the checker.
func (f FoundRoutes[W]) NewBatch(checker *check.Checker[W]) *FoundBatch[W] {
	return &FoundBatch[W]{routes: f, batch: f.Routes.NewBatch(), checker: checker}
}

// Add adds a row with the sums that a method found. The route's path must stay as it is until Take.
func (b *FoundBatch[W]) Add(route check.Route[W], sums []int64) {
	if !b.routes.HasColumns() {
		return
	}
	if b.routes.check.Samples(route.First, route.Last) {
		b.sample, b.rows = append(b.sample, route), append(b.rows, len(b.batch.nulls))
	}
	b.batch.addFound(route.Path, sums)
}

// AddNull adds a row that has no path.
func (b *FoundBatch[W]) AddNull() {
	if b.routes.HasColumns() {
		b.batch.AddNull()
	}
}

// Take is [RouteBatch.Take], and checks the sample.
func (b *FoundBatch[W]) Take(out *Output) ([]storage.Vector, error) {
	vectors, sample, rows := b.batch.Take(), b.sample, b.rows
	b.sample, b.rows = nil, nil
	return vectors, out.Check(func() (err error) {
		for i := 0; i < len(sample) && err == nil; i++ {
			err = b.routes.check.Row(b.checker, sample[i], vectors, rows[i])
		}
		return err
	})
}
