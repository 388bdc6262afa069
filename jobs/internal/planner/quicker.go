package planner

import (
	"context"
	"time"
)

// Quicker names the flags that would bring a plan within a time, if there are any.
func Quicker(ctx context.Context, request Request, plan *Plan, within time.Duration) (string, error) {
	p := newPlanner(request)
	p.prepared, p.setbacks, p.Explain = plan.Prepared, plan.setbacks, true
	if err := p.selectStrategies(); err != nil {
		return "", err
	}
	remedies, err := p.remedies(ctx, func(o *option) bool { return o.fits() && o.compute+o.write <= within.Seconds() })
	if plan.Strategy.Method.Splits && p.spec.Kind.Takes("cluster") {
		remedies = append(remedies, "share the work with --cluster")
	}
	return oneOf(remedies), err
}
