package nearest

// Method search: one search from each source, which stops after the K-th target and those
// that tie with it. It suits few sources or a large K, and needs no memory that grows with K.

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
)

func searchMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info:  algo.Info{Name: "search", Accepts: algo.AnyGraph, Promise: "exact", Source: "Dijkstra 1959, stopping at the K-th target", Splits: true},
		solve: solveFromSources[W], cost: searchCost[W],
	}
}

// searcher is one worker's scratch space.
type searcher[W graph.Length] struct {
	task[W]
	*search.Search[W]
	// positions is negative for a node that is no target.
	positions []int32
	matches   []Match[W]
	path      []int32
}

func (s *searcher[W]) from(source int32) []Match[W] {
	matches, limit := s.matches[:0], s.limit
	s.Start(source)
	for node, ok := s.Next(); ok && s.Distance[node] <= limit; node, ok = s.Next() {
		if s.positions[node] >= 0 {
			if matches = append(matches, Match[W]{Target: node, Distance: s.Distance[node]}); len(matches) == s.Count {
				limit = s.Distance[node]
			}
		}
		// By hops, nothing beyond a node at the limit can tie with it.
		if s.Distance[node] < limit || s.outward.Weighted() {
			s.Expand(node)
		}
	}
	slices.SortFunc(matches, func(a, b Match[W]) int {
		return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Target, b.Target))
	})
	s.matches, matches = matches, matches[:min(len(matches), s.Count)]
	for i := 0; i < len(matches) && (s.opts.Paths || s.opts.Sums != nil); i++ {
		if s.path = s.AppendPathBack(s.path[:0], matches[i].Target); !s.Inbound {
			slices.Reverse(s.path)
		}
		if matches[i].Sums = s.sumsOf(s.path); s.keepsPath(source, matches[i].Target) {
			matches[i].Path = slices.Clone(s.path)
		}
	}
	return s.ownFirst(source, slices.Clone(matches))
}

func solveFromSources[W graph.Length](ctx context.Context, t task[W], emit Emit[W]) error {
	const mostSourcesPerTask, arcsPerTask = 64, 1 << 24
	positions := nodelist.Positions(t.outward.Nodes(), t.Targets)
	// Any search may cover the whole graph, and a task must end soon enough to be stopped.
	size := int(max(1, min(mostSourcesPerTask, arcsPerTask/(t.outward.Arcs()+1))))
	tasks, done := slices.Collect(slices.Chunk(t.Sources, size)), 0
	return parallel.Ordered(ctx, t.opts.Workers(), len(tasks), func() func(int) ([][]Match[W], error) {
		s := &searcher[W]{task: t, Search: search.New(t.outward), positions: positions}
		return func(task int) (found [][]Match[W], _ error) {
			for _, source := range tasks[task] {
				found = append(found, s.from(source))
			}
			return found, nil
		}
	}, func(found [][]Match[W]) error {
		for _, matches := range found {
			if err := emit(t.Sources[done], matches); err != nil {
				return err
			}
			done++
		}
		t.opts.Report(float64(len(found)) / float64(len(t.Sources)))
		return nil
	})
}

// searchCost runs the searches of a few sources, until they have followed as many arcs as
// the graph has.
func searchCost[W graph.Length](t task[W]) algo.Cost {
	const probes, bytesPerNode = 32, 32
	t.opts.Paths, t.opts.Sums = false, nil
	s := &searcher[W]{task: t, Search: search.New(t.outward), positions: nodelist.Positions(t.outward.Nodes(), t.Targets)}
	var seconds, probed float64
	for _, source := range nodelist.Spread(t.Sources, probes) {
		if before := s.Scanned; before <= t.outward.Arcs() {
			s.from(source)
			seconds, probed = seconds+s.Seconds(s.Scanned-before), probed+1
		}
	}
	return algo.Cost{Parallel: seconds / probed * float64(len(t.Sources)), Memory: bytesPerNode * int64(t.outward.Nodes()*t.opts.Workers())}
}
