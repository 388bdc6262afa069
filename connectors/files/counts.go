package files

import (
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// In a list of this many rows, a first row is unlikely to count them by chance.
const manyRows = 100

// countLine is the first row of a list with no header, if it is whole numbers that
// may count the nodes and edges, as in the files of contests and courses. Only the
// end of the list shows whether they do.
type countLine struct {
	record
	counts []int64
	// rest is the sample of the rows below.
	rest []record
	// misfit is set if the line differs in width from all those rows, so that it is none of them.
	misfit bool
	// stranger is set if the first number is no node of the graph, unlike the keys below it.
	stranger bool
}

// findCountLine returns nil if the rows start with anything else.
func (l *list) findCountLine(rows []record) *countLine {
	const mostCounts = 3
	line := &countLine{record: rows[0], rest: rows[1:]}
	if len(rows) > 2 && !isDivided(rows[0]) && !isDivided(rows[1]) && isDivided(rows[2]) {
		// The nodes and the edges are counted on a line each.
		line.cells, line.last, line.rest = slices.Concat(rows[0].cells, rows[1].cells), rows[1].last, rows[2:]
	}
	var whole bool
	if line.counts, whole = parseCounts(line.cells); !whole || len(line.counts) > mostCounts || len(line.rest) == 0 {
		return nil
	}
	body := line.rest[:max(len(line.rest)-1, 1)] // the last row may be a trailer
	line.misfit = len(body[0].cells) != len(rows[0].cells) && isDivided(body[0]) &&
		!slices.ContainsFunc(body, func(r record) bool { return len(r.cells) != len(body[0].cells) })
	line.stranger = !l.guide.KnowsKey(line.cells[0]) && mostly(valuesOf(line.rest, 0), l.guide.KnowsKey)
	return line
}

// checkCountLine settles the first row once all are read. A misfit has been held
// back, and any other line sent as a row.
func (l *list) checkCountLine(t *table) error {
	line := t.countLine
	if line == nil {
		return nil
	}
	rows := t.rows - int64(oneIf(!line.misfit))
	holds := l.countsList(line, rows) || t.endsInMark && l.countsList(line, rows-1)
	switch {
	case holds && !line.misfit:
		return fault.Input("cannot tell whether row %d of %s, %s, is one of the list or counts the %d rows below it; add --header no to keep it, or --header yes to pass over it",
			line.number, l.origin, excerpt(strings.Join(line.cells, " ")), rows)
	case !holds && line.misfit:
		return l.guide.MalformedRow(line.number,
			"differs in width from all the others, like a line of counts, but does not count them (--header yes passes over it, and --header no reads it as a row)")
	}
	return nil
}

// countsList reports whether a line gives the size of a list that has so many more rows.
func (l *list) countsList(line *countLine, rows int64) bool {
	counts := line.counts
	switch {
	case l.request.Role == storage.NodeList:
		return len(counts) == 1 && counts[0] == rows && (line.misfit || line.standsApart())
	case len(counts) == 1:
		return counts[0] == rows || l.request.Role == storage.EdgeList && l.countsNodes(line, rows)
	case l.request.Role == storage.PairList && !line.misfit:
		return false
	}
	// Small graphs often start with such an edge by chance, so the rarer forms need more to go by.
	rarerToo := line.misfit || rows >= manyRows
	gives := func(nodes, edges int64) bool {
		return (edges == rows || 2*edges == rows && (rarerToo || isMirrored(line.rest))) && line.fits(nodes, rows)
	}
	if len(counts) == 2 {
		return gives(counts[0], counts[1]) || rarerToo && gives(counts[1], counts[0])
	}
	return gives(counts[0], counts[1]) || (rarerToo || counts[0] == counts[1]) && gives(max(counts[0], counts[1]), counts[2])
}

// sampledKeys returns the distinct ends of the sampled rows, and the largest, or -1 unless all are numbers.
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

// fits reports whether the keys could be those of so many nodes: numbered up to
// that, or named in some other way and as many.
func (c *countLine) fits(nodes, rows int64) bool {
	keys, largest := c.sampledKeys(rows)
	if largest >= 0 && largest <= nodes {
		return true
	}
	someUnseen := largest < 0 || rows > int64(len(c.rest))
	return !keys[formatCount(nodes)] && (int64(len(keys)) == nodes || someUnseen && int64(len(keys)) < nodes)
}

// countsNodes is stricter than fits, for a lone number may be a row that lost its other key.
func (l *list) countsNodes(line *countLine, rows int64) bool {
	nodes := line.counts[0]
	knows := func(key int64) bool { return l.guide.KnowsKey(formatCount(key)) }
	if keys, largest := line.sampledKeys(rows); largest < 0 || largest > nodes {
		return int64(len(keys)) == nodes && !knows(nodes)
	}
	return (knows(nodes) || knows(nodes-1)) && !knows(nodes+1)
}

// standsApart reports whether the first number of a node list is no node though
// the rest are, or alone is out of order.
func (c *countLine) standsApart() bool {
	const fewest = 3
	keys := valuesOf(c.rest, 0)
	if len(keys) < fewest {
		return false
	}
	numbers, whole := parseCounts(keys)
	return !whole || slices.IsSorted(numbers) && c.counts[0] > numbers[0] || c.stranger
}

// isMirrored reports whether every edge is listed in both directions.
func isMirrored(rows []record) bool {
	return !slices.ContainsFunc(rows, func(r record) bool {
		return !slices.ContainsFunc(rows, func(back record) bool { return back.cell(0) == r.cell(1) && back.cell(1) == r.cell(0) })
	})
}
