package through

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
)

// AllPairsMethod is an [apsp.Method], or one that searches a split graph.
type AllPairsMethod[W graph.Length] interface {
	Estimate(context.Context, *apsp.Arranged[W], algo.Options) (algo.Cost, error)
	EstimateMatrix(context.Context, *apsp.Arranged[W], algo.Options) (algo.Cost, error)
	Matrix(context.Context, *apsp.Arranged[W], algo.Options, func(*apsp.Block) error) (algo.Tally[W], error)
	Rows(context.Context, *apsp.Arranged[W], algo.Options, func(*apsp.Rows[W]) error) (algo.Tally[W], error)
}

// AllPairs is the split of an arranged graph. The result keeps the order and the components
// of the original, though two nodes of a component need not be connected.
type AllPairs[W graph.Length] struct {
	// numbering is in the result's numbers, which leave out via nodes.
	*numbering
	arranged *apsp.Arranged[W]
}

// Arranged takes the arrangement whose graph was split.
func (s *Split[W]) Arranged(a *apsp.Arranged[W]) *AllPairs[W] {
	if s == nil {
		return nil
	}
	listed, _ := a.Listed()
	return &AllPairs[W]{newNumbering(len(listed), s.positionsIn(listed)), a.WithCopies(s.graph, s.first)}
}

// CountPairs is [apsp.CountPairs].
func (p *AllPairs[W]) CountPairs(ctx context.Context, a *apsp.Arranged[W], opts algo.Options) (int64, error) {
	if p == nil {
		return apsp.CountPairs(ctx, a, opts)
	}
	pairs, err := apsp.CountPairs(ctx, p.arranged, opts)
	return max(pairs-int64(len(p.split)), 0), err
}

// Method wraps a method for all pairs.
func (p *AllPairs[W]) Method(method apsp.Method[W]) AllPairsMethod[W] {
	if p == nil {
		return method
	}
	return splitAllPairs[W]{p, method}
}

type splitAllPairs[W graph.Length] struct {
	*AllPairs[W]
	method apsp.Method[W]
}

func (s splitAllPairs[W]) Estimate(ctx context.Context, _ *apsp.Arranged[W], opts algo.Options) (algo.Cost, error) {
	return s.method.Estimate(ctx, s.arranged, s.shard(opts))
}

func (s splitAllPairs[W]) EstimateMatrix(ctx context.Context, _ *apsp.Arranged[W], opts algo.Options) (algo.Cost, error) {
	return s.method.EstimateMatrix(ctx, s.arranged, s.shard(opts))
}

func (s splitAllPairs[W]) Matrix(ctx context.Context, _ *apsp.Arranged[W], opts algo.Options, emit func(*apsp.Block) error) (algo.Tally[W], error) {
	var counter cellTally[W]
	_, err := s.method.Matrix(ctx, s.arranged, s.shard(opts), func(found *apsp.Block) error {
		block := s.joinCopies(found)
		if block.Sources == 0 {
			return nil
		}
		own := int(block.FirstSource-block.FirstTarget) * block.Width
		for row := range slices.Chunk(block.Cells, block.Targets*block.Width) {
			counter.add(row[:own], block.Width)
			counter.add(row[own+block.Width:], block.Width)
			clear(row[own:][:block.Width])
			own += block.Width
		}
		return emit(&block)
	})
	return counter.Tally, err
}

// joinCopies keeps the rows of the copies where paths start, and the columns of those where
// they end. It moves the cells in place.
func (s splitAllPairs[W]) joinCopies(found *apsp.Block) apsp.Block {
	first, end := s.nodeOf(found.FirstTarget), s.nodeOf(found.FirstTarget+int32(found.Targets)-1)+1
	from, _ := slices.BinarySearch(s.split, first)
	to, _ := slices.BinarySearch(s.split, end)
	block := apsp.Block{FirstTarget: first, Targets: int(end - first), Width: found.Width, Cells: found.Cells[:0]}
	for i := range found.Sources {
		copied := found.FirstSource + int32(i)
		source := s.nodeOf(copied)
		if copied != s.start(source) {
			continue
		}
		if block.Sources++; block.Sources == 1 {
			block.FirstSource = source
		}
		row, next := found.Cells[i*found.Targets*found.Width:][:found.Targets*found.Width], 0
		for _, node := range s.split[from:to] {
			skipped := int(s.start(node)-found.FirstTarget) * found.Width
			block.Cells, next = append(block.Cells, row[next:skipped]...), skipped+found.Width
		}
		block.Cells = append(block.Cells, row[next:]...)
	}
	return block
}

func (s splitAllPairs[W]) Rows(ctx context.Context, _ *apsp.Arranged[W], opts algo.Options, emit func(*apsp.Rows[W]) error) (tally algo.Tally[W], err error) {
	var rows apsp.Rows[W]
	_, err = s.method.Rows(ctx, s.arranged, s.shard(opts), func(found *apsp.Rows[W]) error {
		rows = apsp.Rows[W]{Sources: rows.Sources[:0], Targets: rows.Targets[:0], Distances: rows.Distances[:0]}
		for i, distance := range found.Distances {
			if source, target := s.nodeOf(found.Sources[i]), s.nodeOf(found.Targets[i]); source != target {
				rows.Sources, rows.Targets, rows.Distances = append(rows.Sources, source), append(rows.Targets, target), append(rows.Distances, distance)
			}
		}
		if tally.AddAll(rows.Distances); len(rows.Sources) == 0 {
			return nil
		}
		return emit(&rows)
	})
	return tally, err
}
