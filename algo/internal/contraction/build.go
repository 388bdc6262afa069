package contraction

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"golang.org/x/sys/cpu"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/prepared"
)

const (
	// mostNeighbors is the degree above which a node is not considered for
	// contraction.
	mostNeighbors = 128
	// Contraction stops when the witness searches have followed mostWorkPerArc links
	// for each arc and node of the graph, or when the remaining graph has more than
	// mostGrowth links for each. Once nine nodes in ten are gone, the rest is worth
	// mostLateWorkPerArc, since a core slows every query.
	mostWorkPerArc, mostLateWorkPerArc = 1000, 8000
	mostGrowth                         = 1.25

	// These are the nanoseconds of a build for each link that a witness search follows, for
	// each arc and node of the graph, and for each node in each round that it outlasts.
	linkTime, itemTime, roundTime = 8, 500, 25

	nodesPerTask      = 32
	quickNodesPerTask = 1024
	bytesPerLink      = 24
	bytesPerNode      = 96
)

// Build contracts g. The hierarchy does not depend on the number of threads.
// It keeps the distances up to opts.MaxDistance, and reports progress to opts.
// It is left in opts.Prepared, where later builds and estimates find it.
func Build[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (*Hierarchy[W], error) {
	if h := Known(g, opts); h != nil {
		opts.Report(1)
		return h, nil
	}
	return buildAndKeep(ctx, g, opts, math.Inf(1))
}

func buildAndKeep[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, allowance float64) (*Hierarchy[W], error) {
	h, err := newBuilder(g, opts, mostNeighbors).build(ctx, opts, allowance)
	if err == nil {
		prepared.Learn(opts.Prepared, keyOf[builtKey](g, opts), h)
	}
	return h, err
}

// build fails with errGaveUp if it falls too far behind an allowance of seconds.
func (b *builder[W]) build(ctx context.Context, opts algo.Options, allowance float64) (*Hierarchy[W], error) {
	reported := 0.0
	if err := b.updateCosts(ctx, b.live); err != nil {
		return nil, err
	}
	for links := b.arcs; b.isWorthGoingOn(links); links = b.liveLinks() {
		if err := b.countRound(ctx, links); err != nil {
			return nil, err
		} else if b.effort.allowance > allowance {
			return nil, errGaveUp
		}
		chosen, err := b.independentSet(ctx)
		if err != nil {
			return nil, err
		} else if len(chosen) == 0 {
			break
		}
		if opts.MaxMemory > 0 && b.bytes() > opts.MaxMemory {
			return nil, algo.ErrMemoryLimit
		}
		if err := b.contract(ctx, chosen); err != nil {
			return nil, err
		}
		done := max(b.progress(), reported)
		opts.Report(done - reported)
		reported = done
	}
	opts.Report(1 - reported)
	return b.finish(ctx)
}

// progress compares the work so far with what the trend expects. Without one it goes by the nodes,
// of which the last take far longer than the first.
func (b *builder[W]) progress() float64 {
	nodes := len(b.contracted)
	if b.trend == nil {
		return math.Pow(float64(len(b.removed))/float64(nodes), 4)
	}
	share := float64(b.effort.nanoseconds) / 1e9 / b.trend.buildSeconds(nodes)
	return share / math.Cbrt(1+share*share*share) // about share, but never 1
}

func (b *builder[W]) size() int64 { return b.arcs + int64(len(b.contracted)) }

func (b *builder[W]) bytes() int64 {
	return bytesPerLink*2*(b.arcs+b.shortcuts) + bytesPerNode*int64(len(b.contracted))
}

func (b *builder[W]) isWorthGoingOn(links int64) bool {
	most := int64(mostWorkPerArc)
	if 10*len(b.live) < len(b.contracted) {
		most = mostLateWorkPerArc
	}
	return float64(links) <= mostGrowth*float64(b.size()) && b.work() <= most*b.size()
}

// countRound brings the effort up to date, given the links that are left.
func (b *builder[W]) countRound(ctx context.Context, links int64) error {
	b.outlasted += int64(len(b.live))
	before := b.effort.nanoseconds
	b.effort.note(linkTime*b.work()+itemTime*b.size()*int64(len(b.lists()))+roundTime*b.outlasted, 1-float64(links)/float64(max(b.arcs, 1)))
	return budget.Spend(ctx, b.effort.nanoseconds-before)
}

// builder contracts in rounds. Each round contracts, all at once, the nodes whose
// priority is lower than that of all their neighbours.
type builder[W graph.Length] struct {
	*remainingGraph[W]
	limit         W
	mostNeighbors int
	// live lists the nodes that are not yet contracted, and removed the others, in the
	// order of their contraction. Together they give the ranks, from the bottom up.
	live, removed []int32
	// A node's priority is its cost plus its depth, which is the length of the longest
	// chain of contracted nodes below it. The cost is stale if the node's links have
	// changed since it was computed.
	cost, depth        []float32
	isStale, isChanged []bool
	// outlasted adds up the live nodes of all rounds.
	arcs, shortcuts, outlasted int64
	effort                     effort
	// trend is nil unless an estimate has sampled the graph.
	trend   *Trend
	scratch []*scratch[W]
}

type scratch[W graph.Length] struct {
	witnessSearch[W]
	slots []int32
	// The padding prevents false sharing: two workers that wrote to one cache line
	// would slow each other down.
	_ cpu.CacheLinePad
}

func newBuilder[W graph.Length](g *graph.Graph[W], opts algo.Options, mostNeighbors int) *builder[W] {
	// No shortest path is longer than the graph's path bound. Dropping longer
	// shortcuts keeps sums from overflowing.
	limit := min(algo.Limit[W](opts), W(g.PathBound()*1.001))
	nodes := g.Nodes()
	b := &builder[W]{
		remainingGraph: newRemainingGraph(g, limit), limit: limit, mostNeighbors: mostNeighbors, arcs: g.Arcs(),
		live: make([]int32, nodes), cost: make([]float32, nodes), depth: make([]float32, nodes),
		isStale: make([]bool, nodes), isChanged: make([]bool, nodes),
		scratch: make([]*scratch[W], min(opts.Workers(), nodes/nodesPerTask+1)),
	}
	b.trend, _ = prepared.Lookup[*Trend](opts.Prepared, keyOf[Trend](g, opts))
	for node := range b.live {
		b.live[node] = int32(node)
	}
	for i := range b.scratch {
		b.scratch[i] = &scratch[W]{witnessSearch: newWitnessSearch(b.remainingGraph, limit), slots: make([]int32, nodes)}
	}
	return b
}

// each calls work in parallel for every i below count. Each worker gets scratch space
// that is reused from round to round.
func (b *builder[W]) each(ctx context.Context, count int, work func(s *scratch[W], i int)) error {
	var workers atomic.Int32
	// The last rounds have few nodes, each of them expensive, so their tasks are
	// smaller.
	size := min(count/(16*len(b.scratch))+1, nodesPerTask)
	return parallel.Ranges(ctx, len(b.scratch), count, size, func() func(int, int) error {
		s := b.scratch[workers.Add(1)-1]
		return func(first, end int) error {
			for i := first; i < end; i++ {
				work(s, i)
			}
			return nil
		}
	})
}

func (b *builder[W]) work() (links int64) {
	for _, s := range b.scratch {
		links += s.scanned
	}
	return links
}

func (b *builder[W]) liveLinks() (links int64) {
	for _, node := range b.live {
		links += int64(len(b.out[node]))
	}
	return links
}

// contract removes the chosen nodes, and adds the shortcuts that replace them.
func (b *builder[W]) contract(ctx context.Context, chosen []int32) error {
	for _, node := range chosen {
		b.contracted[node] = true
	}
	needed := make([][]shortcut[W], len(chosen))
	err := b.each(ctx, len(chosen), func(s *scratch[W], i int) {
		needed[i] = slices.Clone(s.shortcuts(chosen[i], true))
	})
	if err != nil {
		return err
	}
	for i, node := range chosen {
		for _, lists := range b.lists() {
			for _, l := range lists[node] {
				b.isChanged[l.other], b.depth[l.other] = true, max(b.depth[l.other], b.depth[node]+1)
			}
		}
		for _, s := range needed[i] {
			b.add(s)
		}
		b.shortcuts += int64(len(needed[i]))
	}
	b.removed = append(b.removed, chosen...)
	b.live = slices.DeleteFunc(b.live, func(node int32) bool { return b.contracted[node] })
	var changed, tooDense []int32
	for _, node := range b.live {
		if b.isChanged[node] {
			b.isChanged[node], b.isStale[node], changed = false, true, append(changed, node)
			b.cost[node] *= staleDiscount
			if !b.isContractible(node) {
				tooDense = append(tooDense, node)
			}
		}
	}
	err = b.each(ctx, len(changed), func(s *scratch[W], i int) {
		for _, lists := range b.lists() {
			lists[changed[i]] = b.compact(lists[changed[i]], s.slots)
		}
	})
	if err != nil {
		return err
	}
	return b.updateCosts(ctx, tooDense)
}

func (b *builder[W]) finish(ctx context.Context) (_ *Hierarchy[W], err error) {
	h := &Hierarchy[W]{nodeAt: append(b.removed, b.live...), rankOf: make([]int32, len(b.contracted)), core: int32(len(b.live)), limit: b.limit}
	h.effort = b.effort
	h.effort.searching, h.effort.bytes = linkTime*b.work(), b.bytes()
	slices.Reverse(h.nodeAt)
	for rank, node := range h.nodeAt {
		h.rankOf[node] = int32(rank)
	}
	h.up, err = h.pack(ctx, b.out, len(b.scratch))
	if h.down, h.symmetric = h.up, b.symmetric; err == nil && !b.symmetric {
		h.down, err = h.pack(ctx, b.in, len(b.scratch))
	}
	return h, err
}

// pack renumbers the lists of links by rank, and copies them into one array.
func (h *Hierarchy[W]) pack(ctx context.Context, lists [][]link[W], workers int) (adjacency[W], error) {
	packed := adjacency[W]{offsets: make([]int, len(h.nodeAt)+1)}
	for rank, node := range h.nodeAt {
		packed.offsets[rank+1] = packed.offsets[rank] + len(lists[node])
	}
	packed.arcs = make([]arc[W], packed.offsets[len(h.nodeAt)])
	return packed, parallel.Ranges(ctx, workers, len(h.nodeAt), quickNodesPerTask, func() func(int, int) error {
		return func(first, end int) error {
			for rank := first; rank < end; rank++ {
				for i, l := range lists[h.nodeAt[rank]] {
					if l.other = h.rankOf[l.other]; l.via != original {
						l.via = h.rankOf[l.via]
					}
					packed.arcs[packed.offsets[rank]+i] = l.arc
				}
			}
			return nil
		}
	})
}
