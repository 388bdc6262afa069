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

// Past this many edges, what loading leaves behind is worth handing back before
// the graph is built on top of it.
const manyEdges = 1 << 20

// edgeReader receives an edge list.
type edgeReader struct {
	scan
	keys     *keySet
	directed bool
	// These are places in a row's values, after the two ends, or 0 if unused.
	weightSlot, reverseSlot, capacitySlot int

	tails, heads        pile[token]
	weights, capacities numbers
	held                heldRows
}

// Begin chooses the columns and takes in what the format declares.
func (r *edgeReader) Begin(header storage.Header) ([]int, error) {
	if len(header.Columns) == 0 {
		return nil, nil
	}
	columns := newChooser(header)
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
		slot         *int
	}{
		{"--weight", weight, &r.weightSlot},
		{"--reverse-weight", r.opts.ReverseWeight, &r.reverseSlot},
		{"--capacity", r.opts.Capacity, &r.capacitySlot},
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
		*extra.slot, wanted = len(wanted), append(wanted, position)
	}
	r.want(header, wanted)
	r.keys.addColumn(r.columns[0].Field)
	r.keys.addColumn(r.columns[1].Field)
	r.directed = (r.directed || header.Declared.Directed) && !r.undirected
	return wanted, r.addDeclared(header.Declared.Nodes)
}

func (r *edgeReader) addDeclared(nodes int64) error {
	if nodes > MaxNodes {
		return fault.Input("%s declares %s nodes, and the limit is %s", r.origin, humanize.Comma(nodes), humanize.Comma(MaxNodes))
	}
	hashed := max(nodes-smallKeys, 0)
	if err := r.checkMemory(bytesPerNode*nodes+bytesPerHashedKey*hashed, "its "+humanize.Comma(nodes)+" declared nodes"); err != nil {
		return err
	}
	for node := range nodes {
		if node%(1<<20) == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		r.keys.addInt(node+1, &r.keys.unused)
	}
	return nil
}

// Row adds the edges of one row.
func (r *edgeReader) Row(row int64, values []storage.Value) error {
	if ok, err := r.admit(row, values[:2]); !ok {
		return err
	}
	if !r.keys.hasWords && r.nullWordIn(values[:2]) >= 0 {
		r.held.hold(row, values)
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

func (r *edgeReader) addEnds(values []storage.Value, source, target *token) {
	r.keys.add(&values[0], &r.columns[0], source)
	r.keys.add(&values[1], &r.columns[1], target)
}

func (r *edgeReader) addWithNumbers(row int64, values []storage.Value) error {
	var read [5]number
	for slot := 2; slot < len(values); slot++ {
		into, what := &r.weights, "a weight"
		if slot == r.capacitySlot {
			into, what = &r.capacities, "a capacity"
		}
		var ok bool
		if read[slot], ok = into.read(row, &values[slot], &r.columns[slot]); !ok {
			return r.badRow(row, slot, fmt.Sprintf("is %s, and %s must be a finite number", describe(&values[slot]), what))
		}
	}
	there, back, capacity := read[r.weightSlot], read[r.reverseSlot], read[r.capacitySlot]
	if there.value() < 0 && r.reverseSlot == 0 {
		hint := "with --reverse-weight, that means no edge"
		if r.opts.Weight == "" {
			hint = "--weight none counts hops instead"
		}
		return r.badRow(row, r.weightSlot, fmt.Sprintf("is %s, and a weight must not be negative (%s)", describe(&values[r.weightSlot]), hint))
	}
	if there.value() >= 0 {
		r.addEnds(values, r.tails.reserve(), r.heads.reserve())
		r.addNumbers(there, capacity)
	} else {
		r.addEnds(values, &r.keys.unused, &r.keys.unused)
	}
	// An undirected edge that is as long both ways is there already.
	if r.reverseSlot != 0 && back.value() >= 0 && (r.directed || back != there) {
		r.addEnds(values, r.heads.reserve(), r.tails.reserve())
		r.addNumbers(back, capacity)
	}
	return nil
}

func (r *edgeReader) addNumbers(weight, capacity number) {
	if r.weightSlot != 0 {
		r.weights.add(weight)
	}
	if r.capacitySlot != 0 {
		r.capacities.add(capacity)
	}
}

// bytesPerNode is a node's key and its offsets while the graph is built.
const bytesPerNode = 24

// bytesPerEdge is an edge as listed, and as arcs while the graph is built.
func (r *edgeReader) bytesPerEdge() int64 {
	listed, arc := int64(8), int64(4)
	for _, slot := range []int{r.weightSlot, r.capacitySlot} {
		if slot != 0 {
			listed, arc = listed+8, arc+8
		}
	}
	if r.directed {
		return listed + arc
	}
	return listed + 2*arc
}

// checkLimits refuses a graph that a scan, of its edges or its nodes, has made too large.
func (r *edgeReader) checkLimits(s *scan, heldRows int) error {
	nodes, edges := r.keys.size(), int64(r.tails.size())
	if nodes > MaxNodes {
		return fault.Input("%s has more than %s nodes, which is the limit", s.origin, humanize.Comma(MaxNodes))
	}
	if edges > MaxEdges {
		return fault.Input("%s has more than %s edges, which is the limit", s.origin, humanize.Comma(MaxEdges))
	}
	return s.checkMemory(edges*r.bytesPerEdge()+nodes*bytesPerNode+r.keys.others.bytes+bytesPerHeldRow*int64(heldRows),
		humanize.Comma(edges)+" edges and "+humanize.Comma(nodes)+" nodes")
}

func (r *edgeReader) finish() (*Edges, error) {
	edges := &Edges{Directed: r.directed, Rows: r.rows}
	large := r.tails.size() > manyEdges
	release := func() {
		if large {
			debug.FreeOSMemory()
		}
	}
	if r.weightSlot != 0 {
		mark, err := r.weights.decimalMark(&r.scan, r.columns[r.weightSlot])
		if err != nil {
			return nil, err
		}
		edges.Ints, edges.Reals = r.weights.finish(mark, true)
		release()
	}
	if r.capacitySlot != 0 {
		mark, err := r.capacities.decimalMark(&r.scan, r.columns[r.capacitySlot])
		if err != nil {
			return nil, err
		}
		_, edges.Capacities = r.capacities.finish(mark, false)
	}
	var order *numbering
	edges.Keys, order = r.keys.number()
	var tails sync.WaitGroup
	tails.Go(func() { edges.Tails = drain(&r.tails, order.convert) })
	edges.Heads = drain(&r.heads, order.convert)
	tails.Wait()
	release()
	return edges, r.ctx.Err()
}
