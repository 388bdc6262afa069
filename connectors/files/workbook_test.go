package files_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

type sheet struct {
	name string
	rows [][]any
}

// workbook has an empty Sheet1 too, and shows its numbers rounded and grouped.
func workbook(sheets ...sheet) string {
	book := excelize.NewFile()
	grouped := must(book.NewStyle(&excelize.Style{NumFmt: 3}))
	for _, s := range sheets {
		must(book.NewSheet(s.name))
		for i, row := range s.rows {
			must(0, book.SetSheetRow(s.name, fmt.Sprint("A", i+1), &row))
		}
		must(0, book.SetCellStyle(s.name, "A1", "D9", grouped))
	}
	return must(book.WriteToBuffer()).String()
}

func TestWorkbooks(t *testing.T) {
	roads := sheet{"Roads", [][]any{{"Road lengths"}, {}, {nil, "From", "To", "km"}, {nil, 1000, 2, 1234.5}, {}, {nil, 2, 3.0, 1.234, "a note"}}}
	rails := sheet{"Rails", [][]any{{"src", "dst", "km"}, {"a", "b", 1}, {"b", nil, 2}}}
	const roadEdges = "1000>2:1234.5 2>3:1.234"
	for _, c := range []struct{ name, content, sheet, want string }{
		{"the only sheet in use", workbook(roads), "", roadEdges},
		{"a sheet by name", workbook(rails, roads), "roads", roadEdges},
		{"the usual sheet", workbook(rails, sheet{"Edges", roads.rows}), "", roadEdges},
		{"past the notes", workbook(sheet{"Read me", [][]any{{"Author", "Planning"}}}, roads), "", roadEdges},
		{"several sheets", workbook(rails, roads), "", `!"Rails" "Roads"…--edges`},
		{"no such sheet", workbook(roads), "Rivers", `!no sheet "Rivers"…"Roads"`},
		{"a bad row", workbook(rails), "", `!sheet "Rails"…row 3`},
		{"no workbook", twoEdges, "Roads", "!no workbook…--edges"},
		{"damaged", zipped("xl/workbook.xml", "<"), "", "!damaged"},
	} {
		t.Run(c.name, func(t *testing.T) {
			list := listOf(t, c.content, storage.FileOptions{})
			list.Request.Relation = c.sheet
			edges, err := load.Read(t.Context(), list, nil, load.Options{Weight: "km"})
			checkOutcome(t, c.want, err, func() string { return formatEdges(edges) })
		})
	}
}

func TestADamagedWorkbookLosesNoRows(t *testing.T) {
	var rows [][]any
	for node := range 500 {
		rows = append(rows, []any{node, node + 1})
	}
	content := []byte(workbook(sheet{"Edges", rows}))
	content[bytes.Index(content, []byte("xl/worksheets/sheet2.xml"))+2000] ^= 0xff
	checkReadCases(t, []readCase{{name: "a changed byte", content: string(content), want: "!damaged"}})
}
