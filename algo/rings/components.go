package rings

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/cycles"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/cyclic"
	"github.com/graphdist/graphdist/algo/internal/strong"
)

// none stands for a missing node, edge or tag.
const none int32 = -1

// components is a graph cut into the parts that a cycle cannot leave. A node has a copy in
// each of its parts, and the first has the node's own number.
type components struct {
	// tails and heads give the copies that each edge joins. They are equal for an edge that is
	// on no cycle of several edges.
	tails, heads []int32
	// further gives the node that each further copy stands for.
	further []int32
}

// split cuts a graph into its strongly connected components. If a cycle may not turn back
// along the way it came, it cuts those into biconnected ones. A window keeps searches so
// small that neither pays.
func (n *network[W]) split(ctx context.Context) (c components, err error) {
	c = components{tails: n.Tails, heads: n.Heads}
	if n.Window != nil {
		return c, nil
	}
	g, err := simplify(ctx, n.Edges)
	if err != nil {
		return c, err
	}
	if n.Times == nil && len(n.NoThrough) == 0 {
		n.plain = &plainSearch[W]{method: cycles.Methods[W]()[0], g: g}
	}
	c.tails, c.heads = slices.Clone(c.tails), slices.Clone(c.heads)
	if n.Directed {
		if err := c.keepStrong(ctx, &g.Topology); err != nil || n.minEdges() < 3 {
			return c, err
		}
		if g, err = simplify(ctx, graph.Edges[W]{Nodes: n.Nodes, Tails: c.tails, Heads: c.heads}); err != nil {
			return c, err
		}
	}
	return c, c.cutIntoBlocks(ctx, &g.Topology, n.minEdges() < 3)
}

func (c *components) keepStrong(ctx context.Context, g *graph.Topology) error {
	component, _, err := strong.Components(ctx, g)
	if err != nil {
		return err
	}
	for edge, tail := range c.tails {
		if component[tail] != component[c.heads[edge]] {
			c.heads[edge] = tail
		}
	}
	return nil
}

// cutIntoBlocks can keep each bridge as a part of its own, in which parallel edges make a cycle.
func (c *components) cutIntoBlocks(ctx context.Context, g *graph.Topology, keepBridges bool) error {
	blocks, err := cyclic.NewBlocks(ctx, g)
	if err != nil {
		return err
	}
	c.further = slices.Clone(blocks.Roots)
	bridges := map[[2]int32]int32{}
	for edge, tail := range c.tails {
		head := c.heads[edge]
		if tail == head {
			continue
		}
		var inBlock bool
		if c.tails[edge], c.heads[edge], inBlock = blocks.Ends(tail, head); inBlock || !keepBridges {
			continue
		}
		ends := [2]int32{min(tail, head), max(tail, head)}
		first, known := bridges[ends]
		if !known {
			first = int32(g.Nodes() + len(c.further))
			bridges[ends], c.further = first, append(c.further, ends[:]...)
		}
		c.tails[edge], c.heads[edge] = first, first+1
	}
	return nil
}
