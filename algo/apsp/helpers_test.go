package apsp

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/reference"
)

// failer is what *testing.T and *rapid.T share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func discard[T any](T) error { return nil }

func named[W graph.Length](name string) Method[W] {
	all := Methods[W]()
	return all[slices.IndexFunc(all, func(m Method[W]) bool { return m.Name == name })]
}

func plus(additive float64) algo.Options {
	return algo.Options{Tolerance: &algo.Tolerance{Stretch: 1, Additive: additive}}
}

// decode reads a cell by the documented format.
func decode[W graph.Length](cell []byte) W {
	if bytes.Count(cell, []byte{0xff}) == len(cell) {
		return graph.Infinity[W]()
	}
	var padded [8]byte
	copy(padded[:], cell)
	bits := binary.LittleEndian.Uint64(padded[:])
	if graph.IsReal[W]() {
		return W(math.Float64frombits(bits))
	}
	return W(bits)
}

// collect runs Matrix, checks the layout of its blocks and its tally, and returns all distances.
func collect[W graph.Length](t failer, m Method[W], a *Arranged[W], opts algo.Options) [][]W {
	t.Helper()
	var matrix [][]W
	var want algo.Tally[W]
	tally, err := m.Matrix(context.Background(), a, opts, func(b *Block) error {
		component, found := slices.BinarySearch(a.Components, b.FirstTarget)
		if !found || int(a.Components[component+1]-b.FirstTarget) != b.Targets || int(b.FirstSource) != len(matrix) ||
			len(b.Cells) != b.Sources*b.Targets*b.Width {
			t.Fatalf("%s: block at %d,%d of %d×%d is out of place", m.Name, b.FirstSource, b.FirstTarget, b.Sources, b.Targets)
		}
		var own algo.Tally[W]
		for cells := range slices.Chunk(b.Cells, b.Targets*b.Width) {
			row := slices.Repeat([]W{graph.Infinity[W]()}, a.Graph.Nodes())
			for i := range b.Targets {
				row[int(b.FirstTarget)+i] = decode[W](cells[i*b.Width:][:b.Width])
			}
			own.AddAll(row[:len(matrix)])
			own.AddAll(row[len(matrix)+1:])
			matrix = append(matrix, row)
		}
		if graph.IsReal[W]() && b.Width != 8 || !graph.IsReal[W]() && b.Width > 1 && int64(own.Max) < 1<<(4*b.Width)-1 {
			t.Fatalf("%s: cells of %d bytes hold at most %v", m.Name, b.Width, own.Max)
		}
		want.Merge(&own)
		return nil
	})
	if err != nil || len(matrix) != a.Graph.Nodes() {
		t.Fatalf("%s: %d rows of %d: %v", m.Name, len(matrix), a.Graph.Nodes(), err)
	}
	checkTally(t, tally, want)
	return matrix
}

func checkTally[W graph.Length](t failer, got, want algo.Tally[W]) {
	t.Helper()
	gotSum, _ := got.Sum().Float64()
	wantSum, _ := want.Sum().Float64()
	sameSum := got.Sum().Cmp(want.Sum()) == 0 || graph.IsReal[W]() && about(gotSum, wantSum)
	if got.Count != want.Count || got.Max != want.Max || !sameSum || !slices.Equal(got.Histogram(64), want.Histogram(64)) {
		t.Fatalf("tally of %d values, sum %v, max %v; the cells give %d, %v, %v", got.Count, gotSum, got.Max, want.Count, wantSum, want.Max)
	}
}

func about[W graph.Length](a, b W) bool { return algo.AtMost(a, b) && algo.AtMost(b, a) }

// checkMatrix holds every cell to the method's promise, and returns them.
func checkMatrix[W graph.Length](t failer, m Method[W], a *Arranged[W], opts algo.Options) [][]W {
	t.Helper()
	promise, err := m.Admit(algo.ShapeOf(a.Graph), opts.Tolerance)
	if err != nil {
		t.Fatalf("%s: %v", m.Name, err)
	}
	limit, matrix := algo.Limit[W](opts), collect(t, m, a, opts)
	cutoff := algo.UpperBound(promise, limit)
	for source, row := range matrix {
		for target, truth := range reference.Distances(a.Graph, int32(source)) {
			got := row[target]
			leftOut := truth > limit && got == graph.Infinity[W]()
			kept := algo.Keeps(promise, truth, got) && got <= cutoff
			if !leftOut && !kept || source == target && got != 0 {
				t.Fatalf("%s (%v, limit %v): %d to %d is %v, not %v", m.Name, promise, limit, source, target, truth, got)
			}
		}
	}
	return matrix
}

// checkRows expects Rows to list the finite cells of matrix, in order.
func checkRows[W graph.Length](t failer, m Method[W], a *Arranged[W], opts algo.Options, matrix [][]W) {
	t.Helper()
	var want Rows[W]
	for source, row := range matrix {
		for target, distance := range row {
			if source != target && distance < graph.Infinity[W]() {
				want.add(int32(source), int32(target), distance)
			}
		}
	}
	expectRows(t, want, func(emit func(*Rows[W]) error) (algo.Tally[W], error) {
		return m.Rows(context.Background(), a, opts, emit)
	})
}

func expectRows[W graph.Length](t failer, want Rows[W], list func(emit func(*Rows[W]) error) (algo.Tally[W], error)) {
	t.Helper()
	var got Rows[W]
	tally, err := list(func(rows *Rows[W]) error {
		for i, source := range rows.Sources {
			got.add(source, rows.Targets[i], rows.Distances[i])
		}
		return nil
	})
	if err != nil || !slices.Equal(got.Sources, want.Sources) || !slices.Equal(got.Targets, want.Targets) ||
		!slices.EqualFunc(got.Distances, want.Distances, about) {
		t.Fatalf("the %d rows are not the %d expected: %v", len(got.Sources), len(want.Sources), err)
	}
	var listed algo.Tally[W]
	listed.AddAll(got.Distances)
	checkTally(t, tally, listed)
}

func tallyOf[W graph.Length](t failer, m Method[W], a *Arranged[W], opts algo.Options) *algo.Tally[W] {
	t.Helper()
	tally, err := m.Matrix(context.Background(), a, opts, discard)
	if err != nil {
		t.Fatalf("%s: %v", m.Name, err)
	}
	return &tally
}

// figures gives a tally's count, sum and maximum.
func figures[W graph.Length](tally *algo.Tally[W]) string {
	return fmt.Sprintf("%d %s %v", tally.Count, tally.Sum().Text('f', 0), tally.Max)
}

// allocatedBy returns an upper bound on the memory that work holds at once.
func allocatedBy(work func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}
