package check

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/selection"
)

const (
	// enoughSearches ends a sample that has its values, whatever time is left.
	enoughSearches = 1 << 16
	// largestWave bounds the findings that wait to be compared.
	largestWave = 1 << 10
)

// Scratch is one goroutine's space for reference searches.
type Scratch interface {
	// Work is the counted work of all its searches so far, as the time of one core.
	Work() time.Duration
}

// ScratchBytes is the memory that a workload must leave for a [Sampler] whose scratch
// spaces take so much for each node.
func ScratchBytes(nodes int, perNode int64) int64 { return selection.Threads * perNode * int64(nodes) }

// Sampler makes reference searches on several threads, for as long as a budget lasts.
type Sampler[W graph.Length, S Scratch] struct {
	checker    *Checker[W]
	newScratch func() S
	scratch    []S
	workers    int
	// spent is the counted work of all samples so far.
	spent float64
}

// NewSampler takes the size of one scratch space. More than [ScratchBytes] counts are
// made only from memory that the method was allowed.
func NewSampler[W graph.Length, S Scratch](c *Checker[W], bytes int64, newScratch func() S) *Sampler[W, S] {
	workers := c.opts.Workers()
	if c.opts.MaxMemory > 0 {
		workers = int(min(int64(workers), selection.Threads+c.opts.MaxMemory/max(4*bytes, 1)))
	}
	return &Sampler[W, S]{checker: c, newScratch: newScratch, workers: workers}
}

// Search finds the truth about one unit of a result, such as a node, on any goroutine. It
// returns the step that compares that with the result. Those steps run one at a time.
type Search[S Scratch] func(scratch S, unit int) (compare func() error)

// Draw searches the units from 0 up to count in a seeded order that spreads evenly over
// them. It stops when the checker's values and the sampler's work, those of earlier
// samples included, have both reached the goal.
func (s *Sampler[W, S]) Draw(ctx context.Context, goal Budget, count int, search Search[S]) error {
	unitAt := Shuffled(s.checker.opts.Seed, count)
	return s.InOrder(ctx, goal, count, func(scratch S, i int) func() error { return search(scratch, unitAt(i)) })
}

// InOrder is [Sampler.Draw] for units that are already in the order of their merit. It
// searches in waves whose sizes follow from counted work, so threads change nothing.
func (s *Sampler[W, S]) InOrder(ctx context.Context, goal Budget, count int, search Search[S]) error {
	seen := &s.checker.Seen
	spentBefore, valuesBefore := s.spent, seen.Values
	for done, size := 0, selection.Threads; done < count; {
		size = min(size, count-done)
		if err := s.wave(ctx, done, size, search); err != nil {
			return err
		}
		done += size
		// These are multiples of what has been done so far.
		forValues := float64(goal.Values-seen.Values) / float64(max(seen.Values-valuesBefore, 1))
		forTime := (goal.Seconds - s.spent) / max(s.spent-spentBefore, math.SmallestNonzeroFloat32)
		if forValues <= 0 && (forTime*float64(done) < 1 || done >= enoughSearches) {
			break
		}
		// Searches differ in cost, so a wave takes only half of what seems to be left.
		size = int(min(max(forValues, forTime)/2*float64(done), 3*float64(done), largestWave))
		size = max(size-size%selection.Threads, selection.Threads)
	}
	return nil
}

func (s *Sampler[W, S]) wave(ctx context.Context, first, size int, search Search[S]) error {
	workers := min(s.workers, size)
	for len(s.scratch) < workers {
		s.scratch = append(s.scratch, s.newScratch())
	}
	var (
		group errgroup.Group
		taken atomic.Int64
	)
	compares, seconds := make([]func() error, size), make([]float64, size)
	for _, scratch := range s.scratch[:workers] {
		group.Go(func() error {
			for i := int(taken.Add(1)) - 1; i < size && ctx.Err() == nil; i = int(taken.Add(1)) - 1 {
				before := scratch.Work()
				compares[i] = search(scratch, first+i)
				seconds[i] = (scratch.Work() - before).Seconds()
			}
			return context.Cause(ctx)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, compare := range compares {
		s.spent += seconds[i]
		if err := compare(); err != nil {
			return err
		}
	}
	s.checker.Seen.Searches += int64(size)
	return nil
}

// Shuffled returns a seeded permutation of the numbers below count. It steps by about the
// golden ratio of count, so that every prefix spreads evenly.
func Shuffled(seed uint64, count int) func(i int) int {
	size := int64(max(count, 1))
	start, step := Random(seed).Int64N(size), int64(float64(size)/math.Phi)
	for new(big.Int).GCD(nil, nil, big.NewInt(step), big.NewInt(size)).Int64() != 1 {
		step++
	}
	return func(i int) int { return int((start + int64(i)*step) % size) }
}

// Random returns a generator whose draws differ from those of the methods.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x636865636b)) }
