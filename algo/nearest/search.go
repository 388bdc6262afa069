package nearest

// Method search: one search from each source, which stops after the K-th target and those
// that tie with it. It suits few sources or a large K, and needs no memory that grows with K.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/nodelist"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/prepared"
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
	positions := nodelist.Positions(t.outward.Nodes(), t.Targets)
	tasks, done := slices.Collect(slices.Chunk(t.Sources, t.sourcesPerTask())), 0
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

// probed describes the mean search from a source.
type probed struct{ seconds, matches, pathNodes float64 }

// probe runs the searches of some sources, until they have followed twice as many arcs as
// the graph has.
func (t task[W]) probe() probed {
	type key struct {
		g                       *graph.Graph[W]
		limit                   W
		sources, targets, count int
	}
	const probes, pathsPerProbe = 128, 8
	mean, _ := prepared.Get(t.opts.Prepared, key{t.outward, t.limit, len(t.Sources), len(t.Targets), t.Count}, func() (sum probed, _ error) {
		t.opts.Paths, t.opts.Sums = false, nil
		s, count := &searcher[W]{task: t, Search: search.New(t.outward), positions: nodelist.Positions(t.outward.Nodes(), t.Targets)}, 0.0
		var path []int32
		for ; count < min(probes, float64(len(t.Sources))) && s.Scanned <= 2*t.outward.Arcs(); count++ {
			// Steps of the golden ratio spread evenly, however early they end.
			_, place := math.Modf((count + 1) / math.Phi)
			before := s.Scanned
			matches := s.from(t.Sources[int(place*float64(len(t.Sources)))])
			sum.seconds += s.Seconds(s.Scanned-before) + matchSeconds*float64(len(s.matches))
			sum.matches += float64(len(matches))
			for i, walked := 0, min(len(matches), pathsPerProbe); i < walked; i++ {
				path = s.AppendPathBack(path[:0], matches[(2*i+1)*len(matches)/(2*walked)].Target)
				sum.pathNodes += float64(len(path)*len(matches)) / float64(walked)
			}
		}
		return probed{sum.seconds / count, sum.matches / count, sum.pathNodes / count}, nil
	})
	return mean
}

const (
	// matchSeconds is the time to sort a match and pass it on, pathSeconds that to start its
	// path, and pathNodeSeconds that to trace a node.
	matchSeconds, pathSeconds, pathNodeSeconds = 90e-9, 300e-9, 25e-9
	// A path is built by appending, which leaves spare room.
	matchBytes, pathNodeBytes = 40, 8
)

// bytesPerSource is the memory of one source's matches.
func (t task[W]) bytesPerSource() float64 {
	if !t.opts.Paths {
		return matchBytes * float64(t.Count)
	}
	return matchBytes*float64(t.Count) + pathNodeBytes*t.probe().pathNodes
}

// sourcesPerTask is small enough for a task to be stopped soon, although any search may cover
// the whole graph, and for its matches to take little memory.
func (t task[W]) sourcesPerTask() int {
	const most, arcsPerTask, bytesPerTask = 64, 1 << 24, 1 << 20
	return int(max(1, min(most, arcsPerTask/float64(t.outward.Arcs()+1), bytesPerTask/t.bytesPerSource())))
}

// tracingSeconds is the time to trace the paths. With sums it counts only for a method that finds
// those by tracing, so that asking for paths too never changes the method.
func (t task[W]) tracingSeconds(tracesSums bool) float64 {
	if t.opts.Sums == nil && !t.opts.Paths || t.opts.Sums != nil && !tracesSums {
		return 0
	}
	return (pathSeconds*t.probe().matches + pathNodeSeconds*t.probe().pathNodes) * float64(len(t.Sources))
}

func searchCost[W graph.Length](t task[W]) algo.Cost {
	const bytesPerNode = 32
	perWorker := bytesPerNode*float64(t.outward.Nodes()) + 2*t.bytesPerSource()*float64(t.sourcesPerTask())
	searching := t.probe().seconds * search.CacheFactor(&t.outward.Topology) * float64(len(t.Sources))
	return algo.Cost{Parallel: searching + t.tracingSeconds(true), Memory: int64(perWorker) * int64(t.opts.Workers())}
}
