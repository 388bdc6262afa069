// Package pairs finds the distances of listed pairs of nodes, exactly or within
// a promised error.
//
// Pick one of [Methods], ask [Method.Estimate] what it would cost, and call
// [Method.Run]. Whether a pair is connected is exact under every method.
package pairs

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Pair asks for the distance from Source to Target.
type Pair struct {
	Source, Target int32
}

// otherEnd returns the end of the pair that is not the given one.
func (p Pair) otherEnd(end int32) int32 { return p.Source ^ p.Target ^ end }

// Query holds either a list of pairs, or two lists of nodes to cross.
type Query struct {
	Pairs            []Pair
	Sources, Targets []int32
}

// Len returns the number of pairs asked.
func (q Query) Len() int64 {
	return int64(len(q.Pairs)) + int64(len(q.Sources))*int64(len(q.Targets))
}

func (q Query) isCross() bool { return len(q.Pairs) == 0 }

func (q Query) at(i int64) Pair {
	if !q.isCross() {
		return q.Pairs[i]
	}
	width := int64(len(q.Targets))
	return Pair{q.Sources[i/width], q.Targets[i%width]}
}

// span yields the pairs from one place up to another.
func (q Query) span(first, end int64) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for i := first; i < end; i++ {
			if !yield(q.at(i)) {
				return
			}
		}
	}
}

func (q Query) validate(nodes int) error {
	if len(q.Pairs) > 0 && len(q.Sources)+len(q.Targets) > 0 {
		return fmt.Errorf("the query has %d pairs and also nodes to cross; give one or the other", len(q.Pairs))
	}
	var highest uint32 // a negative node reads as a very high one
	for _, pair := range q.Pairs {
		highest = max(highest, uint32(pair.Source), uint32(pair.Target))
	}
	for _, list := range [][]int32{q.Sources, q.Targets} {
		for _, node := range list {
			highest = max(highest, uint32(node))
		}
	}
	if highest >= uint32(nodes) {
		return fmt.Errorf("the query names node %d, outside the graph's %d nodes", int32(highest), nodes)
	}
	return nil
}

// Status says whether a pair has a distance.
type Status uint8

// The values of [Status].
const (
	// OK means that the pair has a distance.
	OK Status = iota
	// Unreachable means that no path leads from the source to the target.
	Unreachable
	// TooFar means that there are paths, and all exceed [algo.Options.MaxDistance].
	TooFar
)

// Answers is a run of consecutive pairs of a query, with what was found for each.
type Answers[W graph.Length] struct {
	Pairs    []Pair
	Statuses []Status
	// Distances is infinite unless the status is [OK].
	Distances []W
	// LowerBounds never exceeds the true distance, and is infinite for [Unreachable].
	LowerBounds []W
	// Paths is nil unless [algo.Options.Paths] is set. Each pair that is [OK]
	// then has a path of the stated length, in which no node repeats.
	Paths [][]int32
}

// Method is one way to answer a [Query].
type Method[W graph.Length] struct {
	algo.Info
	// suits, if set, refuses the jobs that the method cannot serve.
	suits    func(*job[W]) error
	estimate func(context.Context, *job[W]) (algo.Cost, error)
	prepare  func(context.Context, *job[W]) (solver[W], error)
	// byRounds is set if the method's work can be cut only between rounds.
	byRounds bool
	tuning   tuning
	survey   *survey
}

// tuning lets tests reach, on small graphs, the branches that large ones take.
// A zero field leaves the choice to the method.
type tuning struct {
	roundSize int
	// pivotShare is the share of each level's nodes that are pivots of the next.
	pivotShare float64
	// summit is the number of nodes in a hierarchy's table.
	summit int
	// hubDegree is the least degree of a hub.
	hubDegree int
}

// Methods returns every method, the exact ones first. Those of one call pass on
// to each other what their estimates learn of a graph, until one of them runs.
func Methods[W graph.Length]() []Method[W] {
	methods := []Method[W]{bidirectional[W](), hierarchy[W](), hubLabels[W]()}
	for _, m := range []Method[W]{thorupZwick[W](), bunchMeet[W](), spannerMeet[W](), emulator[W](), agarwal[W](), balls[W]()} {
		m.Splits, m.Preprocesses, m.byRounds = true, true, true
		methods = append(methods, m)
	}
	common := &survey{}
	for i := range methods {
		methods[i].survey = common
	}
	return methods
}

// Estimate predicts the cost of [Method.Run] from a few seeded probes. The
// error matches [algo.ErrUnsuitable] if the method cannot serve the query.
func (m Method[W]) Estimate(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (algo.Cost, error) {
	j, err := m.admit(g, q, opts)
	if err != nil || q.Len() == 0 {
		return algo.Cost{}, err
	}
	if err := q.validate(g.Nodes()); err != nil {
		return algo.Cost{}, err
	}
	cost, err := m.estimate(ctx, j)
	if err != nil {
		return algo.Cost{}, err
	}
	return j.withOverhead(cost), nil
}

// Run answers the query and hands the answers to emit in the query's order: a
// cross goes by source, then target. They are valid during the call only.
//
// Pairs that share a search stay in one shard, so a shard has about as many
// pairs as its range, but not those of the range.
func (m Method[W]) Run(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options, emit func(*Answers[W]) error) error {
	j, err := m.admit(g, q, opts)
	if err != nil || q.Len() == 0 {
		return err
	}
	s, err := algo.Keep(j.opts.Shard, m.Name, func() (*session[W], error) { return m.newSession(ctx, j) })
	if err != nil {
		return err
	}
	return s.answer(ctx, j.opts, emit)
}

// Grain returns the least number of pairs that is worth a shard of its own.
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
	j := &job[W]{
		graph: g, query: q, opts: opts, promise: promise, limit: algo.Limit[W](opts),
		tuning: m.tuning, survey: cmp.Or(m.survey, &survey{}),
	}
	if m.suits != nil {
		return j, m.suits(j)
	}
	return j, nil
}
