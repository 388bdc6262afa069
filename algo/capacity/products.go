package capacity

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/unsuitable"
)

const (
	// finestStretch keeps the scaled lengths far inside 32 bits.
	finestStretch = 1.001
	// mostProductNodes keeps the cells of a matrix countable in 32 bits.
	mostProductNodes = 1 << 14
)

// products is Duan and Ren, "Approximating All-Pair Bounded-Leg Shortest Path
// and APSP-AF in Truly-Subcubic Time": square the matrix of staircases log n
// times (Algorithm 3), each time through exact products of lengths rounded at
// each scale (Algorithm 2), to about 16 bits at the tightest promise. The inner
// products run row by row on a vector kernel, so a squaring takes O(n × steps)
// for each scale, and not the paper's subcubic time.
func products[W graph.Length]() Method[W] {
	return Method[W]{
		Info: algo.Info{
			Name:      "products",
			Reference: true,
			Accepts:   algo.AnyGraph,
			Promise:   "(1+ε, 0)",
			Source:    "Duan and Ren, Algorithms 1 to 3, with the dominance product of §4",
			Tightest:  func(algo.Shape) algo.Tolerance { return algo.Tolerance{Stretch: finestStretch} },
			Fit: func(shape algo.Shape, want algo.Tolerance) (algo.Tolerance, bool) {
				return algo.Tolerance{Stretch: safeStretch(shape, want.Stretch)}, want.Stretch >= finestStretch
			},
		},
		estimate: estimateProducts[W],
		run: func(ctx context.Context, j *job[W], emit func(*Steps[W]) error) error {
			return newSquarer(j).run(ctx, emit)
		},
	}
}

// squarer holds the parameters of one run of products.
type squarer[W graph.Length] struct {
	*job[W]
	// half is the square root of the promised stretch. Rounding may lose this factor,
	// and leaving out steps at the end may lose it once more.
	half   algo.Tolerance
	rounds int
	// precision is the logarithm of the paper's R: lengths are rounded to
	// multiples of 2^-precision of their scale.
	precision int
	// The exact product is layeredSquare if there are at most mostLayers distinct
	// lengths. Otherwise it is dominanceSquare, with blocks of blockSize items.
	mostLayers, blockSize int
	// retained is the memory of earlier matrices, which later walks point into.
	retained int64
}

func newSquarer[W graph.Length](j *job[W]) *squarer[W] {
	s := &squarer[W]{job: j, half: algo.Tolerance{Stretch: math.Sqrt(j.promise.Stretch)}, mostLayers: 4, blockSize: 16}
	s.rounds = bits.Len(uint(max(j.network.Nodes()-1, 1)))
	// (1 + 4/R)^rounds ≤ half, as in Theorem 3.3.
	s.precision = max(int(math.Ceil(math.Log2(4*float64(s.rounds)/math.Log(s.half.Stretch)))), 1)
	return s
}

func (s *squarer[W]) checkSize() error {
	if s.network.Nodes() > mostProductNodes {
		return unsuitable.Because("holds a matrix of all pairs, and takes at most %d nodes", mostProductNodes)
	}
	return nil
}

func (s *squarer[W]) run(ctx context.Context, emit func(*Steps[W]) error) error {
	if err := s.checkSize(); err != nil {
		return err
	}
	edges := edgeMatrix(s.arcs, s.reach())
	m := edges
	for round := range s.rounds {
		// A squaring makes long passes over all the walks without checking the
		// context, so it runs detached.
		squared, err := parallel.Detach(ctx, m.walks()+int64(len(m)*len(m)), func() (matrix[W], error) { return s.square(ctx, m) })
		if err != nil {
			return err
		}
		// The paper always squares log n times. But once a squaring changes nothing,
		// no later one will.
		if squared.equals(m) {
			s.opts.Report(float64(s.rounds-round) / float64(s.rounds))
			break
		}
		s.opts.Report(1 / float64(s.rounds))
		m, s.retained = squared, s.retained+m.walks()*walkBytes
	}
	return s.stream(ctx, s.rootsPerTask(), func() filler[W] {
		t := newTracer(edges)
		return func(first, end int, batch *Steps[W]) error {
			for i, root := range s.roots[first:end] {
				for _, node := range s.endsOf(first + i) {
					s.putStaircase(batch, root, t.trace(root, m.cell(root, node)))
				}
			}
			return nil
		}
	}, emit)
}

