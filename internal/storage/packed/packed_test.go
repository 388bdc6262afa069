package packed_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/storage/packed"
)

func TestChunksAreNumberedAcrossComponents(t *testing.T) {
	grid := packed.NewGrid([]int32{0, 976, 977, 2000, 2002})
	for node, want := range map[int32][2]int32{
		0: {0, 0}, 975: {0, 975}, 976: {1, 0}, 977: {2, 0}, 1952: {2, 975}, 1953: {3, 0}, 2001: {4, 1},
	} {
		if chunk, slot := grid.Locate(node); [2]int32{chunk, slot} != want {
			t.Errorf("node %d is at chunk %d, slot %d; want %v", node, chunk, slot, want)
		}
	}
}

func TestChunksWithNoDistanceAreLeftOut(t *testing.T) {
	const width, targets = 2, 2000
	m := &storage.Matrix{
		FirstSource: 1005, FirstTarget: 5, Sources: 3, Targets: targets,
		Width: width, Cells: bytes.Repeat([]byte{0xFF}, 3*targets*width),
	}
	for i := range m.Sources {
		copy(m.Row(i)[(1000+i)*width:], []byte{0, 0})
	}
	copy(m.Row(1)[1002*width:], []byte{0xFF, 0})
	copy(m.Row(2), []byte{0, 0})
	copy(m.Row(2)[1999*width:], []byte{7, 0})

	want := []packed.Chunk{
		{Source: 1006, Number: 2, Width: width, Cells: m.Row(1)[976*width : 1952*width]},
		{Source: 1007, Number: 1, Width: width, Cells: m.Row(2)[:976*width]},
		{Source: 1007, Number: 3, Width: width, Cells: m.Row(2)[1952*width:]},
	}
	got := slices.Collect(packed.NewGrid([]int32{0, 5, 2005}).Chunks(m))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
