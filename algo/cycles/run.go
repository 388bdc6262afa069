package cycles

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

// solver gives each node of the core whose shortest cycle is within the run's
// limit an estimate that keeps the run's promise.
type solver[W graph.Length] func(context.Context, *run[W]) error

// tuning replaces the paper's sizes where it is not zero. No promise depends on
// them, and small ones let small graphs reach every branch.
type tuning struct {
	threshold, samples int
}

// settings say what a solver must achieve on a core.
type settings[W graph.Length] struct {
	core    *cyclic.Core[W]
	opts    algo.Options
	tuning  tuning
	promise algo.Tolerance
	limit   W
}

// threshold rounds a degree or a budget.
func (s settings[W]) threshold(size float64) int {
	if s.tuning.threshold > 0 {
		return s.tuning.threshold
	}
	return int(math.Ceil(size))
}

// samples rounds the size of a sample.
func (s settings[W]) samples(size float64) int {
	if s.tuning.samples > 0 {
		return s.tuning.samples
	}
	return int(math.Ceil(size))
}

// longestEstimate returns the most that the promise allows a cycle within the limit.
func (s settings[W]) longestEstimate() W { return algo.UpperBound(s.promise, s.limit) }

func (s settings[W]) random() *rand.Rand { return rand.New(rand.NewPCG(s.opts.Seed, 0x6379636c6573)) }

// run is a solver's task, with the ledger of what is known so far.
type run[W graph.Length] struct {
	settings[W]
	*cycleBounds[W]
	// g is the core as a graph. The exact search does without.
	g *graph.Graph[W]
}

func newRun[W graph.Length](s settings[W]) *run[W] {
	return &run[W]{settings: s, cycleBounds: newCycleBounds(s.core, s.opts)}
}

// solveBy gives a solver its graph, and spares it an empty one.
func (r *run[W]) solveBy(ctx context.Context, solve solver[W]) (err error) {
	if r.core.Nodes() == 0 {
		r.opts.Report(1)
		return nil
	}
	if !r.promise.IsExact() {
		if r.g, err = parallel.Detach(ctx, r.core.Arcs(), r.core.Graph); err != nil {
			return err
		}
	}
	if err := solve(ctx, r); err != nil {
		return err
	}
	if ctx.Err() != nil {
		return context.Cause(ctx) // the solver's last search may have been cut short
	}
	return r.countStored(0)
}

// derive is [parallel.Detach] for a graph that is made from g.
func derive[W graph.Length](ctx context.Context, g *graph.Graph[W], step func() *graph.Graph[W]) (*graph.Graph[W], error) {
	return parallel.Detach(ctx, g.Arcs(), func() (*graph.Graph[W], error) { return step(), nil })
}

// phase returns a run on the same ledger that stands for a share of the progress.
func (r *run[W]) phase(share float64) *run[W] {
	phase := *r
	phase.opts.Progress = func(done float64) { r.opts.Report(share * done) }
	return &phase
}

// withPromise returns a run on the same ledger with another promise and limit.
func (r *run[W]) withPromise(promise algo.Tolerance, limit W) *run[W] {
	phase := *r
	phase.promise, phase.limit = promise, limit
	return &phase
}

// nodesPerTask keeps the handing out of small searches cheap.
const nodesPerTask = 64

// eachNode spreads work on the items 0 to count-1 over the threads, and reports it as the run's
// progress. Work may leave an item half done when ctx ends.
func (r *run[W]) eachNode(ctx context.Context, count int, newWorker func() func(item int) error) error {
	if count == 0 {
		r.opts.Report(1)
	}
	workers := r.opts.Workers()
	size := max(1, min(nodesPerTask, count/(nodesPerTask*workers)))
	return parallel.Ranges(ctx, workers, count, size, func() func(first, end int) error {
		work := newWorker()
		return func(first, end int) error {
			for item := first; item < end; item++ {
				if err := work(item); err != nil {
					return err
				}
				if ctx.Err() != nil {
					return context.Cause(ctx)
				}
			}
			r.opts.Report(float64(end-first) / float64(count))
			return nil
		}
	})
}

// solveSubgraph runs a solver on a subgraph, and takes over the cycles that it finds.
// Node i of the subgraph is nodes[i], or i if nodes is nil.
func (r *run[W]) solveSubgraph(ctx context.Context, subgraph *graph.Graph[W], nodes []int32, solve solver[W]) error {
	core, err := cyclic.NewCore(ctx, subgraph, r.opts.Workers())
	if err != nil {
		return err
	}
	if nodes != nil {
		for node, origin := range core.Origin {
			core.Origin[node] = nodes[origin]
		}
	}
	task := r.settings
	task.core = core
	inner := newRun(task)
	if err := inner.solveBy(ctx, solve); err != nil {
		return err
	}
	for node, origin := range core.Origin {
		if length := inner.upperBounds[node]; length < r.upperBounds[origin] {
			r.record(origin, origin, length, inner.originalWitness(node))
		}
	}
	return nil
}

// originalWitness returns a node's cycle in the numbers of the core's origins.
func (r *run[W]) originalWitness(node int) witness {
	if !r.opts.Paths {
		return nil
	}
	core, cycle := r.core, r.witnesses[node]
	return func() []int32 { return core.Original(cycle()) }
}

// result gives each of the original nodes the best of its copies.
func (r *run[W]) result(nodes int) *Result[W] {
	infinity := graph.Infinity[W]()
	result := &Result[W]{Lengths: slices.Repeat([]W{infinity}, nodes), LowerBounds: slices.Repeat([]W{infinity}, nodes)}
	if r.opts.Paths {
		result.witnesses = make([]witness, nodes)
	}
	longest := r.longestEstimate()
	for node, origin := range r.core.Origin {
		length := r.upperBounds[node]
		lowerBound := min(length, max(r.lowerBounds[r.core.Representative[node]], algo.LowerBound(r.promise, length)))
		// The promise holds for a cycle within the limit, so either test proves a longer one.
		if length > longest || lowerBound > r.limit {
			continue
		}
		result.LowerBounds[origin] = min(result.LowerBounds[origin], lowerBound)
		if length < result.Lengths[origin] {
			result.Lengths[origin] = length
			if r.opts.Paths {
				result.witnesses[origin] = r.originalWitness(node)
			}
		}
	}
	return result
}
