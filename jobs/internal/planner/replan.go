package planner

// Any forecast can be wrong. So a method runs on a budget of counted work, and one that passes
// it, or outgrows a limit, is stopped before it has written anything. The job is then planned
// again with what that attempt has shown and built.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/budget"
	"github.com/graphdist/graphdist/internal/selection"
	"github.com/graphdist/graphdist/internal/storage"
)

// A method is far over its forecast at overrunFactor times that, plus overrunSeconds.
const overrunFactor, overrunSeconds = 3, 0.5

// ErrTooLarge means that a result has outgrown [Choice.MaxItems].
var ErrTooLarge = errors.New("the result outgrew its estimate")

// attempt is a method at one promise.
type attempt struct {
	method  string
	promise algo.Tolerance
}

func (o *option) attempt() attempt { return attempt{o.Method.Name, o.promise} }

// setback is what a failed attempt has shown.
type setback struct {
	// leastWork replaces a lower forecast.
	leastWork float64
	// excess says, by layout, which limit the attempt passed.
	excess map[storage.Layout]string
}

// budgetOf lets the chosen method work until it is far over its forecast, and has also cost as
// much as the next best would. Changing methods then wastes at most half of the time.
func (p *planner) budgetOf(chosen *option, options []*option) float64 {
	other := math.Inf(1)
	for _, o := range options {
		if o.fits() && o.attempt() != chosen.attempt() {
			other = min(other, selection.Threads*(max(o.price, o.storagePrice())-chosen.storagePrice()))
		}
	}
	if math.IsInf(other, 1) {
		return 0
	}
	return max(overrunFactor*chosen.work+overrunSeconds, other)
}

// CanReplan reports whether the error of a method is one that [Replan] takes.
func CanReplan(err error) bool {
	return errors.Is(err, budget.ErrExceeded) || errors.Is(err, algo.ErrMemoryLimit) || errors.Is(err, ErrTooLarge)
}

// Replan returns the plan to follow one whose method was stopped, or a refusal. It may be
// the same method again, with at least twice the budget.
func Replan(ctx context.Context, request Request, stopped *Plan, cause error) (*Plan, error) {
	p := newPlanner(request)
	p.prepared, p.setbacks = stopped.Prepared, map[attempt]setback{}
	maps.Copy(p.setbacks, stopped.setbacks)
	failed := attempt{stopped.Method, stopped.Promise}
	shown := setback{p.setbacks[failed].leastWork, map[storage.Layout]string{}}
	maps.Copy(shown.excess, p.setbacks[failed].excess)
	switch {
	case errors.Is(cause, budget.ErrExceeded):
		shown.leastWork = 2 * stopped.Budget
	case errors.Is(cause, ErrTooLarge):
		shown.excess[stopped.Layout] = fmt.Sprintf("outgrew its estimate and reached --max-result-size (%v)", p.MaxResultSize)
	default:
		shown.excess[stopped.Layout] = fmt.Sprintf("outgrew its estimate and reached --max-memory (%v)", p.Machine.MaxMemory)
	}
	p.setbacks[failed] = shown
	plan, _, err := p.plan(ctx)
	return plan, err
}
