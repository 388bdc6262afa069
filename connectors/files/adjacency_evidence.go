package files

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// networkXHeader matches the comments that NetworkX puts above an adjacency list.
var networkXHeader = regexp.MustCompile(`^#[^\r\n]*[\r\n]+# GMT \w{3} \w{3} `)

// adjacencySample holds what some rows look like when each is taken as a node and its
// neighbours.
type adjacencySample struct {
	rows [][]string
	// rowOf maps each node to its row.
	rowOf map[string]int
	// widths counts the rows of each width, and widest is the largest.
	widths map[int]int
	widest int
	// further holds the cells past the second of each row, which an edge list would not
	// take as nodes.
	further []string
}

// newAdjacencySample returns nil unless each row has a node of its own, and names no
// neighbour twice.
func newAdjacencySample(rows [][]string) *adjacencySample {
	s := &adjacencySample{rows: rows, rowOf: map[string]int{}, widths: map[int]int{}}
	for i, row := range rows {
		if _, repeated := s.rowOf[row[0]]; repeated || len(row) > 2 && positionsOf(row[1:]) == nil {
			return nil
		}
		s.rowOf[row[0]] = i
		s.widths[len(row)]++
		s.widest = max(s.widest, len(row))
		s.further = append(s.further, row[min(2, len(row)):]...)
	}
	return s
}

func (s *adjacencySample) hasRow(node string) bool {
	_, found := s.rowOf[node]
	return found
}

func (s *adjacencySample) allCells(holds func(string) bool) bool {
	return all(s.rows, func(row []string) bool { return all(row, holds) })
}

// isSorted reports whether each row's numbered neighbours are in ascending order.
func (s *adjacencySample) isSorted() bool {
	return all(s.rows, func(row []string) bool {
		numbers, _ := parseCounts(row[1:])
		return slices.IsSorted(numbers)
	})
}

// isStar reports whether every row has the same first neighbour. Any weights above its key
// are then in order.
func (s *adjacencySample) isStar() bool {
	return all(s.rows, func(row []string) bool { return len(row) > 1 && row[1] == s.rows[0][1] })
}

// isMutual reports whether the nodes that have rows name each other in both directions.
func (s *adjacencySample) isMutual() bool {
	unanswered, answered := map[[2]int]bool{}, 0
	for i, row := range s.rows {
		for _, neighbour := range row[1:] {
			switch j, found := s.rowOf[neighbour]; {
			case !found:
			case j > i:
				unanswered[[2]int{i, j}] = true
			case !unanswered[[2]int{j, i}]:
				return false
			default:
				delete(unanswered, [2]int{j, i})
				answered++
			}
		}
	}
	return len(unanswered) == 0 && answered > 1 && slices.ContainsFunc(s.further, s.hasRow)
}

// isTable reports whether the rows have one width. A first or last row of one number may count
// the others.
func (s *adjacencySample) isTable(numbered bool) bool {
	return len(s.widths) == 1 || numbered && len(s.widths) == 2 && s.widths[1] == 1 && (len(s.rows[0]) == 1 || len(s.rows[len(s.rows)-1]) == 1)
}

// furtherVary reports whether the further cells differ as much as nodes would, and none is
// its own row's node.
func (s *adjacencySample) furtherVary() bool {
	distinct := map[string]bool{}
	for _, cell := range s.further {
		distinct[cell] = true
	}
	return 3*len(distinct) >= min(len(s.further), len(s.rows)) && all(s.rows, func(row []string) bool { return !slices.Contains(row[1:], row[0]) })
}

// furtherAreNodes reports whether the further cells look like nodes rather than weights or
// labels: they vary, and half of them occur in the first two columns.
func (s *adjacencySample) furtherAreNodes() bool {
	ends := map[string]bool{}
	for _, row := range s.rows {
		ends[row[0]], ends[row[min(1, len(row)-1)]] = true, true
	}
	return s.furtherVary() && 2*count(s.further, func(cell string) bool { return ends[cell] }) >= len(s.further)
}

