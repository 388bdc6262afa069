package load

import (
	"runtime/debug"
	"strconv"
	"sync"

	"github.com/graphdist/graphdist/internal/storage"
)

// For a list of more than manyEdges edges, the garbage from loading is returned to the
// operating system before the graph is built, to lower the peak of memory.
const manyEdges = 1 << 20

// finish settles the types of the weights and keys, and numbers the nodes. The reader of
// the node list is nil if there is none.
func (r *edgeReader) finish(nodes *nodeReader) (*Edges, error) {
	edges := &Edges{Directed: r.directed, Rows: r.rows, Skipped: r.bad.count, FirstThrough: r.header.Declared.FirstThrough}
	release := func() {}
	if r.tails.size() > manyEdges {
		release = debug.FreeOSMemory
	}
	if r.weightIndex != 0 {
		mark, err := r.weights.decimalMark(&r.scan, r.columns[r.weightIndex])
		if err != nil {
			return nil, err
		}
		edges.Ints, edges.Reals = r.weights.finish(mark, true)
		edges.Fractional = r.columns[r.weightIndex].Fractional || r.reverseIndex != 0 && r.columns[r.reverseIndex].Fractional
		release()
	}
	if r.capacityIndex != 0 {
		mark, err := r.capacities.decimalMark(&r.scan, r.columns[r.capacityIndex])
		if err != nil {
			return nil, err
		}
		_, edges.Capacities = r.capacities.finish(mark, false)
	}
	for _, c := range r.further {
		if err := c.finish(&r.scan, r.columns[c.index], &edges.EdgeColumns); err != nil {
			return nil, err
		}
		release()
	}
	viaKeys, err := r.numberNodes(edges, nodes)
	if err != nil {
		return nil, err
	}
	if r.skippedNullCapacity {
		r.note("Rows with an empty capacity were skipped; if that means no limit, add --null-capacity inf.")
	}
	r.noteSimilarKeys(edges.Keys.Texts)
	edges.Readings = []Reading{r.reading()}
	edges.Readings[0].First = firstEdge(edges, viaKeys)
	if nodes != nil {
		edges.Skipped, edges.Readings = edges.Skipped+nodes.bad.count, append(edges.Readings, nodes.reading())
	}
	release()
	return edges, r.ctx.Err()
}

func (r *edgeReader) numberNodes(edges *Edges, nodes *nodeReader) (viaKeys *storage.Keys, err error) {
	var order *numbering
	if edges.Keys, order, err = r.keys.assignNumbers(r.ctx); err == nil {
		err = r.declared.refuseSharedKeys(&r.scan, edges.Keys, order)
	}
	if err == nil && nodes != nil {
		err = nodes.declared.refuseSharedKeys(&nodes.scan, edges.Keys, order)
	}
	if err == nil && r.spaces != nil {
		err = r.spaces.refuseSharedKeys(&r.scan, edges.Keys, order)
	}
	switch {
	case err != nil:
		return nil, err
	case r.via.isUsed:
		return r.via.number(r.ctx, edges, order, &r.tails, &r.heads)
	}
	var tails sync.WaitGroup
	tails.Go(func() { edges.Tails = drain(&r.tails, order.convert) })
	edges.Heads = drain(&r.heads, order.convert)
	tails.Wait()
	return nil, nil
}

// firstEdge describes the first edge, so that a user can see a misreading.
func firstEdge(edges *Edges, viaKeys *storage.Keys) string {
	if len(edges.Tails) == 0 {
		return ""
	}
	name := func(node int32) string {
		keys, prefix := edges.Keys, ""
		if listed := int32(keys.Len()); node >= listed {
			keys, prefix, node = viaKeys, "via ", node-listed
		}
		return prefix + spellKey(keys, node)
	}
	link := " -- "
	if edges.Directed {
		link = " -> "
	}
	text := name(edges.Tails[0]) + link + name(edges.Heads[0])
	if edges.Ints != nil || edges.Reals != nil {
		text += ", weight " + spellFirst(edges.Ints, edges.Reals)
	}
	if edges.Capacities != nil {
		text += ", capacity " + spellFirst(nil, edges.Capacities)
	}
	return text + edges.describeFirst()
}

func spellKey(keys *storage.Keys, position int32) string {
	if keys.Type.Kind == storage.IntKey {
		return keys.Text(position)
	}
	return quote(keys.Text(position))
}

// spellFirst spells the first number of whichever list is not nil.
func spellFirst(ints []int64, reals []float64) string {
	if ints != nil {
		return strconv.FormatInt(ints[0], 10)
	}
	return strconv.FormatFloat(reals[0], 'g', -1, 64)
}
