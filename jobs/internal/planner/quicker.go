package planner

import (
	"context"
	"strings"
	"time"
)

// Quicker names the flags that would bring a plan within a time. A tolerance that it names
// has been probed.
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
	if last := len(remedies) - 1; last > 0 {
		remedies[last] = "or " + remedies[last]
	}
	return strings.Join(remedies, ", "), err
}
