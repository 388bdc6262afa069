package jobs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

const (
	// storageSecondsPerByte weighs a gigabyte that stays as a second of work.
	storageSecondsPerByte = 1e-9
	// plannedThreads is fixed, so that --threads cannot change the method and
	// with it the result.
	plannedThreads = 2
)

// planner prices the routes to one result.
type planner struct {
	*run
	offers map[connectors.Layout]connectors.Offer
	routes []route
	// leader is the cheapest option so far among the most useful kind.
	leader *option
}

// selectRoutes keeps the routes that the user and the destination allow.
func (p *planner) selectRoutes(offers []connectors.Offer) error {
	layout := connectors.Layout(p.job.Layout)
	if layout == config.Auto && p.job.MaxDistance != nil && p.sink.kind == neo4jStore {
		layout = connectors.RowsLayout // near pairs are relationships there
	}
	var offered []string
	for _, offer := range offers {
		offered = append(offered, string(offer.Layout))
		if layout == config.Auto || layout == offer.Layout {
			p.offers[offer.Layout] = offer
		}
	}
	if len(p.offers) == 0 {
		return fault.Input("this destination cannot hold the result in the layout %s; use --layout auto or one of %v", layout, offered)
	}
	p.routes = slices.DeleteFunc(p.work.routes(), func(route route) bool {
		_, allowed := p.offers[route.layout]
		return !allowed || p.job.Method != config.Auto && p.job.Method != route.method.Name
	})
	if len(p.routes) == 0 {
		return fault.Input("--method %s does not produce the layout %s; use auto for one of the two", p.job.Method, layout)
	}
	return nil
}

// weigh estimates the routes, in the catalogue's order.
func (p *planner) weigh(ctx context.Context, want *algo.Tolerance) ([]*option, error) {
	var options []*option
	for _, route := range p.routes {
		for _, tolerance := range p.tolerancesFor(route, want) {
			weighed, err := p.weighRoute(ctx, route, tolerance)
			if err != nil {
				return nil, err
			}
			options = append(options, weighed)
			if weighed.fits() && weighed.lost == "" && rank(weighed) == 0 && (p.leader == nil || weighed.price < p.leader.price) {
				p.leader = weighed
			}
		}
	}
	return options, nil
}

// outrun reports whether the leader costs about as much as merely storing o's
// result, so that probing o's method would be time lost. The leader's own other
// layouts need no further probe, and stay in the running.
func (p *planner) outrun(o *option) bool {
	return p.leader != nil && p.leader.method.Name != o.method.Name && p.leader.price <= aboutTheSame(o.storagePrice())
}

// tolerancesFor lets a method that can be exact or approximate compete as both,
// unless the user has named it.
func (p *planner) tolerancesFor(route route, want *algo.Tolerance) []*algo.Tolerance {
	exact := algo.Exact()
	promise, _ := route.method.Admit(p.work.shape(), want)
	if _, err := route.method.Admit(p.work.shape(), &exact); err != nil || promise.IsExact() || p.job.Method != config.Auto {
		return []*algo.Tolerance{want}
	}
	return []*algo.Tolerance{&exact, want}
}

func (p *planner) weighRoute(ctx context.Context, route route, want *algo.Tolerance) (*option, error) {
	o := &option{route: route, want: want}
	err := p.estimate(ctx, o)
	if errors.Is(err, algo.ErrUnsuitable) {
		o.unsuitable, err = err.Error(), nil
	}
	return o, err
}

func (p *planner) estimate(ctx context.Context, o *option) (err error) {
	if o.promise, err = o.method.Admit(p.work.shape(), o.want); err != nil {
		return err
	}
	if o.size != nil {
		items, err := interruptible(ctx, func() (int64, error) { return o.size(ctx, p.options(o.want)) })
		if err != nil {
			return err
		}
		if p.priceStorage(o, items); !o.fits() {
			return nil
		}
	}
	if p.outrun(o) {
		o.lost = fmt.Sprintf("%s is exact, and leaves little to save", p.leader.method.Name)
		if !p.job.DryRun {
			return nil
		}
	}
	found, err := p.probe(ctx, o, plannedThreads)
	if err != nil {
		return err
	}
	if o.size == nil {
		p.priceStorage(o, found.items)
	}
	o.compute, o.divisible = found.Seconds(p.options(nil).Workers()), found.Parallel+o.write
	o.price = found.Seconds(plannedThreads) + o.storagePrice()
	if needed := p.noteMemory(o, found); o.fits() && needed > p.job.MaxMemory {
		o.excess = fmt.Sprintf("needs about %v of memory, and --max-memory is %v", needed, p.job.MaxMemory)
	}
	return nil
}

// forecast is what a method's probes predict.
type forecast struct {
	algo.Cost
	items int64
}

func (p *planner) probe(ctx context.Context, o *option, threads int) (forecast, error) {
	options := p.options(o.want)
	options.Threads = threads
	return interruptible(ctx, func() (found forecast, err error) {
		found.Cost, found.items, err = o.estimate(ctx, options)
		return found, err
	})
}

// noteMemory returns what the process needs while the method runs.
func (p *planner) noteMemory(o *option, found forecast) config.Bytes {
	needed := baseMemory + p.work.resident() + min(found.Memory, math.MaxInt64/2)
	writing := min(writePeak(p.offers[o.layout], o.bytes, needed-baseMemory), max(int64(p.job.MaxMemory)-needed, 0))
	o.memory = max(needed+writing, baseMemory+p.loadMemory)
	return config.Bytes(needed)
}

// fitThreads halves the job's threads for as long as their scratch space would
// pass the memory limit.
func (p *planner) fitThreads(ctx context.Context, chosen *option) error {
	for threads := p.options(nil).Workers(); chosen != nil && threads > plannedThreads; threads = p.job.Threads {
		found, err := p.probe(ctx, chosen, threads)
		if err != nil || p.noteMemory(chosen, found) <= p.job.MaxMemory {
			return err
		}
		p.job.Threads = max(threads/2, plannedThreads)
	}
	return nil
}

func (p *planner) priceStorage(o *option, items int64) {
	offer, nodes := p.offers[o.layout], float64(p.summary.Nodes)
	o.write = offer.SecondsPerItem*float64(items) + offer.SecondsPerNode*nodes
	o.bytes = saturate(offer.BytesPerItem*float64(items) + offer.BytesPerNode*nodes)
	o.maxItems = math.MaxInt64
	if offer.BytesPerItem > 0 {
		o.maxItems = saturate((float64(p.job.MaxResultSize) - offer.BytesPerNode*nodes) / offer.BytesPerItem)
	}
	if o.bytes > int64(p.job.MaxResultSize) {
		o.excess = fmt.Sprintf("would store about %v, and --max-result-size is %v", config.Bytes(o.bytes), p.job.MaxResultSize)
	}
}

func saturate(value float64) int64 { return int64(min(value, math.MaxInt64/2)) }
