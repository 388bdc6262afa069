package hops

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/internal/kernel"
)

const (
	// stripNodes is about the most nodes that are transposed at once, in the cache.
	stripNodes = 2048
	// planesAtOnce share an allocation, which wastes less on aligning huge pages.
	planesAtOnce = 3
)

// bitPlanes holds the distances of a wide search, one bit of them in each plane.
// Plane p has the searches whose distance to a node has bit p clear. A node that
// a search has not seen is in no plane, and so reads 255.
type bitPlanes struct {
	nodes, width int
	// The planes from inUse up would equal the set of searches that have seen each
	// node, and so would plane p before the node start[p]. Those parts are not kept.
	bits  [8][]kernel.Lanes
	start [8]int
	inUse int
	// strips holds each strip of width nodes in every plane, once transposed.
	strips [][][]byte

	marked               [][]kernel.Lanes
	unused               []kernel.Lanes
	spare, full, ignored []byte
}

// stripsOf gives each strip an odd number of cache lines in a transposed row,
// so that the rows do not compete for the same few sets of the cache.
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

// markedBy returns the planes that the searches arriving at this level join.
// None will arrive at a node below firstPending any more.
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

// transpose readies the planes for unpack. Each strip takes the memory of the
// one before it, which is still in the cache, and so seen is lost.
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
