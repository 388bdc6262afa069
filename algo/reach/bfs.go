package reach

// Method bfs: exact hops, by multi-source BFS (Then et al., "The More the Merrier").
//
// Each node has one bit for each of 512 searches. If those start at targets, the number of
// bits that a source gains in a round is the number of its targets at that distance, so
// one population count stands for 512 distances. If there are far fewer sources, the
// searches start there, and each bit's column is counted instead.
//
// All sums are integers, so both ways give the same result in any order.

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/hops"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
)

func bfsMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name: "bfs", Accepts: algo.Undirected | algo.Directed, Promise: "exact", Splits: true,
			Source: "Then et al. 2015, multi-source breadth-first search",
		},
		solve: solveByLevels[W],
		cost:  func(_ context.Context, t *task[W]) (algo.Cost, error) { return bfsCost(t), nil },
	}
}

// levelPlan is a task on a graph that has been renumbered, so that each component is a
// range of nodes and searches that move alike share a batch.
type levelPlan[W graph.Length] struct {
	*task[W]
	out, in     *graph.Topology
	fromTargets bool
	// sourceAt and targetAt give each node's position in its list, or -1.
	sourceAt, targetAt []int32
	batches            []batch
}

// batch has the roots of searches that stay within the nodes from first up to end.
type batch struct {
	roots      []int32
	first, end int32
}

// countsFromTargets reports whether the searches start at the targets. Counting is cheaper
// that way, but masses are then added in no fixed order, so their sums must be exact.
func (t *task[W]) countsFromTargets() bool {
	var total float64
	for _, mass := range t.Mass {
		if total += math.Abs(mass); mass != math.Trunc(mass) || total >= 1<<53 {
			return false
		}
	}
	return len(t.Targets) <= 2*max(len(t.Sources), hops.Batch/2)
}

func newLevelPlan[W graph.Length](t *task[W]) *levelPlan[W] {
	arranged, _ := algo.Keep(t.opts.Shard, "arranged", func() (*apsp.Arranged[W], error) { return apsp.Arrange(t.g), nil })
	p := &levelPlan[W]{task: t, out: &arranged.Graph.Topology, in: &arranged.Graph.Reverse().Topology, fromTargets: t.countsFromTargets()}
	if _, _, backward := t.sides(p.fromTargets); backward {
		p.out, p.in = p.in, p.out
	}
	p.sourceAt, p.targetAt = renumberedPositions(arranged.Order, t.Sources), renumberedPositions(arranged.Order, t.Targets)
	rootAt := p.sourceAt
	if p.fromTargets {
		rootAt = p.targetAt
	}
	for i, first := range arranged.Components[:len(arranged.Components)-1] {
		for node, end := first, arranged.Components[i+1]; node < end; node++ {
			if rootAt[node] >= 0 {
				p.addRoot(node, first, end)
			}
		}
	}
	return p
}

// addRoot lets small components share a batch. A large one has its own, since a node is
// finished only when every live search of the batch has reached it.
func (p *levelPlan[W]) addRoot(root, first, end int32) {
	const mostSharedNodes = 8 * hops.Batch
	last := len(p.batches) - 1
	if last < 0 || len(p.batches[last].roots) == hops.Batch || p.batches[last].first != first && end-p.batches[last].first > mostSharedNodes {
		p.batches, last = append(p.batches, batch{first: first}), last+1
	}
	p.batches[last].roots, p.batches[last].end = append(p.batches[last].roots, root), end
}

func solveByLevels[W graph.Length](ctx context.Context, t *task[W]) error {
	if len(t.Sources) == 0 || len(t.Targets) == 0 {
		return nil
	}
	p, err := parallel.Detach(ctx, t.g.Arcs(), func() (*levelPlan[W], error) { return newLevelPlan(t), nil })
	if err != nil {
		return err
	}
	var (
		mutex    sync.Mutex
		counters []*counter[W]
	)
	roots, _, _ := t.sides(p.fromTargets)
	err = parallel.Each(ctx, t.opts.Workers(), len(p.batches), func() func(int) error {
		c := newCounter(p)
		mutex.Lock()
		defer mutex.Unlock()
		counters = append(counters, c)
		return func(i int) error {
			defer t.opts.Report(float64(len(p.batches[i].roots)) / float64(len(roots)))
			return c.count(ctx, p.batches[i])
		}
	})
	if err == nil {
		p.collect(counters)
	}
	return err
}

// collect adds up what the workers have counted.
func (p *levelPlan[W]) collect(counters []*counter[W]) {
	for node, source := range p.sourceAt {
		if source < 0 {
			continue
		}
		var sums hopSums
		for _, c := range counters {
			sums.merge(c.sums[node])
			for j, within := range p.Result.Within {
				within[source] += c.within[j][node]
			}
		}
		p.Sums[source] = Sums[W]{int64(sums.reached), W(sums.total), W(sums.deepest), sums.harmonic()}
	}
}

func bfsCost[W graph.Length](t *task[W]) algo.Cost {
	const secondsPerNode, secondsPerPending, secondsPerChange, secondsPerArc, arrangingPerArc = 10e-9, 2e-9, 6e-9, 1.5e-9, 50e-9
	fromTargets := t.countsFromTargets()
	roots, _, _ := t.sides(fromTargets)
	mean, nodes, arcs := t.probe(fromTargets), float64(t.g.Nodes()), float64(t.g.Arcs())
	lanes, perChange, bytesPerNode := float64(min(len(roots), hops.Batch)), secondsPerChange, hops.LevelsBytes+34+8*len(t.bounds)
	if !fromTargets {
		perChange, bytesPerNode = 8*secondsPerChange, bytesPerNode+hops.Batch/8
	}
	// The searches of a batch reach a node in about half of the rounds.
	rounds := min(mean.depth/2, lanes)
	perBatch := nodes*(secondsPerNode+secondsPerPending*mean.depth) +
		perChange*min(rounds*nodes, lanes*mean.nodes) + secondsPerArc*min(rounds*arcs, lanes*mean.arcs)
	// Many reads are under way at once, so a miss costs less than in a single search.
	misses := (1 + search.CacheFactor(&t.g.Topology)) / 2
	return algo.Cost{
		Serial: misses * arrangingPerArc * (arcs + nodes), Parallel: misses * math.Ceil(float64(len(roots))/hops.Batch) * perBatch,
		Memory: 2*t.g.Bytes() + int64(nodes)*int64(bytesPerNode*min(t.opts.Workers(), len(roots)/hops.Batch+1)),
	}
}

func renumberedPositions(order, list []int32) []int32 {
	before, positions := nodelist.Positions(len(order), list), slices.Clone(order)
	for node, old := range order {
		positions[node] = before[old]
	}
	return positions
}
