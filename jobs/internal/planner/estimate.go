package planner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/selection"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// planner holds the state of one call of [Make].
type planner struct {
	Request
	spec     spec.Spec
	shape    algo.Shape
	prepared *algo.Prepared

	// costs and strategies are those that the user and the destination allow.
	costs      map[storage.Layout]storage.LayoutCost
	strategies []kind.Strategy
	// leader is the cheapest option so far that is exact and lists its pairs.
	leader *option
	// setbacks holds what earlier attempts at this job have shown.
	setbacks map[attempt]setback
}

func (p *planner) selectStrategies() error {
	layout := storage.Layout(p.spec.Layout)
	var available []string
	for _, cost := range p.Layouts {
		available = append(available, string(cost.Layout))
		if layout == config.Auto && cost.Default {
			layout = cost.Layout
		}
	}
	p.costs = map[storage.Layout]storage.LayoutCost{}
	for _, cost := range p.Layouts {
		if layout == config.Auto || layout == cost.Layout {
			p.costs[cost.Layout] = cost
		}
	}
	if len(p.costs) == 0 {
		return fault.Input("this destination cannot hold the result in the layout %s; use --layout auto or one of %v", layout, available)
	}
	p.strategies = slices.DeleteFunc(p.Work.Strategies(), func(s kind.Strategy) bool {
		_, allowed := p.costs[s.Layout]
		return !allowed || p.spec.Method != config.Auto && p.spec.Method != s.Method.Name
	})
	if len(p.strategies) == 0 {
		return fault.Input("--method %s does not produce the layout %s; use auto for one of the two", p.spec.Method, layout)
	}
	return nil
}

// trialShare is the part of the cheapest forecast that may go to settling doubtful ones.
const trialShare = 0.1

// weigh estimates the strategies, and once more if a trial has taught something.
func (p *planner) weigh(ctx context.Context) ([]*option, error) {
	options, err := p.weighOnce(ctx)
	if err != nil {
		return nil, err
	}
	// Where nothing fits, a trial may yet show that something does.
	probed := slices.DeleteFunc(slices.Clone(options), func(o *option) bool { return o.work == 0 })
	if slices.ContainsFunc(probed, (*option).fits) {
		probed = slices.DeleteFunc(probed, func(o *option) bool { return !o.fits() })
	}
	if len(probed) == 0 {
		return options, nil
	}
	allowance := trialShare * slices.MinFunc(probed, func(a, b *option) int { return cmp.Compare(a.work, b.work) }).work
	learnt, err := stop.Interruptible(ctx, func() (bool, error) { return prepared.Try(ctx, p.prepared, allowance) })
	if err != nil || !learnt {
		return options, err
	}
	return p.weighOnce(ctx)
}

// weighOnce estimates the strategies, in the catalogue's order.
func (p *planner) weighOnce(ctx context.Context) ([]*option, error) {
	var options []*option
	p.leader = nil
	for _, strategy := range p.strategies {
		// A method that the user has named runs only at the tolerance given.
		tolerances := []*algo.Tolerance{p.spec.Tolerance()}
		if p.spec.Method == config.Auto {
			tolerances = selection.Tolerances(strategy.Method, p.shape, tolerances[0])
		}
		for _, tolerance := range tolerances {
			o, err := p.weighStrategy(ctx, strategy, tolerance)
			if err != nil {
				return nil, err
			}
			options = append(options, o)
			if o.fits() && o.lost == "" && o.Rank() == 0 && (p.leader == nil || o.price < p.leader.price) {
				p.leader = o
			}
		}
	}
	return options, nil
}

// cannotWin reports whether the leader costs about as much as merely storing o's
// result, so that probing o's method would be time lost. The leader's own other
// layouts need no further probe, and stay in the running.
func (p *planner) cannotWin(o *option) bool {
	return p.leader != nil && p.leader.Method.Name != o.Method.Name && p.leader.price <= selection.Ceiling(o.storagePrice()) &&
		(p.isPublished(p.leader) || !p.isPublished(o))
}

func (p *planner) weighStrategy(ctx context.Context, strategy kind.Strategy, want *algo.Tolerance) (*option, error) {
	o := &option{Strategy: strategy, want: want}
	err := p.estimate(ctx, o)
	if errors.Is(err, algo.ErrUnsuitable) {
		o.unsuitable, err = err.Error(), nil
	}
	return o, err
}

