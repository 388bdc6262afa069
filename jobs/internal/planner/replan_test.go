package planner_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
)

// rivals has the methods "first" and "second". The forecast of "second" falls to 1 s after a
// trial that needs trialSeconds.
type rivals struct {
	workload
	first, second, trialSeconds float64
}

func (w *rivals) Strategies() []kind.Strategy {
	strategy := func(name string, seconds func(*algo.Prepared) float64) kind.Strategy {
		return kind.Strategy{
			Method: algo.Info{Name: name, Accepts: algo.AnyGraph}, Layout: storage.PackedLayout, Rows: new(int64(1)),
			Estimate: func(_ context.Context, opts algo.Options) (algo.Cost, int64, error) {
				return algo.Cost{Parallel: seconds(opts.Prepared)}, 0, nil
			},
		}
	}
	return []kind.Strategy{
		strategy("first", func(*algo.Prepared) float64 { return w.first }),
		strategy("second", func(set *algo.Prepared) float64 {
			if _, learnt := prepared.Lookup[bool](set, "quick"); learnt {
				return 1
			}
			prepared.Offer(set, "trial", func(_ context.Context, seconds float64) (bool, error) {
				if seconds >= w.trialSeconds {
					prepared.Learn(set, "quick", true)
				}
				return seconds >= w.trialSeconds, nil
			})
			return w.second
		}),
	}
}

func planRivals(t *testing.T, w *rivals) (planner.Request, *planner.Plan) {
	t.Helper()
	r := request(&w.workload)
	r.Work.Workload = w
	plan, _, err := planner.Make(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return r, plan
}

func TestATrialGetsATenthOfTheBestForecast(t *testing.T) {
	for trialSeconds, want := range map[float64]string{9: "second", 11: "first"} {
		if _, plan := planRivals(t, &rivals{first: 100, second: 1000, trialSeconds: trialSeconds}); plan.Method != want {
			t.Errorf("with a trial of %g s the plan is %s", trialSeconds, plan.Method)
		}
	}
}

func TestMethodsTakeTurnsOnGrowingBudgets(t *testing.T) {
	r, plan := planRivals(t, &rivals{first: 10, second: 100, trialSeconds: 1e9})
	for _, want := range []struct {
		method string
		budget float64
	}{{"first", 100}, {"second", 300.5}, {"first", 601}, {"second", 1803.5}} {
		if plan.Method != want.method || !algo.Keeps(algo.Exact(), plan.Budget, want.budget) {
			t.Fatalf("%s has a budget of %v, want %+v", plan.Method, plan.Budget, want)
		}
		var err error
		if plan, err = planner.Replan(t.Context(), r, plan, budget.ErrExceeded); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAMethodThatOutgrewALimitIsNotTriedAgain(t *testing.T) {
	r, plan := planRivals(t, &rivals{first: 10, second: 100, trialSeconds: 1e9})
	plan, err := planner.Replan(t.Context(), r, plan, algo.ErrMemoryLimit)
	if err != nil || plan.Method != "second" || plan.Budget != 0 {
		t.Fatalf("got %+v and %v", plan, err)
	}
	if _, err = planner.Replan(t.Context(), r, plan, planner.ErrTooLarge); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), "outgrew its estimate") {
		t.Errorf("got %v", err)
	}
}
