package files

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// usualSheets lists, for each role, the names of the sheets that are chosen without a
// flag.
var usualSheets = map[storage.Role][]string{
	storage.EdgeList: {"edges", "links", "relationships"},
	storage.NodeList: {"nodes", "vertices"},
	storage.PairList: {"pairs"},
}

// readWorkbook reads a sheet of an xlsx file: its values as stored, not as shown.
func (l *listReader) readWorkbook(seekable *io.SectionReader) error {
	if err := l.checkFormat("an xlsx workbook", xlsxInput, edgesInput, matrixInput, adjacencyInput); err != nil {
		return err
	}
	book, err := openXLSX(l.ctx, seekable)
	if err != nil {
		return damagedError(l.origin, err)
	}
	sheet, err := l.chooseSheet(book)
	if err != nil {
		return err
	}
	t, err := l.sampleSheet(book, sheet, sampleRows)
	if err != nil {
		return err
	}
	l.origin = fmt.Sprintf("sheet %s of %s", excerpt(sheet.name), l.origin)
	if len(t.rows) == 0 {
		// The sheet may only look empty.
		if err := t.eachRow(func(row tableRow) error { return row.checkCalculated(l.origin, max(len(row.cells)-1, 0)) }); err != nil {
			return err
		}
	}
	if read, err := l.chooseReading(func() []reading { return l.tableReadings(t) }); err != nil {
		return err
	} else if read != nil {
		return read()
	}
	t.pad()
	shape, err := l.findTable(t.sample)
	if err != nil {
		return err
	}
	l.format = t.title + shape.describe()
	if err := l.beginText(shape.names, storage.Declared{}); err != nil {
		return err
	}
	return l.sendSheetRows(t, shape)
}

// sendSheetRows sends each row only once the next has been read, so that the last one
// can be checked for a trailer.
func (l *listReader) sendSheetRows(t *table, shape *tableShape) error {
	var previous tableRow
	l.sheetRow = &previous
	err := t.eachRow(func(row tableRow) error {
		if row.number < shape.firstRow {
			return nil
		}
		for _, position := range l.wanted[:l.keyColumns()] {
			if err := row.checkCalculated(l.origin, position); err != nil {
				return err
			}
		}
		// A sheet has no delimiters that could shift its cells, so cells to the right of the
		// table are only notes.
		if row.cells = row.cells[:min(len(row.cells), shape.width)]; allEmpty(row.cells) {
			return nil
		}
		err := l.sendTableRow(previous.number, previous.cells, shape)
		previous = tableRow{row.number, append(previous.cells[:0], row.cells...), append(previous.types[:0], row.types...)}
		return err
	})
	if err == nil {
		err = l.sendLastRow(previous.number, previous.cells, shape)
	}
	if err != nil {
		return err
	}
	return l.checkCountLine(shape)
}

// keyColumns returns how many of the wanted columns hold keys. They come first.
func (l *listReader) keyColumns() int {
	return min(len(l.wanted), 2-oneIf(l.request.Role == storage.NodeList))
}

// sendTyped sends a row of a sheet with the types of its cells. Only the receiver knows
// which of the columns after the keys it uses, so it gets their faults as text that is no number.
func (l *listReader) sendTyped(row *tableRow) error {
	keyColumns := l.keyColumns()
	for i, position := range l.wanted {
		switch {
		case position >= len(row.cells):
			l.values[i] = storage.Value{}
		case row.types[position] == uncalculatedCell:
			l.values[i] = cellValue([]byte("=(a formula that was never calculated; recalculate and save)"), textCell, false)
		case row.types[position] == errorCell && i < keyColumns:
			return l.receiver.MalformedRow(row.number, row.errorAt(position))
		default:
			l.values[i] = cellValue(row.cells[position], row.types[position], storage.UseOf(l.into, l.request.Role, i) == storage.AsKey)
		}
	}
	return l.into.Row(row.number, l.values)
}

// pad extends short rows to the usual width, since a sheet omits a row's trailing empty
// cells.
func (s *sample) pad() {
	width := s.usualWidth(0)
	for i := range s.rows {
		if missing := width - len(s.rows[i].cells); missing > 0 {
			s.rows[i].cells = append(s.rows[i].cells, make([]string, missing)...)
		}
	}
}

func sheetNames(sheets []sheetEntry) (names []string) {
	for _, sheet := range sheets {
		names = append(names, sheet.name)
	}
	return names
}

func (l *listReader) chooseSheet(book *xlsxPackage) (sheetEntry, error) {
	wanted := usualSheets[l.request.Role]
	if l.request.Relation != "" {
		wanted = []string{l.request.Relation}
	}
	for _, sheet := range book.sheets {
		if slices.ContainsFunc(wanted, func(w string) bool { return strings.EqualFold(strings.TrimSpace(sheet.name), strings.TrimSpace(w)) }) {
			return sheet, nil
		}
	}
	if l.request.Relation != "" {
		return sheetEntry{}, fault.Input("%s has no sheet %q (%s); its sheets are %q", l.origin, l.request.Relation, l.flag(), sheetNames(book.sheets))
	}
	used, err := l.likeliestSheets(book)
	switch {
	case err != nil:
		return sheetEntry{}, err
	case len(used) == 1:
		return used[0], nil
	case l.request.Role == storage.EdgeList:
		return sheetEntry{}, fault.Input("%s has the sheets %q; choose one with %s", l.origin, sheetNames(used), l.flag())
	}
	return sheetEntry{}, fault.Input("%s has the sheets %q; name the one to read %q, or save it by itself", l.origin, sheetNames(used), wanted[0])
}

// likeliestSheets returns the visible sheets that most likely hold the list. It prefers
// sheets with known column names, then those with a table, then any that are not empty,
// so that a page of notes is skipped.
func (l *listReader) likeliestSheets(book *xlsxPackage) (best []sheetEntry, err error) {
	top := 0
	for _, sheet := range book.sheets {
		rank := 0
		if !sheet.hidden && book.parts[sheet.part] != nil {
			first, err := l.sampleSheet(book, sheet, maxTitleRows+1)
			if err != nil {
				return nil, err
			}
			tabular := func(r record) bool { return r.filled() > 1 }
			named := func(r record) bool { return l.receiver.NamesColumns(r.cells) }
			rank = oneIf(len(first.rows) > 0) + oneIf(slices.ContainsFunc(first.rows, tabular) && l.request.Role != storage.NodeList) +
				2*oneIf(slices.ContainsFunc(first.rows, named))
		}
		if rank > top {
			top, best = rank, nil
		}
		if rank == top && (rank > 0 || best == nil) {
			best = append(best, sheet)
		}
	}
	return best, nil
}

// sampleSheet returns a sheet as a table, with a sample of at most so many rows.
func (l *listReader) sampleSheet(book *xlsxPackage, sheet sheetEntry, rows int) (*table, error) {
	origin := l.origin
	t := &table{title: "xlsx sheet", isSheet: true, complete: true}
	t.eachRow = func(visit func(tableRow) error) error { return book.eachRow(origin, sheet, visit) }
	return t, t.eachRow(func(row tableRow) error {
		if t.complete = t.needsMore(rows); !t.complete {
			return errEnoughRows
		}
		t.add(row.number, row.number, row.cells)
		return nil
	})
}

// parseSafely runs a library's parser, which may panic on a damaged file. It reports a
// panic or an error as damage to the file.
func parseSafely(origin string, parse func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = damagedError(origin, fmt.Errorf("%v", cause))
		}
	}()
	return damagedError(origin, parse())
}
