package files

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// In a list of this many rows, a first row is unlikely to count them by chance.
const manyRows = 100

// countLine is a first row of whole numbers that may give the numbers of nodes and
// edges, as in files from programming contests and courses. It may also be an ordinary
// row. That can only be decided once all the rows have been counted.
type countLine struct {
	record
	counts []int64
	// rest is the sample of the rows below.
	rest []record
	// widthDiffers is set if those rows all have one width and this line has another, so
	// that it cannot be one of them.
	widthDiffers bool
	// firstIsNotNode is set if the first number is not a node of the graph, although most
	// of the keys below it are.
	firstIsNotNode bool
}

// findCountLine returns the possible count line at the start of rows, or nil.
func (l *listReader) findCountLine(rows []record) *countLine {
	const mostCounts = 3
	line := &countLine{record: rows[0], rest: rows[1:]}
	if len(rows) > 2 && !hasSeveralCells(rows[0]) && !hasSeveralCells(rows[1]) && hasSeveralCells(rows[2]) {
		// The nodes and the edges are counted on a line each.
		line.cells, line.last, line.rest = slices.Concat(rows[0].cells, rows[1].cells), rows[1].last, rows[2:]
	}
	var whole bool
	if line.counts, whole = parseCounts(line.cells); !whole || len(line.counts) > mostCounts || len(line.rest) == 0 {
		return nil
	}
	body := line.rest[:max(len(line.rest)-1, 1)] // the last row may be a trailer
	line.widthDiffers = len(body[0].cells) != len(rows[0].cells) && hasSeveralCells(body[0]) &&
		!slices.ContainsFunc(body, func(r record) bool { return len(r.cells) != len(body[0].cells) })
	line.firstIsNotNode = !l.receiver.KnowsKey(line.cells[0]) && mostly(valuesOf(line.rest, 0), l.receiver.KnowsKey)
	return line
}

// noteCountLine points out a line that is passed over as counts, and could be an edge of a
// short list whose rows differ in width.
func (l *listReader) noteCountLine(line *countLine) {
	keys, _ := line.sampledKeys(manyRows)
	if line.number == line.last && hasSeveralCells(line.record) && len(line.rest) < manyRows && line.hasAny(keys) {
		l.notes = append(l.notes, fmt.Sprintf("Row %d of the %s, %s, was read as counts, and could also be one of the list; to keep it, add --header no.",
			line.number, l.origin, excerpt(strings.Join(line.cells, " "))))
	}
}

// checkCountLine decides, after the last row, whether the possible count line was
// treated correctly. If its width differs it was skipped, so it must match the size of
// the list. Otherwise it was sent as a row, and a match makes the file ambiguous.
func (l *listReader) checkCountLine(t *tableShape) error {
	line := t.countLine
	if line == nil {
		return nil
	}
	rows := t.rows - int64(oneIf(!line.widthDiffers))
	matches := l.matchesListSize(line, rows) || t.hasEndMarker && l.matchesListSize(line, rows-1)
	switch {
	case matches && !line.widthDiffers:
		return fault.Input("cannot tell whether row %d of %s, %s, is one of the list or counts the %d rows below it; add --header no to keep it, or --header yes to pass over it",
			line.number, l.origin, excerpt(strings.Join(line.cells, " ")), rows)
	case !matches && line.widthDiffers:
		return l.receiver.MalformedRow(line.number,
			"differs in width from all the others, like a line of counts, but does not count them (--header yes passes over it, and --header no reads it as a row)")
	}
	return nil
}

// matchesListSize reports whether a line gives the size of a list with this many rows
// below it.
func (l *listReader) matchesListSize(line *countLine, rows int64) bool {
	counts := line.counts
	switch {
	case l.request.Role == storage.NodeList:
		return len(counts) == 1 && counts[0] == rows && (line.widthDiffers || line.isUnlikeKeys())
	case len(counts) == 1:
		return counts[0] == rows || l.request.Role == storage.EdgeList && l.countsNodes(line, rows)
	case l.request.Role == storage.PairList && !line.widthDiffers:
		return false
	}
	// In a small graph the first edge often looks like a count line by chance. So the
	// rarer forms of count line are accepted only with more evidence. A single row is none
	// for a width.
	allowRareForms := line.widthDiffers && rows > 1 || rows >= manyRows
	gives := func(nodes, edges int64) bool {
		return (edges == rows || 2*edges == rows && (allowRareForms || isMirrored(line.rest))) && line.fitsNodeCount(nodes, rows)
	}
	if len(counts) == 2 {
		return gives(counts[0], counts[1]) || allowRareForms && gives(counts[1], counts[0])
	}
	return gives(counts[0], counts[1]) || (allowRareForms || counts[0] == counts[1]) && gives(max(counts[0], counts[1]), counts[2])
}

// sampledKeys returns the distinct keys in the first two columns of the sampled rows,
// and the largest of them. The largest is -1 unless all are numbers.
func (c *countLine) sampledKeys(rows int64) (keys map[string]bool, largest int64) {
	keys = map[string]bool{}
	for _, r := range c.rest[:min(int64(len(c.rest)), rows)] {
		keys[r.cell(0)], keys[r.cell(1)] = true, true
	}
	for key := range keys {
		number, ok := parseCount(key)
		if !ok {
			return keys, -1
		}
		largest = max(largest, number)
	}
	return keys, largest
}

// fitsNodeCount reports whether the sampled keys could belong to a graph of so many
// nodes: they are numbers no larger than that, or there are no more of them. In a short
// list of other numbers, a line that would be an edge to one of them needs the exact count.
func (c *countLine) fitsNodeCount(nodes, rows int64) bool {
	keys, largest := c.sampledKeys(rows)
	switch {
	case largest >= 0 && largest <= nodes:
		return true
	case rows >= manyRows:
		return int64(len(keys)) <= nodes
	case keys[formatCount(nodes)]:
		return false
	}
	return int64(len(keys)) == nodes || int64(len(keys)) < nodes && (largest < 0 || !c.hasAny(keys))
}

// hasAny reports whether one of the line's numbers is among the keys.
func (c *countLine) hasAny(keys map[string]bool) bool {
	return slices.ContainsFunc(c.cells, func(cell string) bool { return keys[cell] })
}

// countsNodes reports whether a line with a single number gives the number of nodes. It
// is stricter than fitsNodeCount, because such a line may also be an edge that has lost
// its second key.
func (l *listReader) countsNodes(line *countLine, rows int64) bool {
	nodes := line.counts[0]
	knows := func(key int64) bool { return l.receiver.KnowsKey(formatCount(key)) }
	if keys, largest := line.sampledKeys(rows); largest < 0 || largest > nodes {
		return int64(len(keys)) == nodes && !knows(nodes)
	}
	return (knows(nodes) || knows(nodes-1)) && !knows(nodes+1)
}

// isUnlikeKeys reports whether the first number of a node list differs from the keys
// below it: they are not all numbers, or they are sorted and it is out of order, or they
// are nodes of the graph and it is not.
func (c *countLine) isUnlikeKeys() bool {
	const fewest = 3
	keys := valuesOf(c.rest, 0)
	if len(keys) < fewest {
		return false
	}
	numbers, whole := parseCounts(keys)
	return !whole || slices.IsSorted(numbers) && c.counts[0] > numbers[0] || c.firstIsNotNode
}

// isMirrored reports whether every edge is listed in both directions.
func isMirrored(rows []record) bool {
	return !slices.ContainsFunc(rows, func(r record) bool {
		return !slices.ContainsFunc(rows, func(back record) bool { return back.cell(0) == r.cell(1) && back.cell(1) == r.cell(0) })
	})
}
