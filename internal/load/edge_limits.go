package load

import (
	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
)

// bytesPerNode is the memory for a node's key, and for its offsets while the graph is
// built.
const bytesPerNode = 24

// bytesPerEdge returns the memory for an edge while the graph is built, when it exists
// both as a row of the list and as one or two arcs.
func (r *edgeReader) bytesPerEdge() int64 {
	listed, arc := int64(8), int64(4)
	for _, index := range []int{r.weightIndex, r.capacityIndex} {
		if index != 0 {
			listed, arc = listed+8, arc+8
		}
	}
	if r.spaces != nil || r.via.isUsed {
		listed += 8
	}
	if r.directed {
		return listed + arc
	}
	return listed + 2*arc
}

// checkLimits returns an error if the graph read so far has too many nodes or edges, or
// needs too much memory. s is the scan in progress, of the edge list or the node list.
func (r *edgeReader) checkLimits(s *scan, deferred int) error {
	nodes, edges := r.keys.size()+r.via.keys.size(), int64(r.tails.size())
	if nodes > MaxNodes {
		return fault.Input("%s has more than %s nodes, which is the limit", s.origin, humanize.Comma(MaxNodes))
	}
	if edges > MaxEdges {
		return fault.Input("%s has more than %s edges, which is the limit", s.origin, humanize.Comma(MaxEdges))
	}
	var further int64
	for _, c := range r.further {
		further += c.bytes()
	}
	return s.checkMemory(further+edges*r.bytesPerEdge()+nodes*bytesPerNode+r.keys.hashed.bytes+r.via.keys.hashed.bytes+bytesPerDeferredRow*int64(deferred),
		humanize.Comma(edges)+" edges and "+humanize.Comma(nodes)+" nodes")
}

// addDeclared adds the nodes 1 to n of a format that declares their number, so that
// isolated nodes are kept.
func (r *edgeReader) addDeclared(nodes int64) error {
	if nodes > MaxNodes {
		return fault.Input("%s declares %s nodes, and the limit is %s", r.origin, humanize.Comma(nodes), humanize.Comma(MaxNodes))
	}
	hashed := max(nodes-bitsetLimit, 0)
	if err := r.checkMemory(bytesPerNode*nodes+bytesPerHashedKey*hashed, "its "+humanize.Comma(nodes)+" declared nodes"); err != nil {
		return err
	}
	for node := range nodes {
		if node%(1<<20) == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		r.keys.addInt(node+1, &r.keys.discard)
	}
	return nil
}
