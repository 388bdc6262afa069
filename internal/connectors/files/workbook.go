package files

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

// usualSheets names the sheet to take from a workbook of several.
var usualSheets = map[connectors.Role][]string{
	connectors.EdgeList: {"edges", "links", "relationships"},
	connectors.NodeList: {"nodes", "vertices"},
	connectors.PairList: {"pairs"},
}

// readWorkbook reads a sheet of an xlsx file: its values as stored, not as shown.
func (l *list) readWorkbook(whole *io.SectionReader) error {
	var book *excelize.File
	err := guarded(l.origin, func() (err error) {
		book, err = excelize.OpenReader(whole, excelize.Options{RawCellValue: true, UnzipSizeLimit: expansionLimit(whole.Size())})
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

	var first sample
	err = l.eachSheetRow(book, name, func(number int64, cells [][]byte) (bool, error) {
		first.add(number, number, cells)
		return len(first.rows) < sampleRows, nil
	})
	if err != nil {
		return err
	}
	first.pad()
	shape, err := l.findTable(first)
	if err != nil {
		return err
	}
	if err := l.beginText(shape.names, connectors.Declared{}); err != nil {
		return err
	}
	return l.eachSheetRow(book, name, func(number int64, cells [][]byte) (bool, error) {
		if number < shape.firstRow {
			return true, nil
		}
		// Cells of a sheet cannot shift, so those beside the table are only notes.
		return true, l.sendTableRow(number, cells[:min(len(cells), shape.width)], shape)
	})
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
	var used []string
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); !visible && len(names) > 1 {
			continue
		}
		err := l.eachSheetRow(book, name, func(_ int64, cells [][]byte) (bool, error) {
			if !allEmpty(cells) {
				used = append(used, name)
			}
			return allEmpty(cells), nil
		})
		if err != nil {
			return "", err
		}
	}
	switch {
	case len(used) == 1:
		return used[0], nil
	case len(used) == 0 && len(names) > 0:
		return names[0], nil
	case l.request.Role == connectors.EdgeList:
		return "", fault.Input("%s has the sheets %q; choose one with %s", l.origin, used, l.flag())
	}
	return "", fault.Input("%s has the sheets %q; name the one to read %q, or save it by itself", l.origin, used, wanted[0])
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
		if len(texts) == 1 && isComment(cells[0]) && !isTag(cells[0]) {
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
