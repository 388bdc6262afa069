package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const (
	// bisections is how many errors are tried. They lie between the longest useful one and
	// finestShare of that.
	bisections  = 5
	finestShare = 1.0 / 256
	// A near layer with fewer entries for each label is as good as empty.
	emptyLayer = 1.5
	// The probes stop once they have taken designShare of the time to build and store the labels.
	designShare, storedEntrySeconds = 0.2, 1e-6
)

// hasWholeLengths reports whether every distance is an integer.
func hasWholeLengths(shape algo.Shape) bool { return !shape.Real || !shape.Weighted }

// usableDetour rounds an error down to a length that a round trip can have.
func usableDetour(shape algo.Shape, detour float64) float64 {
	switch {
	case !hasWholeLengths(shape):
		return detour
	case !shape.Directed || !shape.Weighted && detour < 2:
		return 2 * math.Floor(detour/2)
	}
	return math.Floor(detour)
}

// chooseDetour designs pruned landmark labels. A stretch leaves a choice: a longer detour
// shrinks the far layer, but needs a near layer that reaches farther. The sum is least
// about where the two are of one size, so that point is found by bisection, from probes.
func chooseDetour[W graph.Length](ctx context.Context, p *problem[W]) (design[W], error) {
	shortest := p.longestDetour()
	best := p.withDetour(shortest)
	if p.promise.Stretch == 1 || p.graph.Arcs() == 0 {
		return best, nil
	}
	high, err := p.longestRoundTrip(ctx)
	if err != nil || shortest >= high {
		return best, err
	}
	low, fewest, empty := max(shortest, finestShare*high), math.Inf(1), emptyLayer*float64(p.graph.Nodes()*len(sidesOf(p.graph)))
	// These are seconds: those of the probes so far, and those to build and store the best design.
	detour, probing, worth := math.Sqrt(low*high), 0.0, math.Inf(1)
	if !p.graph.Weighted() && !p.byHierarchy {
		// Each further hop multiplies the near layer, so the shortest detour is nearly always best.
		detour = shortest
	}
	for step := 0; step < bisections && (step == 0 || detour > shortest) && probing < designShare*worth; step, detour = step+1, math.Sqrt(low*high) {
		usable := usableDetour(algo.ShapeOf(p.graph), detour)
		d := p.withDetour(usable)
		var near, far labelCounts
		if d.near != nil {
			if near, err = p.count(ctx, *d.near); err != nil {
				return best, err
			}
		}
		probing += probedArcSeconds * float64(near.probing)
		// The far layer is not probed where the near one settles the matter.
		if d.near != nil && near.entries < empty && math.IsInf(fewest, 1) {
			best, low = d, max(low, detour)
			continue
		} else if near.entries >= fewest {
			high = detour
			continue
		}
		if far, err = p.count(ctx, d.far); err != nil {
			return best, err
		}
		if probing += probedArcSeconds * float64(far.probing); near.entries+far.entries < fewest {
			best, fewest = d, near.entries+far.entries
			worth = p.seconds(near, d.far) + p.seconds(far, d.far) + storedEntrySeconds*fewest
		}
		// A detour that leads to exact labels needs a near layer that covers everything.
		if near.entries < far.entries && (usable == 0 || d.far.detour > 0) {
			low = max(low, detour)
		} else {
			low, high = min(low, detour), detour
		}
	}
	return best, nil
}

// longestDetour returns the error that the promise allows without a larger near layer than
// it demands anyway.
func (p *problem[W]) longestDetour() float64 {
	shape := algo.ShapeOf(p.graph)
	beyond, _ := p.leastExact()
	if hasWholeLengths(shape) {
		beyond = math.Floor(beyond) + 1
	}
	return usableDetour(shape, p.promise.Additive+(p.promise.Stretch-1)*beyond)
}

// withDetour returns the design whose far layer has the given error. Its near layer covers
// every distance at which that error would break the promise.
func (p *problem[W]) withDetour(detour float64) design[W] {
	if detour == 0 {
		return p.exactly()
	}
	longest := W(min(detour, 2*p.graph.PathBound()))
	d := design[W]{far: searchBounds[W]{longest, min(p.reach, algo.UpperBound(algo.Tolerance{Additive: float64(longest)}, p.limit))}}
	exact, needed := p.leastExact()
	if detour > p.promise.Additive {
		allowedFrom := (detour - p.promise.Additive) / (p.promise.Stretch - 1)
		if hasWholeLengths(algo.ShapeOf(p.graph)) {
			allowedFrom = math.Ceil(allowedFrom) - 1
		}
		exact, needed = max(exact, allowedFrom), true
	}
	if !needed {
		return d
	}
	return p.withNear(d, exact)
}
