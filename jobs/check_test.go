package jobs

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/girth"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/pairs"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// ringOfFive is small enough for the check to sample every node.
func ringOfFive() (loaded[int64], *output) {
	keys := &connectors.Keys{Texts: []string{"a", "b", "c", "d", "e"}}
	out := &output{promise: algo.Tolerance{Stretch: 1, Additive: 2}, outcome: &Outcome{}, seconds: &Seconds{}}
	return loaded[int64]{config.NewJob(config.APSP), testgraph.Ring(5).Hops(false), keys}, out
}

// wantOnlyFirstToPass runs the check on a right answer, and on each of the
// ways to spoil it.
func wantOnlyFirstToPass[T any](t *testing.T, right func() T, check func(T) error, spoilers map[string]func(T)) {
	t.Helper()
	if err := check(right()); err != nil {
		t.Errorf("the right answer failed: %v", err)
	}
	for name, spoil := range spoilers {
		answer := right()
		spoil(answer)
		if err := check(answer); !errors.Is(err, ErrBrokenPromise) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func checkAllPairs(ctx context.Context, see func(*apspCheck[int64]) error) (*Check, error) {
	base, out := ringOfFive()
	check, err := (&apspWorkload[int64]{loaded: base}).startCheck(ctx, algo.Options{}, out)
	if err != nil {
		return nil, err
	}
	return out.outcome.Check, errors.Join(see(check), check.finish())
}

func ringMatrix() *connectors.Matrix {
	cells := []byte{0, 1, 2, 2, 1, 1, 0, 1, 2, 2, 2, 1, 0, 1, 2, 2, 2, 1, 0, 1, 1, 2, 2, 1, 0}
	return &connectors.Matrix{Sources: 5, Targets: 5, Width: 1, Cells: cells}
}

func TestTheCheckCatchesAWrongMatrix(t *testing.T) {
	wantOnlyFirstToPass(t, ringMatrix, func(m *connectors.Matrix) error {
		_, err := checkAllPairs(t.Context(), func(c *apspCheck[int64]) error { return c.matrix(m) })
		return err
	}, map[string]func(*connectors.Matrix){
		"too short":     func(m *connectors.Matrix) { m.Cells[7]-- },
		"too long":      func(m *connectors.Matrix) { m.Cells[7] += 3 },
		"no distance":   func(m *connectors.Matrix) { m.Cells[23] = 255 },
		"a missing row": func(m *connectors.Matrix) { m.Sources-- },
	})
}

func TestTheCheckRecordsTheErrorsSeen(t *testing.T) {
	m := ringMatrix()
	m.Cells[1], m.Cells[2] = 2, 4
	got, err := checkAllPairs(t.Context(), func(c *apspCheck[int64]) error { return c.matrix(m) })
	if want := (Check{Values: 20, Exact: 18, MeanError: 0.15, MaxError: 2, MaxStretch: 2}); err != nil || *got != want {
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
	wantOnlyFirstToPass(t, right, func(rows *apsp.Rows[int64]) error {
		// The batches end in the middle of a source's row.
		const cut = 6
		_, err := checkAllPairs(t.Context(), func(c *apspCheck[int64]) error {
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

func TestTheCheckCatchesWrongAnswers(t *testing.T) {
	query := pairs.Query{Pairs: []pairs.Pair{{Source: 0, Target: 2}}}
	right := func() *pairs.Answers[int64] {
		return &pairs.Answers[int64]{
			Pairs: query.Pairs, Statuses: []pairs.Status{pairs.OK},
			Distances: []int64{3}, LowerBounds: []int64{2}, Paths: [][]int32{{0, 4, 3, 2}},
		}
	}
	wantOnlyFirstToPass(t, right, func(answers *pairs.Answers[int64]) error {
		base, out := ringOfFive()
		check := &pairsCheck[int64]{checker: newChecker[int64](out, algo.Options{}, base.keys), graph: base.graph, sample: newPairsSample(base.graph, query, 0)}
		return errors.Join(check.answers(t.Context(), answers), check.finish(query.Len()))
	}, map[string]func(*pairs.Answers[int64]){
		"a lower bound above the truth": func(a *pairs.Answers[int64]) { a.LowerBounds[0] = 3 },
		"a path of another length":      func(a *pairs.Answers[int64]) { a.Paths[0] = []int32{0, 1, 2} },
		"a path off the edges":          func(a *pairs.Answers[int64]) { a.Paths[0] = []int32{0, 3, 1, 2} },
		"a path between other nodes":    func(a *pairs.Answers[int64]) { slices.Reverse(a.Paths[0]) },
		"the wrong status":              func(a *pairs.Answers[int64]) { a.Statuses[0] = pairs.Unreachable },
		"no answer":                     func(a *pairs.Answers[int64]) { a.Pairs = nil },
		"too far with no limit": func(a *pairs.Answers[int64]) {
			a.Statuses[0], a.Distances[0] = pairs.TooFar, graph.Infinity[int64]()
		},
	})
}

func TestTheCheckCatchesAWrongCycle(t *testing.T) {
	right := func() *girth.Result[int64] {
		return &girth.Result[int64]{Length: 5, LowerBound: 4, Cycle: []int32{2, 3, 4, 0, 1}}
	}
	wantOnlyFirstToPass(t, right, func(found *girth.Result[int64]) error {
		base, out := ringOfFive()
		return (&girthWorkload[int64]{base}).check(t.Context(), newChecker[int64](out, algo.Options{}, base.keys), *found, algo.Options{})
	}, map[string]func(*girth.Result[int64]){
		"out and back":   func(r *girth.Result[int64]) { r.Length, r.Cycle = 6, []int32{0, 1, 2, 3, 2, 1} },
		"another length": func(r *girth.Result[int64]) { r.Length = 6 },
		"no cycle":       func(r *girth.Result[int64]) { r.Length, r.Cycle = graph.Infinity[int64](), nil },
	})
}

// lying is a workload whose reference distances are off, which to the check
// is the same as a method that breaks its promise.
type lying struct{ *apspWorkload[int64] }

func (l lying) routes() []route {
	l.sample = map[int32][]int64{0: slices.Repeat([]int64{9}, l.graph.Nodes())}
	return l.apspWorkload.routes()
}

func TestAFailedCheckPublishesNothing(t *testing.T) {
	for _, layout := range []string{"rows", "packed", "labels"} {
		base, _ := ringOfFive()
		job := base.job
		job.From, job.To, job.Layout = "unread.csv", filepath.Join(t.TempDir(), "results.db"), layout
		current := &run{Runner: Runner{}.withDefaults(), job: job, summary: &Summary{ID: "1"}, work: lying{newAPSPWorkload(base)}}
		if err := current.start(t.Context()); !errors.Is(err, ErrBrokenPromise) {
			t.Fatalf("%s: got %v", layout, err)
		}
		store, err := OpenStore(t.Context(), config.Store{In: job.To})
		if err != nil {
			t.Fatal(err)
		}
		runs, err := store.Runs(t.Context(), "", 9)
		if err != nil || len(runs) != 1 || runs[0].Status != StatusFailed {
			t.Errorf("%s: the runs are %+v, error %v", layout, runs, err)
		}
		if err := store.Query(t.Context(), Query{Name: job.Name}, nil); !errors.Is(err, ErrInput) {
			t.Errorf("%s: querying the result gives %v", layout, err)
		}
		if err := errors.Join(store.Close(), os.Remove(job.To)); err != nil {
			t.Error(err)
		}
	}
}
