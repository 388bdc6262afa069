package apsp

import (
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
)

// problem is what a method is asked to solve. The graph that a method sees is
// one weak component, of two nodes or more.
type problem[W graph.Length] struct {
	graph   *graph.Graph[W]
	promise algo.Tolerance
	// cutoff is the largest estimate that the result keeps, or infinity. A
	// solver may leave any larger value in the cell of a pair beyond it.
	cutoff W
	// maxDistance is the limit as the user gave it.
	maxDistance *float64
	workers     int
	seed        uint64
	// maxMemory is in bytes, or 0 for no limit.
	maxMemory int64
	report    func(share float64)
	// shard selects the sources to compute, by their numbers in the result.
	shard *algo.Shard
	// prepared is nil for a small component, of which there may be very many.
	prepared *algo.Prepared
	// listing describes the whole graph, in which this problem's node 0 is node first.
	listing listing
	first   int32
	// unlisted counts the nodes of a component that get no row.
	unlisted int
	// knownLevelSizes holds the result of levelSizes once that has been called.
	knownLevelSizes [][]int
}

// newProblem checks the options, and returns the problem of the whole graph.
func (m Method[W]) newProblem(a *Arranged[W], opts algo.Options) (*problem[W], error) {
	promise, err := m.Admit(algo.ShapeOf(a.Graph), opts.Tolerance)
	if err != nil {
		return nil, err
	}
	if opts.MaxDistance != nil && !(*opts.MaxDistance >= 0) {
		return nil, fmt.Errorf("the maximum distance is %v; it must be 0 or more", *opts.MaxDistance)
	}
	return &problem[W]{
		graph: a.Graph, promise: promise, cutoff: algo.UpperBound(promise, algo.Limit[W](opts)),
		maxDistance: opts.MaxDistance, workers: opts.Workers(), seed: opts.Seed, maxMemory: opts.MaxMemory, report: opts.Report,
		shard: opts.Shard, prepared: opts.Prepared, listing: a.listing(),
	}, nil
}

// part returns the problem of one component.
func (p *problem[W]) part(c component) *problem[W] {
	part := *p
	part.first, part.unlisted, part.knownLevelSizes = c.first, int(c.nodes()-c.listed), nil
	if c.nodes() <= smallComponent {
		part.prepared = nil
	}
	// What is prepared for a graph is found by its address, so a component keeps that.
	type key struct {
		whole *graph.Graph[W]
		first int32
	}
	part.graph, _ = prepared.Get(part.prepared, key{p.graph, c.first}, func() (*graph.Graph[W], error) { return p.graph.Slice(c.first, c.end), nil })
	return &part
}

// sources returns the number of rows that the result takes from a component.
func (p *problem[W]) sources() int { return p.graph.Nodes() - p.unlisted }

// shardSources returns the range of the result's nodes that is in the shard.
func (p *problem[W]) shardSources() (first, end int32) {
	from, to := p.shard.Clip(0, int64(p.listing.size()))
	return int32(from), int32(to)
}

// sourcesIn returns the range of a component's sources that is in the shard, numbered
// within the component.
func (p *problem[W]) sourcesIn(c component) (first, end int32) {
	from, to := p.shard.Clip(int64(c.number), int64(c.number+c.listed))
	return int32(from) - c.number, int32(to) - c.number
}

// options returns the problem as options for another package.
func (p *problem[W]) options() algo.Options {
	return algo.Options{Tolerance: &p.promise, MaxDistance: p.maxDistance, Threads: p.workers, Seed: p.seed, MaxMemory: p.maxMemory, Prepared: p.prepared}
}

func (p *problem[W]) bounded() bool { return p.cutoff < graph.Infinity[W]() }
