package pairs

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
)

// Method is one way to answer a [Query].
type Method[W graph.Length] struct {
	algo.Info
	// suits, if set, returns an error for a job that the method cannot serve.
	suits    func(*job[W]) error
	estimate func(context.Context, *job[W]) (algo.Cost, error)
	prepare  func(context.Context, *job[W]) (solver[W], error)
	// byRounds is set if a shard of this method must consist of whole rounds.
	byRounds bool
	// sumsByShortcuts is set if the method follows no path to find its sums. Its ties must then
	// not depend on the size of a round.
	sumsByShortcuts bool
	tuning          tuning
}

// tuning lets tests reach, on small graphs, the branches that large ones take.
// A zero field leaves the choice to the method.
type tuning struct {
	roundSize int
	// pivotShare is the share of each level's nodes that are pivots of the next.
	pivotShare float64
	// transitNodes is the number of nodes in a hierarchy's distance table.
	transitNodes int
	// hubDegree is the least degree of a hub.
	hubDegree int
}

// Methods returns every method, the exact ones first.
func Methods[W graph.Length]() []Method[W] {
	methods := []Method[W]{bidirectional[W](), hierarchy[W](), hubLabels[W]()}
	for _, m := range []Method[W]{thorupZwick[W](), bunchMeet[W](), spannerMethod[W](), emulator[W](), agarwal[W](), balls[W]()} {
		m.Splits, m.Preprocesses, m.byRounds = true, true, true
		methods = append(methods, m)
	}
	return methods
}

// Estimate predicts the cost of [Method.Run] from a few seeded probes. The
// error matches [algo.ErrUnsuitable] if the method cannot serve the query.
//
// It leaves what it learns about the graph in [algo.Options.Prepared], if that
// is set, for later estimates and for the run.
func (m Method[W]) Estimate(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (algo.Cost, error) {
	j, err := m.admit(g, q, opts)
	if err != nil || q.Len() == 0 {
		return algo.Cost{}, err
	}
	if err := q.validate(g.Nodes()); err != nil {
		return algo.Cost{}, err
	}
	if err := j.probePaths(ctx); err != nil {
		return algo.Cost{}, err
	}
	cost, err := m.estimate(ctx, j)
	if err != nil {
		return algo.Cost{}, err
	}
	return j.withOverhead(cost), nil
}

// Run answers the query, and passes the answers to emit in batches, in the query's
// order. A cross is ordered by source and then by target. A batch is valid only during
// the call. Run uses what the estimates have left in [algo.Options.Prepared], and
// empties it before the first batch.
//
// Pairs that share a search always go to the same shard. So a shard answers about as
// many pairs as its range holds, but not necessarily those in the range.
func (m Method[W]) Run(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options, emit func(*Answers[W]) error) error {
	j, err := m.admit(g, q, opts)
	if err != nil || q.Len() == 0 {
		prepared.Clear(opts.Prepared)
		return err
	}
	s, err := algo.Keep(j.opts.Shard, m.Name, func() (*session[W], error) { return m.newSession(ctx, j) })
	if err != nil {
		return err
	}
	prepared.Clear(j.opts.Prepared) // the session holds all that the run still needs
	return s.answer(ctx, j.opts, emit)
}

// Grain returns the least number of pairs that is worth a shard of its own.
//
// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
func (m Method[W]) Grain(opts algo.Options) int64 {
	if m.byRounds {
		return pairsPerRoundOf[W](opts)
	}
	return 1
}

func (m Method[W]) admit(g *graph.Graph[W], q Query, opts algo.Options) (*job[W], error) {
	promise, err := m.Admit(algo.ShapeOf(g), opts.Tolerance)
	if err != nil {
		return nil, err
	}
	if !m.Splits {
		opts.Shard = nil
	}
	if opts.Prepared == nil {
		// One estimate may need the same fact twice, so it gets a set of its own.
		opts.Prepared = &algo.Prepared{}
	}
	j := &job[W]{graph: g, query: q, opts: opts, promise: promise, limit: algo.Limit[W](opts), tuning: m.tuning}
	if j.prepareForSums(m.sumsByShortcuts); m.suits != nil {
		return j, m.suits(j)
	}
	return j, nil
}