// adjacencyEvidence tells an adjacency list from an edge list with further columns.
func (l *listReader) adjacencyEvidence(t *table) evidence {
	const manyWidths = 4
	if !slices.ContainsFunc(t.rows, func(r record) bool { return len(r.cells) > 2 }) {
		return noEvidence // both readings give the same edges
	}
	rows := t.adjacencyRows()
	hasHeader := len(rows) > 1 && adjacencyHeader.MatchString(strings.Join(rows[0], ","))
	s := newAdjacencySample(rows[oneIf(hasHeader):])
	if s == nil || len(s.further) == 0 || !hasHeader && l.isPlainlyEdgeList(t) {
		return noEvidence
	}
	closed, numbered := t.complete && s.allCells(s.hasRow), s.allCells(isCount)
	if !closed && (l.receiver.NamesColumns(rows[0]) || !numbered && !s.allCells(func(cell string) bool { return !isNumber(cell) })) {
		return noEvidence
	}
	mutual := (closed || !t.complete) && s.isMutual()
	if line := l.findCountLine(t.rows); !mutual && line != nil && line.widthDiffers && (!t.complete || l.matchesListSize(line, int64(len(line.rest)))) {
		return noEvidence
	}
	// A third column of small weights names nodes by chance, but is rarely in order too.
	mayBeWeights := numbered && s.widest == 3
	switch isTable := s.isTable(numbered); {
	// A weighted triangle such as 1 2 3, 2 3 1, 3 1 2 is mutual by chance.
	case isTable && mayBeWeights && mutual && (len(s.rows) > 3 || s.isSorted()),
		isTable && !mayBeWeights && (mutual || closed && s.furtherAreNodes() || len(s.rows) == 1 && !numbered && s.widest > 3):
		return possible
	case isTable:
	case mutual, closed && (s.widths[1] > oneIf(len(s.rows[0]) == 1) || !numbered || s.widest > manyWidths),
		len(s.widths) >= manyWidths && len(s.rows) >= manyRows && (numbered || s.furtherAreNodes()):
		return likely
	case s.furtherAreNodes() && (!mayBeWeights || closed || s.isSorted() && !s.isStar()), len(s.widths) >= manyWidths, s.widths[1] > 1 && !t.complete:
		return possible
	}
	// The neighbours of a sample's rows may all have their own rows further down.
	return slight * evidence(oneIf(s.furtherAreNodes() || !t.complete && s.furtherVary()))
}

// mayBeAdjacency reports whether rows of several widths could be read as an
// adjacency list.
func mayBeAdjacency(s sample) bool {
	isRagged := slices.ContainsFunc(s.rows, func(r record) bool { return len(r.cells) != len(s.rows[0].cells) })
	return isRagged && newAdjacencySample((&table{sample: s}).adjacencyRows()) != nil
}

// firstAdjacencyRow returns the number of the first row below a title. Only words above
// numbered nodes, or a row with a gap below it that names no node, can be told to be one.
func (t *table) firstAdjacencyRow() int64 {
	top := 0
	numbered := mostly(valuesOf(t.lowerHalf(), t.leftMargin(0)), isCount)
	for ; top < min(len(t.rows)-2, maxTitleRows); top++ {
		title := t.rows[top]
		isNamed := func(r record) bool {
			return slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && slices.Contains(title.cells, cell) })
		}
		isProse := numbered && !all(withoutTrailingEmpty(title.cells), isCount) && !isCount(title.cells[0]) ||
			t.gapAbove(top+1) && !t.gapAbove(top+2) && strings.Contains(strings.Join(title.cells, " "), " ")
		if !isProse || len(title.cells) > maxTitleRows || !numbered && slices.ContainsFunc(t.rows[top+1:], isNamed) {
			break
		}
	}
	if top == 0 {
		return 0
	}
	return t.rows[top].number
}

