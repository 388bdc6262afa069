package hops

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/internal/kernel"
)

const (
	// The nodes are transposed in strips that fit in the cache. stripNodes is about
	// the most nodes in a strip.
	stripNodes = 2048
	// planesAtOnce is how many planes share an allocation. Sharing wastes less
	// memory on aligning to huge pages.
	planesAtOnce = 3
)

// bitPlanes holds the distances of a [MultiSourceBFS], with one bit of each
// distance in each plane. The bits are stored inverted: for each node, plane p has
// the searches whose distance to it has bit p clear. So a node that a search has
// not reached is in no plane, and reads as 255.
type bitPlanes struct {
	nodes, width int
	// Only the first inUse planes are stored, and plane p only from the node
	// start[p] on. In the other parts no distance has the bit set, so they would
	// equal the set of searches that have reached each node.
	bits  [8][]kernel.Lanes
	start [8]int
	inUse int
	// strips holds each strip of width nodes in every plane, once transposed.
	strips [][][]byte

	marked               [][]kernel.Lanes
	unused               []kernel.Lanes
	spare, full, ignored []byte
}

// stripsOf returns the number of strips and the nodes in each. A row of a
// transposed strip takes an odd number of cache lines, so that the rows do not
// compete for the same few sets of the cache.
func stripsOf(nodes int) (strips, width int) {
	const line = 64
	strips = nodes/stripNodes + 1
	width = (((nodes+strips-1)/strips+line-1)/line | 1) * line
	return (nodes + width - 1) / width, width
}

func newBitPlanes(nodes int) bitPlanes {
	strips, width := stripsOf(nodes)
	stripBytes := width * Batch / 8
	p := bitPlanes{
		nodes: nodes, width: width, strips: make([][][]byte, strips),
		spare: make([]byte, stripBytes), full: make([]byte, stripBytes), ignored: make([]byte, nodes),
	}
	kernel.Fill(p.full, math.MaxUint8)
	return p
}

// allocate returns a vector for each node, padded to whole strips.
func (p *bitPlanes) allocate() (vectors []kernel.Lanes) {
	size := len(p.strips) * p.width
	if len(p.unused) == 0 {
		p.unused = kernel.Allocate[kernel.Lanes](planesAtOnce * size)
	}
	vectors, p.unused = p.unused[:size], p.unused[size:]
	return vectors
}

func (p *bitPlanes) reset() { p.inUse = 0 }

// markedBy returns the planes in which to record the searches that reach a node at
// this level. It starts a new plane when the level is a power of two. No search
// will reach a node below firstPending any more, so a new plane can leave those
// out.
func (p *bitPlanes) markedBy(level int, seen []kernel.Lanes, firstPending int32) [][]kernel.Lanes {
	if bit := p.inUse; level == 1<<bit {
		if p.bits[bit] == nil {
			p.bits[bit] = p.allocate()
		}
		start := int(firstPending) / p.width * p.width
		for first := start; first < len(seen); first += p.width { // one long copy would bypass the cache
			copy(p.bits[bit][first:][:p.width], seen[first:])
		}
		p.start[bit] = start
		p.inUse++
	}
	p.marked = p.marked[:0]
	for bit, plane := range p.bits[:p.inUse] {
		if level>>bit&1 == 0 {
			p.marked = append(p.marked, plane)
		}
	}
	return p.marked
}

// transpose readies the planes for unpack. It writes each strip over the one that
// it transposed before, which is still in the cache. This destroys seen.
func (p *bitPlanes) transpose(ctx context.Context, seen []kernel.Lanes, allSeen bool) error {
	free := p.spare
	move := func(strip []kernel.Lanes) (transposed []byte) {
		kernel.Transpose(free, p.width, strip)
		transposed, free = free, kernel.BytesOf(strip)
		return transposed
	}
	for i := range p.strips {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		first, notKept := i*p.width, p.full
		if !allSeen {
			notKept = move(seen[first:][:p.width])
		}
		strip, few := p.strips[i][:0], allSeen
		for bit, plane := range p.bits {
			if bit < p.inUse && first >= p.start[bit] {
				strip, few = append(strip, move(plane[first:][:p.width])), few && bit < kernel.FewPlanes
			} else {
				strip = append(strip, notKept)
			}
		}
		if few {
			strip = strip[:kernel.FewPlanes]
		}
		p.strips[i] = strip
	}
	return nil
}

// unpack writes the rows of a group of searches, or the first few of them.
func (p *bitPlanes) unpack(rows [][]uint8, group int) {
	var all [Group][]byte
	for r := copy(all[:], rows); r < Group; r++ {
		all[r] = p.ignored
	}
	for i := range p.strips {
		first := i * p.width
		kernel.Unpack(&all, first, p.strips[i], group*p.width, min(p.width, p.nodes-first))
	}
}
