package files

import (
	"slices"
	"strings"
)

// matrixEvidence tells a matrix from an edge list that has about as many columns as rows.
func (l *listReader) matrixEvidence(g grid, layout matrixLayout, complete bool) evidence {
	body := g.without(oneIf(layout.columnLabels), oneIf(layout.rowLabels))
	cells := slices.Concat(body...)
	// One word may be a mark on the diagonal, and a few are bad cells.
	words := slices.DeleteFunc(slices.Clone(cells), isEntry)
	switch {
	case len(body) < 2, body.width() < 2, all(body.firstColumn(), isWord),
		len(slices.Compact(words)) > max(oneIf(len(body) > 2), len(cells)/10):
		return noEvidence
	case layout.columnLabels && layout.rowLabels && (len(words) == 0 || !isNumber(g[0][0])):
		return labelledEvidence(g, body, complete)
	case layout.columnLabels && l.receiver.NamesColumns(g[0]), layout.rowLabels && positionsOf(g.firstColumn()) == nil,
		len(words) > 0 && (layout.columnLabels || layout.rowLabels || len(words) >= len(body) && !body.hasMarkedDiagonal()):
		return noEvidence
	}
	// An edge list is rarely this wide, and then rarely has as many rows as columns.
	const wide = 6
	found := body.evidence(complete)
	if found == slight && (slices.ContainsFunc(g, startsWithFraction) || body.width() >= wide && (!complete || !g.startsWithEdges())) {
		found = possible
	}
	switch {
	case layout.columnLabels && len(g[0]) != body.width() && len(g[0]) != body.width()+1 && complete:
		return noEvidence
	case layout.rowLabels && !isWord(g[0][0]), layout.unclear, len(words) > 0:
		// The numbers may be those of the rows of an edge list, and the words its keys.
		return min(found, possible)
	case layout.rowLabels && len(body) == 2 && body.width() == 2 && body.hasEmptyDiagonal():
		return possible
	}
	return found
}

func isEntry(cell string) bool { return !isWord(cell) }

func isNoEdge(cell string) bool { return classifyEntry(cell).isNoEdge() }

// labelledEvidence judges a table with labels on both sides by whether they are the same.
func labelledEvidence(g, body grid, complete bool) evidence {
	header := g[0]
	strangers := countStrangers(header, g[1:].firstColumn())
	// A triangle without its diagonal has a row that has no column.
	if strangers > 1 || strangers == 1 && len(body) == 2 && header[0] != "" && len(body[0]) == len(body[1]) {
		return noEvidence
	}
	switch {
	case slices.ContainsFunc(header[1:], isWord) && slices.ContainsFunc(g[1:].firstColumn(), isWord):
		return likely + evidence(oneIf(strangers == 0 && len(body) > 2))
	case body.hasEmptyDiagonal(), len(header) > 4, body.evidence(complete) >= likely, len(body) > 2 && body.triangleDiagonal(complete) != nil:
		return likely
	}
	return possible * evidence(oneIf(header[0] == "" || len(body) > 2))
}

// evidence judges a grid of numbers by itself.
func (g grid) evidence(complete bool) evidence {
	width, cells := g.width(), slices.Concat(g...)
	if len(g) < 3 {
		return slight * evidence(oneIf(width == 2 && complete && g.hasEmptyDiagonal()))
	}
	if diagonal := g.triangleDiagonal(complete); diagonal != nil {
		return possible + evidence(oneIf(len(g) > 3 || all(diagonal, isNoEdge) || len(g[0]) == 0 || len(g[len(g)-1]) == 0))
	}
	binary := all(cells, func(cell string) bool { return isNoEdge(cell) || isOne(cell) })
	if len(g) > width || len(g) < width && complete {
		// The reader will say that it is not square.
		top := g[:min(len(g), width)]
		return likely * evidence(oneIf(width > 3 && (binary || top.hasEmptyDiagonal() && top.isSymmetric())))
	}
	switch {
	case binary, g.hasEmptyDiagonal() && (width > 3 || g.isSymmetric()):
		return likely
	case g.hasEmptyDiagonal(), width > 3 && g.isSymmetric(), 2*count(cells, isNoEdge) > len(cells),
		g.hasMarkedDiagonal() && (width > 3 || g.isSymmetric()):
		return possible
	}
	return slight
}

// startsWithEdges reports whether the first two columns look like the edges of one graph:
// no self-loop, no edge twice, and no more nodes than so many edges can connect.
func (g grid) startsWithEdges() bool {
	nodes, edges := map[string]bool{}, map[[2]string]bool{}
	for i := range g {
		if source, target := g.at(i, 0), g.at(i, 1); source != target {
			nodes[source], nodes[target], edges[[2]string{source, target}] = true, true, true
		}
	}
	return len(edges) == len(g) && len(nodes) <= len(g)+1
}

// startsWithFraction reports whether a row has a fraction where an edge list has its keys.
func startsWithFraction(row []string) bool {
	return slices.ContainsFunc(row[:min(2, len(row))], func(cell string) bool {
		mark := strings.IndexAny(cell, ".,")
		return mark >= 0 && classifyEntry(cell[mark:]) == edgeEntry && !strings.ContainsAny(cell, "eE")
	})
}

func isOne(cell string) bool {
	return cell == "1" || strings.EqualFold(cell, "true") || strings.HasPrefix(cell, "1.0") && classifyEntry(cell[1:]) == zeroEntry && !strings.HasSuffix(cell, "1")
}

func (g grid) hasEmptyDiagonal() bool {
	for i := range g {
		if !isNoEdge(g.at(i, i)) {
			return false
		}
	}
	return true
}

// hasMarkedDiagonal reports whether the diagonal has one value, such as 9999, that no other
// cell has.
func (g grid) hasMarkedDiagonal() bool {
	for i, row := range g {
		if g.at(i, i) != g.at(0, 0) || count(row, func(cell string) bool { return cell == g.at(0, 0) }) != 1 {
			return false
		}
	}
	return true
}

func (g grid) isSymmetric() bool {
	for i := range g {
		for j := range i {
			if g.at(i, j) != g.at(j, i) {
				return false
			}
		}
	}
	return true
}

// triangleDiagonal returns the cells along the slanted side if each row has one value more
// than the row before, or each has one less. Otherwise it returns nil.
func (g grid) triangleDiagonal(complete bool) (diagonal []string) {
	values := func(row []string) []string {
		return row[max(slices.IndexFunc(row, func(cell string) bool { return cell != "" }), 0):]
	}
	first, last := len(values(g[0])), len(values(g[len(g)-1]))
	step := 1 - 2*oneIf(first > last)
	if min(first, last) > 1 && complete && len(g) < 4 {
		return nil
	}
	for i, row := range g {
		switch row = values(row); {
		case len(row) != first+i*step:
			return nil
		case len(row) == 0:
		case step > 0:
			diagonal = append(diagonal, row[len(row)-1])
		default:
			diagonal = append(diagonal, row[0])
		}
	}
	return diagonal
}