// reach returns the longest estimate that a distance within the limit can get.
func (s *squarer[W]) reach() W { return algo.UpperBound(s.half, algo.Limit[W](s.opts)) }

// square returns m with its walks joined in pairs, within a factor of 1 + 4/R
// (Algorithm 2). It also keeps the walks of m, which has the effect of the paper's
// diagonal.
func (s *squarer[W]) square(ctx context.Context, m matrix[W]) (matrix[W], error) {
	squared := m
	for _, unit := range m.units(s.precision) {
		if bytes := s.retained + (m.walks()+squared.walks())*workingBytes/2 + s.cellBytes(); s.opts.MaxMemory > 0 && bytes > s.opts.MaxMemory {
			return nil, fmt.Errorf("%w: the products need more than %d bytes", algo.ErrMemoryLimit, s.opts.MaxMemory)
		}
		found, err := s.exactSquare(ctx, m.scale(unit, s.precision))
		if err != nil {
			return nil, err
		}
		if squared, err = squared.merge(ctx, m, found, s.reach(), s.opts.Workers()); err != nil {
			return nil, err
		}
	}
	return squared, nil
}

// exactSquare returns the witnesses of the square of a, by row. Algorithm 1
// passes over the matrix for each distinct length, and §4 a fixed number of times.
func (s *squarer[W]) exactSquare(ctx context.Context, a *scaled) ([][]witness, error) {
	if lengths := a.distinctLengths(); len(lengths) <= s.mostLayers {
		return layeredSquare(ctx, a, lengths, s.opts.Workers())
	}
	return dominanceSquare(ctx, a, s.blockSize, s.opts.Workers())
}

// putStaircase adds a step for each of the paths that the tolerance needs. The paths
// must be given widest first.
func (s *squarer[W]) putStaircase(batch *Steps[W], root int32, paths []path[W]) {
	kept, last := paths[:0], graph.Infinity[W]()
	for _, p := range paths {
		if needsStep(s.half, last, p.length) {
			kept, last = append(kept, p), p.length
		}
	}
	s.resize(batch, len(batch.Distances)+len(kept))
	for i, p := range kept {
		row := len(batch.Distances) - 1 - i
		s.put(batch, row, root, p.nodes[0], p.level, p.length)
		if s.opts.Paths {
			s.putPath(batch, row, p.nodes)
		}
	}
}

const (
	// workingBytes is the memory for each walk while a matrix is squared.
	workingBytes = 400
	// At each scale, a walk of the matrix costs walkSeconds, plus productSeconds for
	// each node of the network.
	walkSeconds    = 1000e-9
	productSeconds = 0.4e-9
	// With weights, most scales have enough lengths to need the slower dominance product.
	dominanceFactor = 2.5
)

// cellBytes is the memory of the dense matrices inside a product.
func (s *squarer[W]) cellBytes() int64 {
	return 32 * int64(s.network.Nodes()) * int64(s.network.Nodes())
}

func estimateProducts[W graph.Length](ctx context.Context, j *job[W]) (algo.Cost, int64, error) {
	s := newSquarer(j)
	if err := s.checkSize(); err != nil {
		return algo.Cost{}, 0, err
	}
	mean, err := probe(ctx, j, s.half)
	if err != nil {
		return algo.Cost{}, 0, err
	}
	nodes := float64(j.network.Nodes())
	// The matrix holds nearly the exact steps of all pairs. It is full, and
	// spans a few more scales than the edges do, for about half of the rounds.
	walks, rounds := mean.steps()*nodes, float64(s.rounds+1)/2
	scales := float64(len(edgeMatrix(j.arcs, s.reach()).units(s.precision)) + 1)
	if j.network.shape.Weighted {
		scales *= dominanceFactor
	}
	return algo.Cost{
		Parallel: rounds * scales * walks * (walkSeconds/2 + nodes*productSeconds),
		Serial:   rounds * scales * walks * walkSeconds / 2,
		Memory:   int64(walks*(workingBytes+rounds*walkBytes)) + s.cellBytes(),
	}, int64(math.Round(mean.kept * float64(len(j.roots)))), nil
}
