package files

import "testing"

// A sheet stores a string once, however many cells have it, so its size bounds no sample.
func TestWideRowsEndASampleEarly(t *testing.T) {
	var s sample
	for s.wants(sampleRows) {
		s.add(1, 1, [][]byte{make([]byte, 1<<17)})
	}
	if len(s.rows) != 64 || len(s.rows[0].cells[0]) != 64<<10+1 {
		t.Errorf("took %d rows, with cells of %d bytes", len(s.rows), len(s.rows[0].cells[0]))
	}
}
