package capacity

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// Steps holds one step at each index. A pair's steps follow each other by
// rising distance. A pair that no path joins has none, nor has a node with itself.
type Steps[W graph.Length] struct {
	Sources, Targets []int32
	// Capacities holds each path's least capacity. It is nil for a network
	// without capacities, and Legs then holds each path's longest edge.
	Capacities []float64
	Legs       []W
	Distances  []W
	// Paths is nil unless [algo.Options.Paths] is set.
	Paths [][]int32
}

// Method is one way to find the steps. Get it from [MethodNamed] or [Methods].
type Method[W graph.Length] struct {
	algo.Info
	estimate func(context.Context, *job[W]) (algo.Cost, int64, error)
	run      func(context.Context, *job[W], func(*Steps[W]) error) error
}

// Methods lists the methods, the exact ones first.
func Methods[W graph.Length]() []Method[W] {
	return []Method[W]{pareto[W](), perLimit[W](), products[W]()}
}

// Estimate predicts the cost of [Method.Run] and the number of its steps.
func (m Method[W]) Estimate(ctx context.Context, net *Network[W], q Query, opts algo.Options) (cost algo.Cost, rows int64, err error) {
	j, err := m.newJob(net, q, opts)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	return m.estimate(ctx, j)
}

// Run passes the steps of the pairs in q to emit, one batch at a time and in an
// order that depends on the query alone: by source and then target, or the
// other way round if the query has fewer targets than sources. A batch is valid
// only during the call, and holds all the steps of its pairs.
func (m Method[W]) Run(ctx context.Context, net *Network[W], q Query, opts algo.Options, emit func(*Steps[W]) error) error {
	j, err := m.newJob(net, q, opts)
	if err != nil {
		return err
	}
	return m.run(ctx, j, emit)
}

// job is a query that a method has accepted, with all that is needed to answer it.
type job[W graph.Length] struct {
	rootedQuery
	// whole is the query before it was cut to the shard.
	whole   rootedQuery
	network *Network[W]
	// arcs are the network's arcs in the direction of the searches, away from the
	// roots.
	arcs    *adjacency[W]
	promise algo.Tolerance
	opts    algo.Options
}

func (m Method[W]) newJob(net *Network[W], q Query, opts algo.Options) (*job[W], error) {
	promise, err := m.Admit(net.Shape(), opts.Tolerance)
	if err != nil {
		return nil, err
	}
	rooted, err := algo.Keep(opts.Shard, m.Name, func() (rootedQuery, error) { return newRootedQuery(q, net.Nodes()) })
	if err != nil {
		return nil, err
	}
	j := &job[W]{rootedQuery: rooted, whole: rooted, network: net, arcs: net.forward, promise: promise, opts: opts}
	if m.Splits && opts.Shard != nil {
		j.restrict(opts.Shard.First, opts.Shard.End)
	}
	if rooted.backward {
		j.arcs = net.backward()
	}
	return j, nil
}

// workers returns the number of threads that have roots to search from.
func (j *job[W]) workers() int64 { return int64(max(min(j.opts.Workers(), len(j.roots)), 1)) }

// bytesPerWorker returns each worker's share of the memory limit.
func (j *job[W]) bytesPerWorker() int64 {
	if j.opts.MaxMemory <= 0 {
		return math.MaxInt64
	}
	return j.opts.MaxMemory / j.workers()
}