func (p *planner) estimate(ctx context.Context, o *option) (err error) {
	if o.want, o.promise, err = p.admit(o.Method, o.want); err != nil {
		return err
	}
	sized, err := p.priceKnownSize(ctx, o)
	if err != nil || !o.fits() {
		return err
	}
	if p.cannotWin(o) {
		o.lost = fmt.Sprintf("%s is exact, and leaves little to save", p.leader.Method.Name)
		if !p.Explain {
			return nil
		}
	}
	found, err := p.probe(ctx, o, selection.Threads)
	if err != nil {
		return err
	}
	if !sized {
		p.priceStorage(o, found.items)
	}
	setback := p.setbacks[o.attempt()]
	found.Parallel = max(found.Parallel, setback.leastWork-found.Serial)
	o.compute, o.parallel, o.work = found.Seconds(p.workers()), found.Parallel+o.write, found.Seconds(1)
	o.price = found.Seconds(selection.Threads) + o.storagePrice()
	if needed := p.noteMemory(o, found); o.fits() && needed > p.Machine.MaxMemory {
		o.excess = fmt.Sprintf("needs about %v of memory, and --max-memory is %v", needed, p.Machine.MaxMemory)
		if kept := config.Bytes(check.KeptBytes(min(p.CheckValues, o.values))); needed-kept <= p.Machine.MaxMemory {
			o.excess += fmt.Sprintf(" (a lower --check would save up to %v)", kept)
		}
	} else if o.fits() {
		o.excess = setback.excess[o.Layout]
	}
	return nil
}

func (p *planner) admit(method algo.Info, want *algo.Tolerance) (*algo.Tolerance, algo.Tolerance, error) {
	return selection.Admit(method, p.shape, p.Work.Graph().FewestHops, want)
}

func (p *planner) workers() int { return algo.Options{Threads: p.Machine.Threads}.Workers() }

// priceKnownSize prices the storage of a result whose size is known without
// probing the method, and reports whether it was.
func (p *planner) priceKnownSize(ctx context.Context, o *option) (sized bool, err error) {
	var items int64
	switch {
	case o.Size != nil:
		opts := optionsFor(p.Work, o.want, p.Machine, p.prepared)
		if items, err = stop.Interruptible(ctx, func() (int64, error) { return o.Size(ctx, opts) }); err != nil {
			return false, err
		}
	case o.Rows != nil:
		items = *o.Rows
	default:
		return false, nil
	}
	p.priceStorage(o, items)
	return true, nil
}

func (p *planner) priceStorage(o *option, items int64) {
	cost, nodes := p.costs[o.Layout], float64(p.Work.Nodes)
	if result := p.Work.Result(); result.Lists != nil {
		nodes = float64(result.Keys.Len())
	}
	// The items beyond the rows are long lists, which are far quicker to write than rows.
	const listShare = 0.15
	written := float64(items)
	if o.Rows != nil && items > *o.Rows {
		written = float64(*o.Rows) + listShare*float64(items-*o.Rows)
	}
	o.write = cost.SecondsPerItem*written + cost.SecondsPerNode*nodes
	o.bytes = kind.Saturate(cost.BytesPerItem*float64(items) + cost.BytesPerNode*nodes)
	if o.maxItems, o.values = math.MaxInt64, items; o.Layout == storage.LabelsLayout {
		o.values = kind.Saturate(nodes * nodes)
	}
	if cost.BytesPerItem > 0 {
		o.maxItems = kind.Saturate((float64(p.MaxResultSize) - cost.BytesPerNode*nodes) / cost.BytesPerItem)
	}
	if o.bytes > int64(p.MaxResultSize) {
		o.excess = fmt.Sprintf("would store about %v, and --max-result-size is %v", config.Bytes(o.bytes), p.MaxResultSize)
	}
}

// forecast is what a method's probes predict.
type forecast struct {
	algo.Cost
	items int64
}

func (p *planner) probe(ctx context.Context, o *option, threads int) (forecast, error) {
	opts := optionsFor(p.Work, o.want, Machine{threads, p.Machine.MaxMemory}, p.prepared)
	return stop.Interruptible(ctx, func() (found forecast, err error) {
		found.Cost, found.items, err = o.Estimate(ctx, opts)
		return found, err
	})
}

// noteMemory sets the option's peak, and returns what the process cannot do
// without while the method runs.
func (p *planner) noteMemory(o *option, found forecast) config.Bytes {
	needed := memory.Base + p.Work.Resident() + min(found.Memory, math.MaxInt64/2)
	needed += min(kind.Saturate(p.costs[o.Layout].HeldPerItem*float64(found.items)), math.MaxInt64/4)
	needed += check.KeptBytes(min(p.CheckValues, o.values))
	writing := min(writePeak(p.costs[o.Layout], o.bytes, needed-memory.Base), max(int64(p.Machine.MaxMemory)-needed, 0))
	o.memory = max(needed+writing, memory.Base+p.Work.PeakMemory)
	return config.Bytes(needed)
}

// writePeak estimates what a store inside the process adds to the peak: its
// buffers, and garbage, which the collector lets grow to the size of the heap.
func writePeak(cost storage.LayoutCost, resultBytes, heap int64) int64 {
	if cost.Buffers == 0 {
		return 0
	}
	return min(2*resultBytes, cost.Buffers) + min(resultBytes, heap)
}

// fitThreads halves the threads for as long as their scratch space would pass
// the memory limit.
func (p *planner) fitThreads(ctx context.Context, chosen *option) (Machine, error) {
	machine := p.Machine
	for threads := p.workers(); threads > selection.Threads; threads = machine.Threads {
		found, err := p.probe(ctx, chosen, threads)
		if err != nil || p.noteMemory(chosen, found) <= machine.MaxMemory {
			return machine, err
		}
		machine.Threads = max(threads/2, selection.Threads)
	}
	return machine, nil
}
