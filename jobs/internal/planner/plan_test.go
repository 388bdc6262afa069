package planner_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// workload has one exact method in two layouts, which needs 100 MB on each thread.
type workload struct {
	kind.Simple[int64]
	// prepared has what each estimate was given.
	prepared []*algo.Prepared
}

func (*workload) Result() storage.Result { return storage.Result{} }
func (*workload) Resident() int64        { return 0 }

func (w *workload) Strategies() (strategies []kind.Strategy) {
	for _, layout := range []storage.Layout{storage.PackedLayout, storage.RowsLayout} {
		strategies = append(strategies, kind.Strategy{
			Method: algo.Info{Name: "only", Accepts: algo.AnyGraph}, Layout: layout, Rows: new(int64(1000)),
			Estimate: func(_ context.Context, opts algo.Options) (algo.Cost, int64, error) {
				w.prepared = append(w.prepared, opts.Prepared)
				return algo.Cost{Parallel: 1, Memory: 100e6 * int64(opts.Threads)}, 0, nil
			},
		})
	}
	return strategies
}

func request(w *workload) planner.Request {
	return planner.Request{
		Work:    &kind.Loaded{Workload: w, Spec: spec.Of(config.NewJob(config.APSP), "")},
		Layouts: []storage.LayoutCost{{Layout: storage.PackedLayout, BytesPerItem: 1}, {Layout: storage.RowsLayout, BytesPerItem: 50, SecondsPerItem: 1}},
		Machine: planner.Machine{Threads: 16, MaxMemory: 500e6}, MaxResultSize: 1e6,
	}
}

func TestThePlanCarriesWhatWasPreparedAndTheThreadsThatFit(t *testing.T) {
	w := &workload{}
	plan, _, err := planner.Make(t.Context(), request(w))
	if err != nil {
		t.Fatal(err)
	}
	opts := plan.Options()
	if plan.Layout != storage.PackedLayout || opts.Threads != 4 || opts.Prepared == nil || len(w.prepared) == 0 {
		t.Errorf("the plan is %+v, after %d estimates", plan, len(w.prepared))
	}
	for _, given := range w.prepared {
		if given != opts.Prepared {
			t.Error("an estimate left its work where the run does not find it")
		}
	}
	if again, _, _ := planner.Make(t.Context(), request(w)); again.Prepared == plan.Prepared {
		t.Error("two plans share what was prepared")
	}
}

func TestADestinationsDefaultLayoutYieldsOnlyToTheUser(t *testing.T) {
	for asked, want := range map[string]storage.Layout{config.Auto: storage.RowsLayout, "packed": storage.PackedLayout} {
		r := request(&workload{})
		r.Layouts[1].Default, r.Work.Spec.Layout = true, asked
		if plan, _, err := planner.Make(t.Context(), r); err != nil || plan.Layout != want {
			t.Errorf("--layout %s gives %+v and the error %v", asked, plan, err)
		}
	}
}

func TestARefusalComesWithTheCandidates(t *testing.T) {
	r := request(&workload{})
	r.MaxResultSize = 10
	plan, candidates, err := planner.Make(t.Context(), r)
	if plan != nil || !errors.Is(err, fault.ErrInput) || len(candidates) != 2 || !strings.Contains(candidates[0].Lost, "--max-result-size") {
		t.Errorf("got %+v, %+v and the error %v", plan, candidates, err)
	}
}
