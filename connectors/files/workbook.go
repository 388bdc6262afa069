package files

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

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
	var book *excelize.File
	err := parseSafely(l.origin, func() (err error) {
		book, err = excelize.OpenReader(seekable, excelize.Options{RawCellValue: true, UnzipSizeLimit: expansionLimit(seekable.Size()), UnzipXMLSizeLimit: largePart})
		return err
	})
	if err != nil {
		return err
	}
	defer func() { _ = book.Close() }()
	name, err := l.chooseSheet(book)
	if err != nil {
		return err
	}
	l.origin = fmt.Sprintf("sheet %s of %s", excerpt(name), l.origin)

	first, err := l.sampleSheet(book, name, sampleRows)
	if err != nil {
		return err
	}
	first.pad()
	shape, err := l.findTable(first)
	if err != nil {
		return err
	}
	if err := l.beginText(shape.names, storage.Declared{}); err != nil {
		return err
	}
	return l.sendSheetRows(book, name, shape)
}

// sendSheetRows sends each row only once the next has been read, so that the last one
// can be checked for a trailer.
func (l *listReader) sendSheetRows(book *excelize.File, name string, shape *tableShape) error {
	var previous [][]byte
	var previousNumber int64
	err := l.eachSheetRow(book, name, func(number int64, cells [][]byte) (bool, error) {
		// A sheet has no delimiters that could shift its cells, so cells to the right of the
		// table are only notes.
		if cells = cells[:min(len(cells), shape.width)]; number < shape.firstRow || allEmpty(cells) {
			return true, nil
		}
		err := l.sendTableRow(previousNumber, previous, shape)
		previous, previousNumber = append(previous[:0], cells...), number
		return true, err
	})
	if err == nil {
		err = l.sendLastRow(previousNumber, previous, shape)
	}
	if err != nil {
		return err
	}
	return l.checkCountLine(shape)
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

func (l *listReader) chooseSheet(book *excelize.File) (string, error) {
	names := book.GetSheetList()
	wanted := usualSheets[l.request.Role]
	if l.request.Relation != "" {
		wanted = []string{l.request.Relation}
	}
	for _, name := range names {
		if slices.ContainsFunc(wanted, func(w string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(w)) }) {
			return name, nil
		}
	}
	if l.request.Relation != "" {
		return "", fault.Input("%s has no sheet %q (%s); its sheets are %q", l.origin, l.request.Relation, l.flag(), names)
	}
	used, err := l.likeliestSheets(book)
	if err != nil {
		return "", err
	}
	switch {
	case len(used) == 1:
		return used[0], nil
	case l.request.Role == storage.EdgeList:
		return "", fault.Input("%s has the sheets %q; choose one with %s", l.origin, used, l.flag())
	}
	return "", fault.Input("%s has the sheets %q; name the one to read %q, or save it by itself", l.origin, used, wanted[0])
}

// likeliestSheets returns the visible sheets that most likely hold the list. It prefers
// sheets with known column names, then those with a table, then any that are not empty,
// so that a page of notes is skipped.
func (l *listReader) likeliestSheets(book *excelize.File) (best []string, err error) {
	top := 0
	for _, name := range book.GetSheetList() {
		first, err := l.sampleSheet(book, name, maxTitleRows+1)
		if err != nil {
			return nil, err
		}
		rank := 0
		if visible, _ := book.GetSheetVisible(name); visible && len(first.rows) > 0 {
			tabular := func(r record) bool { return r.filled() > 1 }
			named := func(r record) bool { return l.receiver.NamesColumns(r.cells) }
			rank = 1 + oneIf(slices.ContainsFunc(first.rows, tabular) && l.request.Role != storage.NodeList) +
				2*oneIf(slices.ContainsFunc(first.rows, named))
		}
		if rank > top {
			top, best = rank, nil
		}
		if rank == top && (rank > 0 || best == nil) {
			best = append(best, name)
		}
	}
	return best, nil
}

func (l *listReader) sampleSheet(book *excelize.File, name string, rows int) (first sample, err error) {
	err = l.eachSheetRow(book, name, func(number int64, cells [][]byte) (bool, error) {
		first.add(number, number, cells)
		return first.needsMore(rows), nil
	})
	return first, err
}

// eachSheetRow calls visit with each row until it returns false.
func (l *listReader) eachSheetRow(book *excelize.File, name string, visit func(number int64, cells [][]byte) (bool, error)) error {
	var rows *excelize.Rows
	if err := parseSafely(l.origin, func() (err error) { rows, err = book.Rows(name); return err }); err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	var cells [][]byte
	for number := int64(1); l.ctx.Err() == nil; number++ {
		var found bool
		var texts []string
		err := parseSafely(l.origin, func() (err error) {
			if found = rows.Next(); !found {
				return rows.Error()
			}
			texts, err = rows.Columns(excelize.Options{RawCellValue: true})
			return err
		})
		if err != nil || !found {
			return err
		}
		cells = cells[:0]
		for _, text := range texts {
			cells = append(cells, bareCell([]byte(text)))
		}
		if len(texts) == 1 && isDefiniteComment(cells[0]) {
			continue
		}
		if more, err := visit(number, cells); err != nil || !more {
			return err
		}
	}
	return l.ctx.Err()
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
