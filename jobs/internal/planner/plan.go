// Package planner chooses the cheapest strategy that keeps a job's tolerance and
// fits its limits. It takes values and returns a [Plan], and changes nothing.
package planner

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/memory"
)

// Request is all that the planner goes by.
type Request struct {
	Work *kind.Loaded
	// Layouts are those that the destination can hold.
	Layouts       []storage.LayoutCost
	Machine       Machine
	MaxResultSize config.Bytes
	// Explain has every strategy estimated, also those that cannot win.
	Explain bool
	// CheckValues is the least number of values to check, or 0 for the default.
	CheckValues int64
}

// Machine is what one process may use.
type Machine struct {
	// Threads is 0 for one on each core.
	Threads   int
	MaxMemory config.Bytes
}

// Choice is the part of a plan that is the same on every machine.
type Choice struct {
	Method string
	Layout storage.Layout
	// Want is the tolerance to run the method with, and Promise what it then keeps.
	Want    *algo.Tolerance
	Promise algo.Tolerance
	// MaxItems is as many items as fit MaxResultSize.
	MaxItems      int64
	MaxResultSize config.Bytes
	Check         check.Budget
}

// Plan says how to produce a result on this machine.
type Plan struct {
	Choice
	// Seconds is the forecast time to compute and write, Memory the process's peak, and Bytes
	// the size of the stored result.
	Seconds       float64
	Memory, Bytes int64
	Work          *kind.Loaded
	Strategy      kind.Strategy
	// Machine has fewer threads than were asked for if their scratch space would not fit.
	Machine Machine
	// Prepared holds the work of the estimates that the run can use again.
	Prepared *algo.Prepared
	// ParallelSeconds is the work, in seconds of one core, that shards could share.
	ParallelSeconds float64
	// Buffers is the most that the destination holds in this process.
	Buffers int64
	// Budget is the counted work, in seconds of one core, after which another method is the
	// better hope. It is 0 for a plan that must not be stopped.
	Budget float64

	setbacks map[attempt]setback
}

func newPlanner(request Request) *planner {
	return &planner{Request: request, spec: request.Work.Spec, shape: request.Work.Shape(), prepared: &algo.Prepared{}}
}

// Make returns the plan, or an error that says why there is none. The candidates
// are all that it weighed, and come with a refusal too.
func Make(ctx context.Context, request Request) (*Plan, []Candidate, error) {
	return newPlanner(request).plan(ctx)
}

func (p *planner) plan(ctx context.Context) (*Plan, []Candidate, error) {
	if err := p.selectStrategies(); err != nil {
		return nil, nil, p.offerAnotherLayout(ctx, err)
	}
	options, err := p.weigh(ctx)
	if err != nil {
		return nil, nil, err
	}
	chosen := p.choose(options)
	if chosen == nil {
		listed := candidates(options, nil)
		return nil, listed, p.offerAnotherLayout(ctx, p.refuse(ctx, options))
	}
	machine, err := p.fitThreads(ctx, chosen)
	if err != nil {
		return nil, nil, err
	}
	budget := check.BudgetFor(p.CheckValues, p.Work.Graph().Edges, chosen.price-chosen.storagePrice()+chosen.write)
	return &Plan{
		Choice: Choice{chosen.Method.Name, chosen.Layout, chosen.want, chosen.promise, chosen.maxItems, p.MaxResultSize, budget},
		Work:   p.Work, Strategy: chosen.Strategy, Machine: machine, Prepared: p.prepared, ParallelSeconds: chosen.parallel,
		Seconds: chosen.compute + chosen.write, Memory: chosen.memory, Bytes: chosen.bytes,
		Buffers: min(p.costs[chosen.Layout].Buffers, 2*chosen.bytes), Budget: p.budgetOf(chosen, options), setbacks: p.setbacks,
	}, candidates(options, chosen), nil
}

// Adopt returns the plan for a choice that another process has made.
func Adopt(work *kind.Loaded, choice Choice, machine Machine) (*Plan, error) {
	strategies := work.Strategies()
	at := slices.IndexFunc(strategies, func(s kind.Strategy) bool { return s.Method.Name == choice.Method && s.Layout == choice.Layout })
	if at < 0 {
		return nil, fmt.Errorf("%s has no method %s with the layout %s", work.Spec.Kind, choice.Method, choice.Layout)
	}
	return &Plan{Choice: choice, Work: work, Strategy: strategies[at], Machine: machine, Prepared: &algo.Prepared{}}, nil
}

// Options returns the options to run the method with, whose lengths are scaled like the weights.
func (p *Plan) Options() algo.Options { return optionsFor(p.Work, p.Want, p.Machine, p.Prepared) }

func optionsFor(work *kind.Loaded, want *algo.Tolerance, machine Machine, prepared *algo.Prepared) algo.Options {
	opts := work.Spec.Options()
	opts.Tolerance, opts.Threads, opts.Prepared = want, machine.Threads, prepared
	opts.MaxMemory = max(int64(machine.MaxMemory)-memory.Base-work.Resident(), 1)
	return work.Scale.Options(opts)
}

// Describe returns the result as a store is told it.
func (p *Plan) Describe(name string) storage.Result {
	result := p.Work.Describe(name)
	result.Layout, result.Stretch, result.Additive = p.Layout, p.Promise.Stretch, p.Promise.Additive
	result.ExactWithin = p.Promise.ExactWithin
	switch {
	case result.Bounded && p.Work.Graph().Real:
		result.Cutoff = cutoff[float64](p)
	case result.Bounded:
		result.Cutoff = cutoff[int64](p)
	}
	return result
}

// cutoff is the largest estimate that a bounded result shows.
func cutoff[W graph.Length](p *Plan) float64 {
	return float64(algo.UpperBound(p.Promise, algo.Limit[W](p.Work.Spec.Options())))
}
