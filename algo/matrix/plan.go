package matrix

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/contraction"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
)

// technique is a kind of search, which can start at either list.
type technique[W graph.Length] struct {
	// forecast predicts searches from so many roots to so many others.
	forecast func(t *task[W], mean probed, roots, others int) work
	prepare  func(context.Context, *plan[W]) (solver[W], error)
}

// work describes the searches of a technique.
type work struct {
	// setup is the cost of preparing, and seconds that of all searches.
	setup   algo.Cost
	seconds float64
	// batch is the number of roots that a searcher takes at once, and scratch its memory.
	batch   int
	scratch int64
	// dense is the form of its tables.
	dense bool
}

// task is a query whose lists are filled in. Its Sources are cut to the shard, and start at
// the position first of the whole query's.
type task[W graph.Length] struct {
	Query
	whole Query
	first int
	g     *graph.Graph[W]
	opts  algo.Options
	limit W
	// hierarchy is set only for the method that builds one.
	hierarchy contraction.Forecast
}

func newTask[W graph.Length](g *graph.Graph[W], q Query, opts algo.Options) (t *task[W], err error) {
	if q.Sources, q.Targets, err = nodelist.OrAll(g.Nodes(), q.Sources, q.Targets); err != nil {
		return nil, err
	}
	if opts.Prepared == nil {
		opts.Prepared = &algo.Prepared{}
	}
	first, end := opts.Shard.Clip(0, int64(len(q.Sources)))
	return &task[W]{Query: Query{q.Sources[first:end], q.Targets}, whole: q, first: int(first), g: g, opts: opts, limit: algo.Limit[W](opts)}, nil
}

// searched returns the graph in which searches from a list find its distances.
func (t *task[W]) searched(fromTargets bool) *graph.Graph[W] {
	if fromTargets {
		return t.g.Reverse()
	}
	return t.g
}

// plan is a technique and the list that it starts at.
type plan[W graph.Length] struct {
	*task[W]
	technique[W]
	work
	fromTargets bool
	// Searches from the targets hold up to budget bytes, which should do for sourcesPerPass.
	budget         int64
	sourcesPerPass int

	cost algo.Cost
	// setupShare is the part of the progress that preparing stands for.
	setupShare float64
}

const (
	// mostHeld bounds the memory of the tables that wait to be transposed.
	mostHeld = 512 << 20
	// These are the times to tally and hand on a distance, and to transpose one.
	secondsPerValue, secondsPerTransposed = 3e-9, 6e-9
)

func (m Method[W]) plan(ctx context.Context, g *graph.Graph[W], q Query, opts algo.Options) (*plan[W], error) {
	if _, err := m.Admit(algo.ShapeOf(g), opts.Tolerance); err != nil {
		return nil, err
	}
	t, err := newTask(g, q, opts)
	if err != nil || len(t.whole.Sources) == 0 || len(t.Targets) == 0 {
		return &plan[W]{task: t}, err
	}
	if m.study != nil {
		if err := m.study(ctx, t); err != nil {
			return nil, err
		}
	}
	budget := int64(mostHeld)
	if opts.MaxMemory > 0 {
		budget = min(budget, opts.MaxMemory/4)
	}
	if !graph.IsReal[W]() {
		return t.cheapest(m.techniques, len(t.Sources), budget), nil
	}
	// The last bits of a real sum may depend on its direction, so neither the shard nor the
	// machine has a say in that.
	best := t.cheapest(m.techniques, len(t.whole.Sources), mostHeld)
	return t.newPlan(best.technique, best.fromTargets, len(t.Sources), budget), nil
}

func (t *task[W]) cheapest(techniques []technique[W], sources int, budget int64) (best *plan[W]) {
	sides := []bool{false}
	// Far more searches are cheaper only in odd directed graphs, and seldom worth a probe.
	if len(t.Targets) < sources || t.g.Directed() && len(t.Targets) < 4*sources {
		sides = append(sides, true)
	}
	for _, technique := range techniques {
		for _, fromTargets := range sides {
			if p := t.newPlan(technique, fromTargets, sources, budget); best == nil || p.cost.Seconds(1) < best.cost.Seconds(1) {
				best = p
			}
		}
	}
	return best
}

func (t *task[W]) newPlan(technique technique[W], fromTargets bool, sources int, budget int64) *plan[W] {
	p := &plan[W]{task: t, technique: technique, fromTargets: fromTargets, budget: budget}
	mean, targets := t.probe(fromTargets), len(t.Targets)
	sources = max(sources, 1)
	roots, others := sources, targets
	if fromTargets {
		roots, others = targets, sources
	}
	p.work = technique.forecast(t, mean, roots, others)
	// values is how many the tables have, and perPair their bytes for each pair of the lists.
	values, perPair := float64(sources)*float64(targets), float64(widthOf(W(min(2*mean.longest, float64(t.limit)))))
	if !p.dense {
		values, perPair = values*mean.density, entryBytes*mean.density
	}
	var held float64
	if fromTargets {
		perSource := perPair * float64(targets)
		if !p.dense {
			perSource *= 2
		}
		// A margin keeps a forecast that is a little low from costing half a pass.
		passes := math.Ceil(min(1.25*perSource*float64(sources)/float64(max(budget, 1)), float64(sources)))
		others = int(math.Ceil(float64(sources) / max(passes, 1)))
		p.sourcesPerPass, p.work = others, technique.forecast(t, mean, roots, others)
		p.seconds = max(passes, 1)*p.seconds + secondsPerTransposed*values
		held = (perSource+8)*float64(others) + float64(16*min(transposedAtOnce(targets), others)*targets*t.opts.Workers())
	}
	p.cost = p.setup
	p.cost.Parallel += p.seconds + secondsPerValue*values
	p.setupShare = p.setup.Seconds(1) / p.cost.Seconds(1)
	// A table that grows leaves as much garbage. The output has a row in each of its forms.
	perWorker := p.scratch + int64(2*perPair*float64(min(p.batch, roots))*float64(others))
	workers := min(t.opts.Workers(), (roots+p.batch-1)/p.batch)
	p.cost.Memory += int64(workers)*perWorker + int64(held) + 4*int64(t.g.Nodes()) + 32*int64(targets)
	return p
}
