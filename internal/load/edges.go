package load

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// For a list of more than manyEdges edges, the garbage from loading is returned to the
// operating system before the graph is built, to lower the peak of memory.
const manyEdges = 1 << 20

// edgeReader receives an edge list.
type edgeReader struct {
	scan
	keys     *keySet
	directed bool
	// These are indexes into a row's values. The two ends come first, so 0 means that the
	// column is not used.
	weightIndex, reverseIndex, capacityIndex int

	tails, heads        chunkedSlice[provisionalID]
	weights, capacities numberColumn
	deferred            deferredRows
}

// Begin chooses the columns, and applies what the format declares: its weight column,
// its direction and its number of nodes.
func (r *edgeReader) Begin(header storage.Header) ([]int, error) {
	if len(header.Columns) == 0 {
		return nil, nil
	}
	columns := newColumnFinder(header)
	wanted, err := columns.edgeEnds(r.opts)
	if err != nil {
		return nil, err
	}
	weight := r.opts.Weight
	if strings.EqualFold(weight, NoWeight) {
		weight = ""
	} else if weight == "" && header.Declared.Weight != 0 {
		weight = strconv.Itoa(header.Declared.Weight)
	}
	if weight == "" && r.opts.ReverseWeight != "" {
		return nil, fault.Input("--reverse-weight gives the length of the way back only; name the column of the way there with --weight")
	}
	for _, extra := range []struct {
		flag, choice string
		index        *int
	}{
		{"--weight", weight, &r.weightIndex},
		{"--reverse-weight", r.opts.ReverseWeight, &r.reverseIndex},
		{"--capacity", r.opts.Capacity, &r.capacityIndex},
	} {
		if extra.choice == "" {
			continue
		}
		position, err := columns.choose(extra.flag, extra.choice)
		if err != nil {
			return nil, err
		}
		if extra.choice == strconv.Itoa(position+1) && slices.Contains(wanted[:2], position) {
			return nil, fault.Input("%s %s is an end of the edges of %s; choose another column; %s", extra.flag, extra.choice, header.Origin, columns)
		}
		*extra.index, wanted = len(wanted), append(wanted, position)
	}
	r.setColumns(header, wanted)
	r.keys.addColumn(r.columns[0].Field)
	r.keys.addColumn(r.columns[1].Field)
	r.directed = (r.directed || header.Declared.Directed) && !r.undirected
	return wanted, r.addDeclared(header.Declared.Nodes)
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

// Row adds the edges of one row.
func (r *edgeReader) Row(row int64, values []storage.Value) error {
	if ok, err := r.checkKeys(row, values[:2]); !ok {
		return err
	}
	if !r.keys.hasNonInteger && r.findNullMarker(values[:2]) >= 0 {
		r.deferred.add(row, values)
		return nil
	}
	return r.add(row, values)
}

func (r *edgeReader) add(row int64, values []storage.Value) error {
	if len(values) > 2 {
		return r.addWithNumbers(row, values)
	}
	r.addEnds(values, r.tails.reserve(), r.heads.reserve())
	return nil
}

func (r *edgeReader) addEnds(values []storage.Value, source, target *provisionalID) {
	r.keys.add(&values[0], &r.columns[0], source)
	r.keys.add(&values[1], &r.columns[1], target)
}

func (r *edgeReader) addWithNumbers(row int64, values []storage.Value) error {
	var read [5]number
	for index := 2; index < len(values); index++ {
		into, what := &r.weights, "a weight"
		if index == r.capacityIndex {
			into, what = &r.capacities, "a capacity"
		}
		var ok bool
		if read[index], ok = into.read(row, &values[index], &r.columns[index]); !ok {
			return r.badRow(row, index, fmt.Sprintf("is %s, and %s must be a finite number", describe(&values[index]), what))
		}
	}
	forward, reverse, capacity := read[r.weightIndex], read[r.reverseIndex], read[r.capacityIndex]
	if forward.value() < 0 && r.reverseIndex == 0 {
		hint := "with --reverse-weight, that means no edge"
		if r.opts.Weight == "" {
			hint = "--weight none counts hops instead"
		}
		return r.badRow(row, r.weightIndex, fmt.Sprintf("is %s, and a weight must not be negative (%s)", describe(&values[r.weightIndex]), hint))
	}
	if forward.value() >= 0 {
		r.addEnds(values, r.tails.reserve(), r.heads.reserve())
		r.addNumbers(forward, capacity)
	} else {
		r.addEnds(values, &r.keys.discard, &r.keys.discard)
	}
	// Add the reverse edge, unless the graph is undirected and the edge just added has the
	// same length.
	if r.reverseIndex != 0 && reverse.value() >= 0 && (r.directed || reverse != forward) {
		r.addEnds(values, r.heads.reserve(), r.tails.reserve())
		r.addNumbers(reverse, capacity)
	}
	return nil
}

func (r *edgeReader) addNumbers(weight, capacity number) {
	if r.weightIndex != 0 {
		r.weights.add(weight)
	}
	if r.capacityIndex != 0 {
		r.capacities.add(capacity)
	}
}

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
	if r.directed {
		return listed + arc
	}
	return listed + 2*arc
}

// checkLimits returns an error if the graph read so far has too many nodes or edges, or
// needs too much memory. s is the scan in progress, of the edge list or the node list.
func (r *edgeReader) checkLimits(s *scan, deferred int) error {
	nodes, edges := r.keys.size(), int64(r.tails.size())
	if nodes > MaxNodes {
		return fault.Input("%s has more than %s nodes, which is the limit", s.origin, humanize.Comma(MaxNodes))
	}
	if edges > MaxEdges {
		return fault.Input("%s has more than %s edges, which is the limit", s.origin, humanize.Comma(MaxEdges))
	}
	return s.checkMemory(edges*r.bytesPerEdge()+nodes*bytesPerNode+r.keys.hashed.bytes+bytesPerDeferredRow*int64(deferred),
		humanize.Comma(edges)+" edges and "+humanize.Comma(nodes)+" nodes")
}

// finish settles the types of the weights and keys, and numbers the nodes.
func (r *edgeReader) finish() (*Edges, error) {
	edges := &Edges{Directed: r.directed, Rows: r.rows}
	large := r.tails.size() > manyEdges
	release := func() {
		if large {
			debug.FreeOSMemory()
		}
	}
	if r.weightIndex != 0 {
		mark, err := r.weights.decimalMark(&r.scan, r.columns[r.weightIndex])
		if err != nil {
			return nil, err
		}
		edges.Ints, edges.Reals = r.weights.finish(mark, true)
		release()
	}
	if r.capacityIndex != 0 {
		mark, err := r.capacities.decimalMark(&r.scan, r.columns[r.capacityIndex])
		if err != nil {
			return nil, err
		}
		_, edges.Capacities = r.capacities.finish(mark, false)
	}
	var order *numbering
	edges.Keys, order = r.keys.assignNumbers()
	var tails sync.WaitGroup
	tails.Go(func() { edges.Tails = drain(&r.tails, order.convert) })
	edges.Heads = drain(&r.heads, order.convert)
	tails.Wait()
	release()
	return edges, r.ctx.Err()
}
