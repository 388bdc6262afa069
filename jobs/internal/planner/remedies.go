package planner

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// remedies lists the changes of flags that lead to an option that fits, in the given sense.
// Each has been probed.
func (p *planner) remedies(ctx context.Context, fits func(*option) bool) (remedies []string, err error) {
	looser, err := p.smallestToleranceThatFits(ctx, fits)
	if err != nil {
		return nil, err
	} else if looser != "" {
		remedies = append(remedies, "accept error with "+looser)
	}
	if p.spec.Method != config.Auto || p.spec.Layout != config.Auto {
		free := p.with(func(s *spec.Spec) { s.Method, s.Layout = config.Auto, config.Auto })
		free.prepared, free.setbacks = p.prepared, p.setbacks
		if serves, err := free.someFits(ctx, fits, func(kind.Strategy) bool { return true }); err != nil {
			return nil, err
		} else if serves {
			remedies = append(remedies, "leave the method and the layout to the planner")
		}
	}
	distance, err := p.longestDistanceThatFits(ctx, fits)
	if distance > 0 {
		remedies = append(remedies, fmt.Sprintf("keep only what is near with --max-distance %.6g", distance))
	}
	return remedies, err
}

// oneOf joins alternatives.
func oneOf(remedies []string) string {
	if last := len(remedies) - 1; last > 0 {
		return strings.Join(remedies[:last], ", ") + ", or " + remedies[last]
	}
	return strings.Join(remedies, "")
}

// with returns a planner for the same workload under other settings.
func (p *planner) with(change func(*spec.Spec)) *planner {
	request, work := p.Request, *p.Work
	change(&work.Spec)
	request.Work, request.Explain = &work, true
	return newPlanner(request)
}

// someFits reports whether a strategy fits, among those that are worth a probe.
func (p *planner) someFits(ctx context.Context, fits func(*option) bool, isWorthProbing func(kind.Strategy) bool) (bool, error) {
	if p.selectStrategies() != nil {
		return false, nil //nolint:nilerr // No strategy is allowed, so none fits.
	}
	for _, strategy := range p.strategies {
		if !isWorthProbing(strategy) {
			continue
		}
		if weighed, err := p.weighStrategy(ctx, strategy, p.spec.Tolerance()); err != nil || fits(weighed) {
			return err == nil, err
		}
	}
	return false, nil
}

// longestDistanceThatFits returns a round --max-distance that fits, or 0 if there is none.
// It goes by the first method that serves, which searches only as far as that.
func (p *planner) longestDistanceThatFits(ctx context.Context, fits func(*option) bool) (float64, error) {
	distances := slices.DeleteFunc(roundLengths(p.shape), func(distance float64) bool {
		return p.spec.MaxDistance != nil && distance >= *p.spec.MaxDistance
	})
	slices.Reverse(distances)
	first := slices.IndexFunc(p.strategies, func(s kind.Strategy) bool {
		_, _, err := p.admit(s.Method, p.spec.Tolerance())
		return err == nil
	})
	if first < 0 {
		return 0, nil
	}
	isFirstMethod := func(s kind.Strategy) bool { return s.Method.Name == p.strategies[first].Method.Name }
	at, err := firstThat(len(distances), func(i int) (bool, error) {
		return p.with(func(s *spec.Spec) { s.MaxDistance = &distances[i] }).someFits(ctx, fits, isFirstMethod)
	})
	if err != nil || at == len(distances) {
		return 0, err
	}
	return distances[at], nil
}

// firstThat returns the first of so many steps that passes, or their count if none does. A step
// may be slow, so it bisects, after the last has shown that any passes.
func firstThat(count int, passes func(step int) (bool, error)) (int, error) {
	low, high := 0, count
	for at := high - 1; low < high; at = (low + high) / 2 {
		if passed, err := passes(at); err != nil {
			return count, err
		} else if passed {
			high = at
		} else {
			low = at + 1
		}
	}
	return high, nil
}

// roundLengths lists rising round numbers, up to the longest that a path can be.
func roundLengths(shape algo.Shape) (lengths []float64) {
	if !shape.Weighted {
		lengths = []float64{1, 2, 3, 4, 5, 7}
	}
	for power := math.Floor(math.Log10(max(shape.PathBound, 1e-30))) - 7; math.Pow(10, power) < shape.PathBound; power++ {
		if unit := math.Pow(10, power); shape.Weighted && (shape.Real || unit >= 1) || unit >= 10 {
			lengths = append(lengths, unit, 2*unit, 5*unit)
		}
	}
	return lengths
}
