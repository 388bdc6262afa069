package planner

import (
	"context"
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/algo"
)

// smallestToleranceThatFits returns the flags of a wider tolerance at which some strategy
// fits, or "" if there is none. It names the least additive error and the least stretch that do.
func (p *planner) smallestToleranceThatFits(ctx context.Context, fits func(*option) bool) (string, error) {
	current := algo.Exact()
	if want := p.spec.Tolerance(); want != nil {
		current = *want
	}
	var found []string
	known := map[string]bool{}
	for _, steps := range suggestedTolerances(p.shape) {
		var wider []algo.Tolerance
		for _, step := range steps {
			want := current
			if want.Stretch, want.Additive = max(want.Stretch, step.Stretch), max(want.Additive, step.Additive); want != current {
				wider = append(wider, want)
			}
		}
		at, err := firstThat(len(wider), func(i int) (bool, error) { return p.anyFits(ctx, wider[i], fits, known) })
		if err != nil {
			return "", err
		} else if at < len(wider) {
			found = append(found, toleranceFlags(wider[at]))
		}
	}
	return strings.Join(found, " or with "), nil
}

// anyFits reports whether an approximate strategy fits at a tolerance. known keeps the
// verdicts, since several tolerances may give a method the same promise.
func (p *planner) anyFits(ctx context.Context, want algo.Tolerance, fits func(*option) bool, known map[string]bool) (bool, error) {
	for _, strategy := range p.strategies {
		_, promise, err := p.admit(strategy.Method, &want)
		if err != nil || promise.IsExact() {
			continue
		}
		key := fmt.Sprint(strategy.Method.Name, strategy.Layout, promise)
		if _, tried := known[key]; !tried {
			weighed, err := p.weighStrategy(ctx, strategy, &want)
			if err != nil {
				return false, err
			}
			known[key] = fits(weighed)
		}
		if known[key] {
			return true, nil
		}
	}
	return false, nil
}

// suggestedTolerances lists the tolerances worth suggesting: the additive ones and the
// stretches, each rising.
func suggestedTolerances(shape algo.Shape) (suggested [2][]algo.Tolerance) {
	additives := []float64{2, 4, 6, 8, 10, 12, 16, 24, 32, 64}
	if shape.Weighted {
		additives = roundLengths(shape)
	}
	for _, additive := range additives {
		suggested[0] = append(suggested[0], algo.Tolerance{Stretch: 1, Additive: additive})
	}
	for _, stretch := range []float64{1.01, 1.02, 1.05, 1.1, 1.2, 1.5, 2, 3, 5, 7, 9} {
		suggested[1] = append(suggested[1], algo.Tolerance{Stretch: stretch})
	}
	return suggested
}

func toleranceFlags(t algo.Tolerance) string {
	var flags []string
	if t.Stretch > 1 {
		flags = append(flags, fmt.Sprintf("--stretch %g", t.Stretch))
	}
	if t.Additive > 0 {
		flags = append(flags, fmt.Sprintf("--additive %.6g", t.Additive))
	}
	return strings.Join(flags, " ")
}
