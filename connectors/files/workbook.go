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

// usualSheets names the sheet to take from a workbook of several.
var usualSheets = map[storage.Role][]string{
	storage.EdgeList: {"edges", "links", "relationships"},
	storage.NodeList: {"nodes", "vertices"},
	storage.PairList: {"pairs"},
}

// readWorkbook reads a sheet of an xlsx file: its values as stored, not as shown.
func (l *list) readWorkbook(whole *io.SectionReader) error {
	var book *excelize.File
	err := guarded(l.origin, func() (err error) {
		book, err = excelize.OpenReader(whole, excelize.Options{RawCellValue: true, UnzipSizeLimit: expansionLimit(whole.Size()), UnzipXMLSizeLimit: largePart})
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

// sendSheetRows stays a row behind, so that it knows the last.
func (l *list) sendSheetRows(book *excelize.File, name string, shape *table) error {
	var held [][]byte
	var heldNumber int64
	err := l.eachSheetRow(book, name, func(number int64, cells [][]byte) (bool, error) {
		// Cells of a sheet cannot shift, so those beside the table are only notes.
		if cells = cells[:min(len(cells), shape.width)]; number < shape.firstRow || allEmpty(cells) {
			return true, nil
		}
		err := l.sendTableRow(heldNumber, held, shape)
		held, heldNumber = append(held[:0], cells...), number
		return true, err
	})
	if err == nil {
		err = l.sendLastRow(heldNumber, held, shape)
	}
	if err != nil {
		return err
	}
	return l.checkCountLine(shape)
}

// pad gives every row the cells that a sheet leaves off at its end.
func (s *sample) pad() {
	width := s.usualWidth(0)
	for i := range s.rows {
		if missing := width - len(s.rows[i].cells); missing > 0 {
			s.rows[i].cells = append(s.rows[i].cells, make([]string, missing)...)
		}
	}
}

func (l *list) chooseSheet(book *excelize.File) (string, error) {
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

// likeliestSheets prefers a visible sheet with known column names, then one with
// a table, then one with anything at all, so that a page of notes is passed over.
func (l *list) likeliestSheets(book *excelize.File) (best []string, err error) {
	top := 0
	for _, name := range book.GetSheetList() {
		first, err := l.sampleSheet(book, name, maxTitleRows+1)
		if err != nil {
			return nil, err
		}
		rank := 0
		if visible, _ := book.GetSheetVisible(name); visible && len(first.rows) > 0 {
			tabular := func(r record) bool { return r.filled() > 1 }
			named := func(r record) bool { return l.guide.NamesColumns(r.cells) }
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

func (l *list) sampleSheet(book *excelize.File, name string, rows int) (first sample, err error) {
	err = l.eachSheetRow(book, name, func(number int64, cells [][]byte) (bool, error) {
		first.add(number, number, cells)
		return first.wants(rows), nil
	})
	return first, err
}

// eachSheetRow calls visit with each row until it returns false.
func (l *list) eachSheetRow(book *excelize.File, name string, visit func(number int64, cells [][]byte) (bool, error)) error {
	var rows *excelize.Rows
	if err := guarded(l.origin, func() (err error) { rows, err = book.Rows(name); return err }); err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	var cells [][]byte
	for number := int64(1); l.ctx.Err() == nil; number++ {
		var found bool
		var texts []string
		err := guarded(l.origin, func() (err error) {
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
		if len(texts) == 1 && isRemark(cells[0]) {
			continue
		}
		if more, err := visit(number, cells); err != nil || !more {
			return err
		}
	}
	return l.ctx.Err()
}

// guarded runs a library's parser, which may panic on a damaged file.
func guarded(origin string, parse func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = damaged(origin, fmt.Errorf("%v", cause))
		}
	}()
	return damaged(origin, parse())
}
