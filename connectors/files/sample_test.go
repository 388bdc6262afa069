package files

import "testing"

// A workbook stores a string once, however many cells have it, so a small file can give
// a huge sample.
func TestWideRowsEndASampleEarly(t *testing.T) {
	var s sample
	for s.needsMore(sampleRows) {
		s.add(1, 1, [][]byte{make([]byte, 1<<17)})
	}
	if len(s.rows) != 64 || len(s.rows[0].cells[0]) != 64<<10+1 {
		t.Errorf("took %d rows, with cells of %d bytes", len(s.rows), len(s.rows[0].cells[0]))
	}
}
