package apsp

import (
	"context"
	"fmt"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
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
	// shard selects sources of the whole graph, in which this one's nodes start at first.
	shard *algo.Shard
	first int32
	// levels keeps the result of levelSizes.
	levels [][]int
}

// solver is a method that is ready to give the rows of one component.
type solver struct {
	// batch is the most sources that a filler takes at once.
	batch int
	// twins, if set, marks the sources that do not count towards that.
	twins     twins
	footprint footprint
	newFiller func() filler
}

// cut returns the bounds of the batches of the sources from first up to end.
func (s *solver) cut(first, end int32) []int32 {
	return everyNth(s.twins.leaders(first, end), s.batch, end)
}

// everyNth returns the bounds of ranges that hold n of the nodes each, and finish at end.
func everyNth(nodes []int32, n int, end int32) []int32 {
	bounds := make([]int32, 0, len(nodes)/n+2)
	for i := 0; i < len(nodes); i += n {
		bounds = append(bounds, nodes[i])
	}
	return append(bounds, end)
}

// filler writes the rows of the sources from first up to end into the cells
// that it takes from out, or leaves them [postponed] there. One goroutine at a
// time uses it.
type filler func(ctx context.Context, first, end int32, out *sheet) error

// footprint is a method's memory in bytes. Each worker's part includes its sheet.
type footprint struct{ shared, perWorker int64 }

func (m Method[W]) pose(a *Arranged[W], opts algo.Options) (*problem[W], error) {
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
		shard: opts.Shard,
	}, nil
}

// part returns the problem of one component.
func (p *problem[W]) part(first, end int32) *problem[W] {
	part := *p
	part.graph, part.first, part.levels = p.graph.Slice(first, end), first, nil
	return &part
}

// sourcesIn returns those of a range of nodes whose rows are wanted.
func (p *problem[W]) sourcesIn(first, end int32) (int32, int32) {
	from, to := p.shard.Clip(int64(first), int64(end))
	return int32(from), int32(to)
}

// options poses the problem to another package.
func (p *problem[W]) options() algo.Options {
	return algo.Options{Tolerance: &p.promise, MaxDistance: p.maxDistance, Threads: p.workers, Seed: p.seed, MaxMemory: p.maxMemory}
}

func (p *problem[W]) bounded() bool { return p.cutoff < graph.Infinity[W]() }

// workersWithin returns how many workers the memory limit allows, but at least one.
func (p *problem[W]) workersWithin(f footprint) int {
	if p.maxMemory == 0 {
		return p.workers
	}
	return int(max(1, min(int64(p.workers), (p.maxMemory-f.shared)/max(f.perWorker, 1))))
}

// spareDesks returns how many finished tasks of a worker may wait for their turn
// while it goes on. That pays where tasks are short, and so take little memory.
func (p *problem[W]) spareDesks(f footprint) int {
	const mostBytesEach = 2 << 20
	if p.workers == 1 || f.perWorker > mostBytesEach || p.afford(footprint{f.shared, 2 * int64(p.workers) * f.perWorker}) != nil {
		return 0
	}
	return 1
}

// afford fails if not even one worker fits the memory limit.
func (p *problem[W]) afford(f footprint) error {
	if need := f.shared + f.perWorker; p.maxMemory > 0 && need > p.maxMemory {
		return fmt.Errorf("%w: a component of %d nodes needs %d bytes and may take %d",
			algo.ErrMemoryLimit, p.graph.Nodes(), need, p.maxMemory)
	}
	return nil
}

// cellWidth returns the bytes in the narrowest cell that holds every integer up
// to longest and has a value left for no distance.
func cellWidth[W graph.Length](longest W) int {
	switch {
	case longest < math.MaxUint8:
		return 1
	case longest < math.MaxUint16:
		return 2
	case longest < math.MaxUint32:
		return 4
	}
	return 8
}

// rowsPerBatch suits a solver that gains nothing from larger batches: a sheet
// stays in the second-level cache until it has been tallied.
func rowsPerBatch(nodes, width int) int {
	const sheetBytes, least = 1 << 19, 4
	return min(nodes, max(least, sheetBytes/(nodes*width)))
}
