package cyclic

import (
	"context"

	"github.com/graphdist/graphdist/algo/graph"
)

// Blocks are the biconnected components of an undirected graph, without the bridges. A node
// has a copy in each of its blocks. Its first copy has the node's own number.
type Blocks struct {
	// Roots gives the node that each further copy stands for. Their numbers follow those of the nodes.
	Roots   []int32
	members []membership
}

// NewBlocks finds the blocks of an undirected graph, in linear time.
func NewBlocks(ctx context.Context, g *graph.Topology) (*Blocks, error) {
	members, roots, err := findBiconnected(ctx, g)
	return &Blocks{roots, members}, err
}

// Ends returns the copies that an edge joins, or false if it is a bridge.
func (b *Blocks) Ends(tail, head int32) (tailCopy, headCopy int32, inBlock bool) {
	ofTail, ofHead, nodes := b.members[tail].block, b.members[head].block, int32(len(b.members))
	switch {
	case ofTail != none && ofTail == ofHead:
		return tail, head, true
	case ofTail != none && b.Roots[ofTail] == head:
		return tail, nodes + ofTail, true
	case ofHead != none && b.Roots[ofHead] == tail:
		return nodes + ofHead, head, true
	}
	return none, none, false
}
