package jobs

import (
	"context"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/connectors"
)

// apspCheck compares the rows of the sampled sources as they pass on their way
// to the destination, so it sees the very bytes that are stored.
type apspCheck[W graph.Length] struct {
	*checker[W]
	truths map[int32][]W
	// waiting lists the sampled sources whose rows are not complete, in rising order.
	waiting []int32
	// next is the first target of waiting[0] that has not been compared.
	next int32
}

func (w *apspWorkload[W]) startCheck(ctx context.Context, opts algo.Options, out *output) (*apspCheck[W], error) {
	check := &apspCheck[W]{checker: newChecker[W](out, opts, w.keys)}
	err := out.check(func() (err error) {
		check.truths, err = w.sampleOnce(ctx, opts)
		return err
	})
	check.waiting = slices.Sorted(maps.Keys(check.truths))
	return check, err
}

// see takes one value of waiting[0]. The targets that it has passed over have none.
func (c *apspCheck[W]) see(target int32, estimate W) error {
	source := c.waiting[0]
	if target < c.next {
		return c.broken([]int32{source, target}, "the value comes twice or out of order")
	}
	if err := c.passOver(target); err != nil {
		return err
	}
	c.next++
	if truth := c.truths[source][target]; target != source && min(truth, estimate) < graph.Infinity[W]() {
		return c.compare(truth, estimate, source, target)
	}
	return nil
}

func (c *apspCheck[W]) passOver(end int32) error {
	source := c.waiting[0]
	truths, infinity := c.truths[source], graph.Infinity[W]()
	for ; c.next < end; c.next++ {
		if truth := truths[c.next]; truth < infinity && truth <= c.limit && c.next != source {
			if err := c.compare(truth, infinity, source, c.next); err != nil {
				return err
			}
		}
	}
	return nil
}

// completeBefore closes the rows of the sources below the given one.
func (c *apspCheck[W]) completeBefore(source int32) error {
	for len(c.waiting) > 0 && c.waiting[0] < source {
		if err := c.passOver(int32(c.keys.Len())); err != nil {
			return err
		}
		c.waiting, c.next = c.waiting[1:], 0
	}
	return nil
}

func (c *apspCheck[W]) finish() error { return c.completeBefore(math.MaxInt32) }

func (c *apspCheck[W]) matrix(m *connectors.Matrix) error {
	if err := c.completeBefore(m.FirstSource); err != nil {
		return err
	}
	for len(c.waiting) > 0 && int(c.waiting[0]-m.FirstSource) < m.Sources {
		source := c.waiting[0]
		row := m.Row(int(source - m.FirstSource))
		for i := range m.Targets {
			if err := c.see(m.FirstTarget+int32(i), decodeCell[W](row[i*m.Width:][:m.Width])); err != nil {
				return err
			}
		}
		if err := c.completeBefore(source + 1); err != nil {
			return err
		}
	}
	return nil
}

func decodeCell[W graph.Length](cell []byte) W {
	var padded [8]byte
	copy(padded[:], cell)
	switch value := binary.LittleEndian.Uint64(padded[:]); {
	case value == math.MaxUint64>>(64-8*len(cell)):
		return graph.Infinity[W]()
	case graph.IsReal[W]():
		return W(math.Float64frombits(value))
	default:
		return W(value)
	}
}

func (c *apspCheck[W]) rows(rows *apsp.Rows[W]) error {
	for len(c.waiting) > 0 {
		source := c.waiting[0]
		row, _ := slices.BinarySearch(rows.Sources, source)
		for ; row < len(rows.Sources) && rows.Sources[row] == source; row++ {
			if err := c.see(rows.Targets[row], rows.Distances[row]); err != nil {
				return err
			}
		}
		if row == len(rows.Sources) {
			return nil // the next batch may hold more of this source
		}
		if err := c.completeBefore(source + 1); err != nil {
			return err
		}
	}
	return nil
}