// adjacencyRows returns the sampled rows, without a title and without empty margins.
func (t *table) adjacencyRows() (rows [][]string) {
	first, left := t.firstAdjacencyRow(), t.leftMargin(0)
	for _, r := range t.rows {
		if r.number >= first {
			rows = append(rows, withoutTrailingEmpty(r.cells[left:]))
		}
	}
	return rows
}

// isPlainlyEdgeList reports whether a table has a header of columns, or fractions where
// neighbours would be.
func (l *listReader) isPlainlyEdgeList(t *table) bool {
	if len(t.rows) < 2 || l.header == withoutHeader {
		return false
	}
	isFraction := func(cell string) bool { return isNumber(cell) && !isCount(cell) }
	top := t.rows[0]
	return len(top.cells) > 2 && l.receiver.NamesColumns(top.cells) && !l.hasRecurringCell(top, t.rows[1:]) ||
		slices.ContainsFunc(valuesOf(t.rows, 2), isFraction) && !slices.ContainsFunc(valuesOf(t.rows, 0), isFraction)
}

// findAdjacencyMark looks for a mark that follows the node on each line of a block. It
// returns a mark with no text if there is none.
func findAdjacencyMark(block *lineReader) (adjacencyMark, evidence) {
	var lines [][]byte
	for line := firstLine(block, isListComment); line != nil && len(lines) < dialectRows; line = firstLine(block, isListComment) {
		lines = append(lines, line)
	}
	for _, text := range []string{": ", ":", "->", "\t"} {
		if mark, rows := splitAtMark(lines, text); rows != nil {
			return mark, mark.evidence(rows)
		}
	}
	return adjacencyMark{}, noEvidence
}

// splitAtMark returns nil unless most lines have the mark once, after a single name.
func splitAtMark(lines [][]byte, text string) (mark adjacencyMark, rows [][]string) {
	mark = adjacencyMark{text: text}
	marked := 0
	for _, line := range lines {
		node, _, found := mark.split(line)
		if bytes.Count(line, []byte(text)) > 1 || found && (len(node) == 0 || bytes.ContainsAny(node, ",;|\t") && line[0] != '"') {
			return mark, nil
		}
		marked += oneIf(found || !bytes.ContainsAny(line, ",;|\t "))
		mark.commas = mark.commas || found && (bytes.Contains(line, []byte(",")) || bytes.Contains(node, []byte(" ")) && line[0] != '"')
	}
	if 10*marked < 9*len(lines) || !slices.ContainsFunc(lines, func(line []byte) bool { return bytes.Contains(line, []byte(text)) }) {
		return mark, nil
	}
	for _, line := range lines {
		node, neighbours, _ := mark.split(line)
		row := []string{string(node)}
		for neighbour := range neighbours {
			if row = append(row, string(neighbour)); len(row) > dialectRows {
				break
			}
		}
		rows = append(rows, row)
	}
	return mark, rows
}

func (m adjacencyMark) evidence(rows [][]string) evidence {
	nodes := map[string]bool{}
	for _, row := range rows {
		nodes[row[0]] = true
	}
	recurs := slices.ContainsFunc(rows, func(row []string) bool {
		return slices.ContainsFunc(row[1:], func(cell string) bool { return nodes[cell] })
	})
	if m.text == ": " {
		switch {
		case recurs:
			return certain
		case all(rows, func(row []string) bool { return isCount(row[0]) }):
			return likely
		}
		return possible * evidence(oneIf(len(nodes) == len(rows)))
	}
	// The other marks also occur in edge lists, and inside their keys.
	if s := newAdjacencySample(rows); s != nil && len(s.further) > 0 && (m.text != "\t" || m.commas || len(s.widths) > 1) &&
		(recurs && s.furtherAreNodes() || len(s.widths) > 2 && s.allCells(isCount)) {
		return possible
	}
	return noEvidence
}
