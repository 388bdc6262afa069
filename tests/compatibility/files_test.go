package compatibility

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"
)

// testFiles has the current code replace each file that the release wrote.
func (u upgrade) testFiles(t *testing.T, extension string, decode func(*testing.T, []byte) table) {
	fitsAFile := func(r result) bool { return !r.cluster && (r.layout == "" || r.layout == "rows") }
	for _, r := range resultsWhere(fitsAFile) {
		t.Run(r.name, func(t *testing.T) {
			folder := t.TempDir()
			write := func(binary string, r result, g graph) (summary, table) {
				path := filepath.Join(folder, r.name+extension)
				s := publish(t, binary, r, g, append(g.fromFile(t, r.keys), "--to", path))
				content, err := os.ReadFile(path)
				must(t, err)
				return s, decode(t, content)
			}
			released, before := write(u.released, r, original)
			control, after := write(u.released, r.control(), changed)
			expectChange(t, "the file", before, after)

			latest, got := write(u.current, r, changed)
			expectTable(t, "the file", got, after)
			expectSummary(t, latest, released, control)
		})
	}
}

func readCSV(_ *testing.T, content []byte) table { return parseCSV(string(content)) }

// readParquet puts the schema in the header.
func readParquet(t *testing.T, content []byte) table {
	t.Helper()
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)))
	must(t, err)
	reader := parquet.NewReader(file)
	defer func() { _ = reader.Close() }()
	var texts []string
	for row := make([]parquet.Row, 1); ; {
		count, err := reader.ReadRows(row)
		if count > 0 {
			texts = append(texts, fmt.Sprintf("%+v", row[0]))
		}
		if errors.Is(err, io.EOF) {
			return newTable(file.Schema().String(), texts)
		}
		must(t, err)
	}
}
