package apsp

import (
	"context"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
)

// sampleCheck compares the sampled pairs as they pass on their way to the destination, so it
// sees the very cells that are stored, before they are unscaled. Where a whole search started
// at a source, it also counts and adds up all of that source's values.
type sampleCheck[W graph.Length] struct {
	*check.Checker[W]
	grid
	// waiting is the part of the sample that the result has not passed yet.
	waiting truths[W]
	// count and sum are over the values so far of the first waiting row.
	count int
	sum   W
	// lastSource and lastTarget are those of the last row that was looked at.
	lastSource, lastTarget int32
}

// grid describes the sources and targets of a result, which the check knows by position.
type grid struct {
	keys *storage.Keys
	// lists is nil for all pairs.
	lists *storage.Lists
}

// nodes returns the result's numbers for a pair.
func (g grid) nodes(source, target int32) (_, _ int32) {
	if g.lists == nil {
		return source, target
	}
	return g.lists.Sources[source], g.lists.Targets[target]
}

// shows reports whether readers see a pair. Only between lists is a node paired with itself.
func (g grid) shows(source, target int32) bool { return g.lists != nil || source != target }

// cellSeconds is the time to keep a true distance and compare it with a cell or a row.
const cellSeconds = 0.3e-6

func startCheck[W graph.Length](ctx context.Context, g grid, e ends[W], valueSeconds float64, opts algo.Options, out *kind.Output) (*sampleCheck[W], error) {
	c := &sampleCheck[W]{Checker: kind.NewChecker[W](out, opts, g.keys), grid: g, lastSource: -1}
	err := out.Check(func() (err error) {
		c.waiting, err = findTruths(ctx, c.Checker, g, e, opts, valueSeconds)
		return err
	})
	return c, err
}

// compareNext compares the first waiting pair. It counts only if the result has a value for it.
func (c *sampleCheck[W]) compareNext(estimate W) error {
	pair, checker := c.waiting.pairs[0], c.Checker
	if c.waiting.pairs = c.waiting.pairs[1:]; estimate >= graph.Infinity[W]() {
		checker = c.Uncounted()
	}
	source, target := c.nodes(pair.source, pair.target)
	return checker.Compare(pair.distance, estimate, source, target)
}

// nextSource returns the first source that anything waits for.
func (c *sampleCheck[W]) nextSource() int32 {
	source := int32(math.MaxInt32)
	if len(c.waiting.pairs) > 0 {
		source = c.waiting.pairs[0].source
	}
	if len(c.waiting.rows) > 0 {
		source = min(source, c.waiting.rows[0].source)
	}
	return source
}

func (c *sampleCheck[W]) waitsForPair(source, below int32) bool {
	return len(c.waiting.pairs) > 0 && c.waiting.pairs[0].source == source && c.waiting.pairs[0].target < below
}

func (c *sampleCheck[W]) waitsForRow(source int32) bool {
	return len(c.waiting.rows) > 0 && c.waiting.rows[0].source == source
}

// complete finishes the next source. The result has no value for the pairs that still wait.
func (c *sampleCheck[W]) complete(source int32) error {
	for c.waitsForPair(source, math.MaxInt32) {
		if err := c.compareNext(graph.Infinity[W]()); err != nil {
			return err
		}
	}
	count, sum := c.count, c.sum
	if c.count, c.sum = 0, 0; !c.waitsForRow(source) {
		return nil
	}
	row := c.waiting.rows[0]
	c.waiting.rows = c.waiting.rows[1:]
	node := source
	if c.lists != nil {
		node = c.lists.Sources[source]
	}
	// Integer sums may wrap, but then both do so alike.
	switch equal := sum == row.sum || graph.IsReal[W]() && algo.AtMost(sum, row.sum) && algo.AtMost(row.sum, sum); {
	case count < row.fewest || count > row.most:
		return c.Broken([]int32{node}, "the source has %d values, and should have %d", count, row.fewest)
	case c.IsExact() && row.fewest == row.most && !equal:
		return c.Broken([]int32{node}, "the source's values add up to %v, and the true ones to %v", sum, row.sum)
	}
	return nil
}

func (c *sampleCheck[W]) finish() error {
	for source := c.nextSource(); source < math.MaxInt32; source = c.nextSource() {
		if err := c.complete(source); err != nil {
			return err
		}
	}
	return nil
}

func (c *sampleCheck[W]) matrix(m *storage.Matrix) error {
	for source := c.nextSource(); int(source-m.FirstSource) < m.Sources; source = c.nextSource() {
		if source >= m.FirstSource {
			if err := c.cells(m, source); err != nil {
				return err
			}
		}
		if err := c.complete(source); err != nil {
			return err
		}
	}
	return nil
}

func (c *sampleCheck[W]) cells(m *storage.Matrix, source int32) error {
	row, infinity := m.Row(int(source-m.FirstSource)), graph.Infinity[W]()
	for c.waitsForPair(source, m.FirstTarget+int32(m.Targets)) {
		estimate := infinity
		if i := int(c.waiting.pairs[0].target - m.FirstTarget); i >= 0 {
			estimate = decodeCell[W](row[i*m.Width:][:m.Width])
		}
		if err := c.compareNext(estimate); err != nil {
			return err
		}
	}
	if !c.waitsForRow(source) {
		return nil
	}
	for i := range m.Targets {
		if estimate := decodeCell[W](row[i*m.Width:][:m.Width]); estimate < infinity && c.shows(source, m.FirstTarget+int32(i)) {
			c.count, c.sum = c.count+1, c.sum+estimate
		}
	}
	return nil
}

func decodeCell[W graph.Length](cell []byte) W {
	var value uint64
	for i, b := range cell {
		value |= uint64(b) << (8 * i)
	}
	switch {
	case value == math.MaxUint64>>(64-8*len(cell)):
		return graph.Infinity[W]()
	case graph.IsReal[W]():
		return W(math.Float64frombits(value))
	default:
		return W(value)
	}
}

func (c *sampleCheck[W]) rows(rows *apsp.Rows[W]) error {
	for source := c.nextSource(); source < math.MaxInt32; source = c.nextSource() {
		row, _ := slices.BinarySearch(rows.Sources, source)
		for ; row < len(rows.Sources) && rows.Sources[row] == source; row++ {
			if err := c.row(source, rows.Targets[row], rows.Distances[row]); err != nil {
				return err
			}
		}
		if row == len(rows.Sources) {
			return nil // the next batch may hold more of this source
		}
		if err := c.complete(source); err != nil {
			return err
		}
	}
	return nil
}

func (c *sampleCheck[W]) row(source, target int32, distance W) error {
	if source == c.lastSource && target <= c.lastTarget {
		source, target = c.nodes(source, target)
		return c.Broken([]int32{source, target}, "the value comes twice or out of order")
	}
	if c.lastSource, c.lastTarget = source, target; c.waitsForRow(source) {
		c.count, c.sum = c.count+1, c.sum+distance
	}
	for c.waitsForPair(source, target+1) {
		estimate := distance
		if c.waiting.pairs[0].target < target {
			estimate = graph.Infinity[W]()
		}
		if err := c.compareNext(estimate); err != nil {
			return err
		}
	}
	return nil
}
