package apsp

import (
	"context"
	"errors"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/kind/kindtest"
)

func checkAllPairs(ctx context.Context, see func(*sampleCheck[int64]) error) (*check.Stats, error) {
	base, out := kindtest.RingOfFive()
	w := &workload[int64]{Simple: base, listed: base.ListedNodes()}
	checker, err := startCheck(ctx, grid{keys: w.Keys}, w.sample, algo.Options{}, out)
	if err != nil {
		return nil, err
	}
	return out.Stats.Check, errors.Join(see(checker), checker.finish())
}

func ringMatrix() *storage.Matrix {
	cells := []byte{0, 1, 2, 2, 1, 1, 0, 1, 2, 2, 2, 1, 0, 1, 2, 2, 2, 1, 0, 1, 1, 2, 2, 1, 0}
	return &storage.Matrix{Sources: 5, Targets: 5, Width: 1, Cells: cells}
}

func TestTheCheckCatchesAWrongMatrix(t *testing.T) {
	kindtest.WantOnlyFirstToPass(t, ringMatrix, func(m *storage.Matrix) error {
		_, err := checkAllPairs(t.Context(), func(c *sampleCheck[int64]) error { return c.matrix(m) })
		return err
	}, map[string]func(*storage.Matrix){
		"too short":     func(m *storage.Matrix) { m.Cells[7]-- },
		"too long":      func(m *storage.Matrix) { m.Cells[7] += 3 },
		"no distance":   func(m *storage.Matrix) { m.Cells[23] = 255 },
		"a missing row": func(m *storage.Matrix) { m.Sources-- },
	})
}

func TestTheCheckRecordsTheErrorsSeen(t *testing.T) {
	m := ringMatrix()
	m.Cells[1], m.Cells[2] = 2, 4
	got, err := checkAllPairs(t.Context(), func(c *sampleCheck[int64]) error { return c.matrix(m) })
	if want := (check.Stats{Values: 20, Exact: 18, MeanError: 0.15, MaxError: 2, MaxStretch: 2, Stored: 20, Asked: 1000}); err != nil || *got != want {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
}

func TestTheCheckCatchesWrongRows(t *testing.T) {
	right := func() *apsp.Rows[int64] {
		rows := &apsp.Rows[int64]{}
		for i, cell := range ringMatrix().Cells {
			if cell > 0 {
				rows.Sources, rows.Targets = append(rows.Sources, int32(i/5)), append(rows.Targets, int32(i%5))
				rows.Distances = append(rows.Distances, int64(cell))
			}
		}
		return rows
	}
	kindtest.WantOnlyFirstToPass(t, right, func(rows *apsp.Rows[int64]) error {
		// The batches end in the middle of a source's row.
		const cut = 6
		_, err := checkAllPairs(t.Context(), func(c *sampleCheck[int64]) error {
			return errors.Join(
				c.rows(&apsp.Rows[int64]{Sources: rows.Sources[:cut], Targets: rows.Targets[:cut], Distances: rows.Distances[:cut]}),
				c.rows(&apsp.Rows[int64]{Sources: rows.Sources[cut:], Targets: rows.Targets[cut:], Distances: rows.Distances[cut:]}))
		})
		return err
	}, map[string]func(*apsp.Rows[int64]){
		"too long":        func(r *apsp.Rows[int64]) { r.Distances[6] += 3 },
		"a repeated pair": func(r *apsp.Rows[int64]) { r.Targets[2] = r.Targets[1] },
		"a missing pair":  func(r *apsp.Rows[int64]) { r.Sources = r.Sources[:len(r.Sources)-1] },
	})
}

func TestTheCheckCatchesAWrongMatrixBetweenLists(t *testing.T) {
	right := func() *storage.Matrix {
		return &storage.Matrix{Sources: 2, Targets: 3, Width: 1, Cells: []byte{1, 2, 2, 2, 0, 1}}
	}
	kindtest.WantOnlyFirstToPass(t, right, func(m *storage.Matrix) error {
		base, out := kindtest.RingOfFive()
		w := &listWorkload[int64]{BySource: kind.BySource[int64]{Simple: base, Sources: []int32{1, 3}, Targets: []int32{0, 3, 4}}}
		w.grid = grid{base.Keys.Select([]int32{0, 1, 3, 4}), &storage.Lists{Sources: []int32{1, 2}, Targets: []int32{0, 2, 3}}}
		checker, err := startCheck(t.Context(), w.grid, w.sample, algo.Options{}, out)
		return errors.Join(err, checker.matrix(m), checker.finish())
	}, map[string]func(*storage.Matrix){
		"too short at equal positions": func(m *storage.Matrix) { m.Cells[0]-- },
		"no distance to itself":        func(m *storage.Matrix) { m.Cells[4] = 255 },
		"a missing row":                func(m *storage.Matrix) { m.Sources-- },
	})
}
