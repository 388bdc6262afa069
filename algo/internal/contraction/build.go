package contraction

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	// For each of a node's links, a witness search may follow this many: few to
	// rate the node, which happens often, and more to remove it, where a miss
	// has lasting cost.
	ratingBudget, removalBudget = 12, 100
	// mostNeighbors is the degree above which a node is not worth rating.
	mostNeighbors = 128
	// Contraction stops when it has followed this many links for each arc and
	// node of the graph, or when the remainder has outgrown the graph.
	mostWorkPerArc = 2000
	mostGrowth     = 1.25

	nodesPerTask = 32
	bytesPerLink = 24
	bytesPerNode = 96
)

// Build contracts g. The hierarchy does not depend on the number of threads.
// It keeps the distances up to opts.MaxDistance, and reports progress to opts.
func Build[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options) (*Hierarchy[W], error) {
	return build(ctx, g, opts, mostNeighbors)
}

func build[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, mostNeighbors int) (*Hierarchy[W], error) {
	b := newBuilder(g, opts, mostNeighbors)
	size := g.Arcs() + int64(g.Nodes())
	for changed := b.live; ; {
		if err := b.rate(ctx, changed); err != nil {
			return nil, err
		}
		chosen, links := b.choose()
		if len(chosen) == 0 || float64(links) > mostGrowth*float64(size) || b.work() > mostWorkPerArc*size {
			break
		}
		if opts.MaxMemory > 0 && bytesPerLink*2*(g.Arcs()+b.shortcuts)+bytesPerNode*int64(g.Nodes()) > opts.MaxMemory {
			return nil, algo.ErrMemoryLimit
		}
		var err error
		if changed, err = b.remove(ctx, chosen); err != nil {
			return nil, err
		}
		opts.Report(float64(len(chosen)) / float64(g.Nodes()))
	}
	opts.Report(float64(len(b.live)) / float64(max(g.Nodes(), 1)))
	return b.finish(), nil
}

// builder contracts in rounds. Each removes, all at once, the nodes that rate
// lower than all their neighbours.
type builder[W graph.Length] struct {
	*remainder[W]
	limit         W
	mostNeighbors int
	// live and removed are in the order of the ranks, removed from the bottom up.
	live, removed []int32
	rating        []float32
	// depth is the longest chain of removed nodes below a node.
	depth     []int32
	isChanged []bool
	shortcuts int64
	scratch   []*scratch[W]
}

type scratch[W graph.Length] struct {
	*witnesses[W]
	slots []int32
}

func newBuilder[W graph.Length](g *graph.Graph[W], opts algo.Options, mostNeighbors int) *builder[W] {
	// No shortest path passes the graph's bound, and dropping what does keeps sums from wrapping.
	limit := min(algo.Limit[W](opts), W(g.PathBound()*1.001))
	nodes := g.Nodes()
	b := &builder[W]{
		remainder: newRemainder(g, limit), limit: limit, mostNeighbors: mostNeighbors,
		live: make([]int32, nodes), rating: make([]float32, nodes), depth: make([]int32, nodes), isChanged: make([]bool, nodes),
		scratch: make([]*scratch[W], min(opts.Workers(), nodes/nodesPerTask+1)),
	}
	for node := range b.live {
		b.live[node] = int32(node)
	}
	for i := range b.scratch {
		b.scratch[i] = &scratch[W]{newWitnesses(b.remainder, limit), make([]int32, nodes)}
	}
	return b
}

// each calls work for the numbers up to count, with scratch space that outlasts the round.
func (b *builder[W]) each(ctx context.Context, count int, work func(s *scratch[W], i int)) error {
	var workers atomic.Int32
	return parallel.Ranges(ctx, len(b.scratch), count, nodesPerTask, func() func(int, int) error {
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

// rate prefers nodes whose removal adds few and short shortcuts, and spreads
// the removals evenly by way of depth.
func (b *builder[W]) rate(ctx context.Context, nodes []int32) error {
	return b.each(ctx, len(nodes), func(s *scratch[W], i int) {
		node := nodes[i]
		if len(b.in[node])*len(b.out[node]) > b.mostNeighbors*b.mostNeighbors {
			b.rating[node] = float32(math.Inf(1))
			return
		}
		links, hops := float32(1), float32(1)
		for _, lists := range b.lists() {
			for _, l := range lists[node] {
				links, hops = links+1, hops+l.hops
			}
		}
		added, addedHops := s.shortcuts(node, ratingBudget*len(b.out[node])), float32(0)
		for i := range added {
			addedHops += added[i].hops
		}
		b.rating[node] = 2*float32(len(added))/links + addedHops/hops + float32(b.depth[node])
	})
}

// choose returns nodes of which no two are neighbours, and counts the live links.
func (b *builder[W]) choose() (chosen []int32, links int) {
	for _, node := range b.live {
		links += len(b.out[node])
		if b.rating[node] <= math.MaxFloat32 && b.ratesLowest(node, b.out[node]) && (b.symmetric || b.ratesLowest(node, b.in[node])) {
			chosen = append(chosen, node)
		}
	}
	return chosen, links
}

func (b *builder[W]) ratesLowest(node int32, links []link[W]) bool {
	// Ties go by a scrambled number, or a path would lose one node a round.
	scramble := func(node int32) uint32 {
		mixed := uint32(node) * 0x9e3779b1
		return (mixed ^ mixed>>15) * 0x85ebca6b
	}
	for i := range links {
		other := links[i].other
		if b.rating[other] < b.rating[node] || b.rating[other] == b.rating[node] && scramble(other) < scramble(node) {
			return false
		}
	}
	return true
}

// remove contracts the chosen nodes and returns their neighbours.
func (b *builder[W]) remove(ctx context.Context, chosen []int32) (changed []int32, err error) {
	for _, node := range chosen {
		b.gone[node] = true
	}
	needed := make([][]shortcut[W], len(chosen))
	err = b.each(ctx, len(chosen), func(s *scratch[W], i int) {
		needed[i] = slices.Clone(s.shortcuts(chosen[i], removalBudget*len(b.out[chosen[i]])))
	})
	if err != nil {
		return nil, err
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
	b.live = slices.DeleteFunc(b.live, func(node int32) bool { return b.gone[node] })
	for _, node := range b.live {
		if b.isChanged[node] {
			b.isChanged[node], changed = false, append(changed, node)
		}
	}
	return changed, b.each(ctx, len(changed), func(s *scratch[W], i int) {
		for _, lists := range b.lists() {
			lists[changed[i]] = b.tidy(lists[changed[i]], s.slots)
		}
	})
}

func (b *builder[W]) finish() *Hierarchy[W] {
	h := &Hierarchy[W]{nodeAt: append(b.removed, b.live...), rankOf: make([]int32, len(b.gone)), core: int32(len(b.live)), limit: b.limit}
	slices.Reverse(h.nodeAt)
	for rank, node := range h.nodeAt {
		h.rankOf[node] = int32(rank)
	}
	h.up = freeze(b.out, h.rankOf, h.nodeAt)
	h.down = h.up
	if !b.symmetric {
		h.down = freeze(b.in, h.rankOf, h.nodeAt)
	}
	return h
}
