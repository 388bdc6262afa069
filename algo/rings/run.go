package rings

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/internal/prepared"
)

// mostPerTask is the most nodes in one task, and tasksAhead is how many finished tasks a
// thread may keep waiting while another searches from a hub.
const mostPerTask, tasksAhead = 256, 32

// job is a run's network, and its nodes cut into tasks.
type job[W graph.Length] struct {
	*network[W]
	opts             algo.Options
	first, end, size int
}

func (q *Query[W]) newJob(ctx context.Context, opts algo.Options) (*job[W], error) {
	if opts.MaxMemory > 0 && q.bytes() > opts.MaxMemory {
		return nil, fmt.Errorf("%w: the arcs take %d bytes", algo.ErrMemoryLimit, q.bytes())
	}
	n, err := algo.Keep(opts.Shard, "rings", func() (*network[W], error) { return q.network(ctx, opts) })
	prepared.Clear(opts.Prepared)
	first, end := opts.Shard.Clip(0, int64(q.Nodes))
	if first == end {
		opts.Report(1)
	}
	size := max(1, min(mostPerTask, int(end-first)/(tasksAhead*opts.Workers())))
	return &job[W]{n, opts, int(first), int(end), size}, err
}

func (j *job[W]) tasks() int { return (j.end - j.first + j.size - 1) / j.size }

// eachNode visits the nodes of a task, and reports them as done.
func (j *job[W]) eachNode(f *finder[W], task int, visit func(node int32)) error {
	first := j.first + task*j.size
	end := min(first+j.size, j.end)
	for node := first; node < end && f.err == nil; node++ {
		visit(int32(node))
	}
	j.opts.Report(float64(end-first) / float64(j.end-j.first))
	return f.err
}

// Each passes every node's shortest cycle to emit, in the order of the nodes and one call at
// a time. It leaves out the cycles beyond MaxDistance.
func (q *Query[W]) Each(ctx context.Context, opts algo.Options, emit func(node int32, cycle Cycle[W]) error) error {
	j, err := q.newJob(ctx, opts)
	if err != nil {
		return err
	}
	var plain *cycles.Result[W]
	if j.startsPlain(opts) {
		if plain, err = j.plain.method.Run(ctx, j.plain.g, j.plain.options(opts)); err != nil {
			return err
		}
	}
	// A thread takes any idle finder, since it may have several tasks waiting to be emitted.
	idle := make(chan *finder[W], opts.Workers())
	var waitingBytes atomic.Int64
	next, limit := int32(j.first), algo.Limit[W](opts)
	return parallel.Ahead(ctx, opts.Workers(), tasksAhead, j.tasks(), func() func(int) ([]Cycle[W], error) {
		var found []Cycle[W]
		return func(task int) ([]Cycle[W], error) {
			var f *finder[W]
			select {
			case f = <-idle:
			default:
				f = newFinder(ctx, j.network, opts)
			}
			defer func() { idle <- f }()
			found = found[:0]
			err := j.eachNode(f, task, func(node int32) {
				if plain != nil {
					found = append(found, f.fromPlain(node, plain.Lengths[node], limit))
					return
				}
				cycle := f.shortest(node, limit)
				if found = append(found, cycle); cycle.Nodes != nil && opts.MaxMemory > 0 && waitingBytes.Add(cycle.bytes()) > opts.MaxMemory {
					f.err = fmt.Errorf("%w: the cycles are too long to hold", algo.ErrMemoryLimit)
				}
			})
			return found, err
		}
	}, func(found []Cycle[W]) error {
		var bytes int64
		for _, cycle := range found {
			if err := emit(next, cycle); err != nil {
				return err
			}
			next, bytes = next+1, bytes+cycle.bytes()
		}
		clear(found)
		waitingBytes.Add(-bytes)
		return nil
	})
}

func (c Cycle[W]) bytes() int64 { return 8 * int64(len(c.Nodes)) }

// Shortest returns the shortest of all nodes' cycles, with its nodes and edges. Of equally
// short ones it is that of the least node.
func (q *Query[W]) Shortest(ctx context.Context, opts algo.Options) (Cycle[W], error) {
	j, err := q.newJob(ctx, opts)
	if err != nil {
		return noCycle[W](), err
	}
	var mutex sync.Mutex
	best, bestNode := algo.Limit[W](opts), none
	opts.Paths = false
	err = parallel.Each(ctx, opts.Workers(), j.tasks(), func() func(int) error {
		f := newFinder(ctx, j.network, opts)
		return func(task int) error {
			mutex.Lock()
			limit := best
			if bestNode != none && int(bestNode) < j.first+task*j.size {
				limit = f.toMatch(best)
			}
			mutex.Unlock()
			return j.eachNode(f, task, func(node int32) {
				length := f.shortest(node, limit).Length
				if length == graph.Infinity[W]() {
					return
				}
				mutex.Lock()
				defer mutex.Unlock()
				if limit = f.toMatch(length); bestNode == none || length < best || length == best && node < bestNode {
					best, bestNode = length, node
				}
			})
		}
	})
	if err != nil || bestNode == none {
		return noCycle[W](), err
	}
	opts.Paths = true
	f := newFinder(ctx, j.network, opts)
	cycle := f.shortest(bestNode, f.withRounding(best))
	return cycle, f.err
}
