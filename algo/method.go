// Package algo holds what all methods share: tolerances, options, costs and
// the entry that describes a method in the catalogue.
//
// The methods are in the packages below this one, one package for each job.
package algo

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/unsuitable"
)

// Shape holds the properties of a graph that decide whether a method applies to it.
type Shape struct {
	Directed, Weighted bool
	// PathBound is [graph.Graph.PathBound].
	PathBound float64
	// Real is set when the weights are float64.
	Real bool
}

// ShapeOf describes g.
func ShapeOf[W graph.Length](g *graph.Graph[W]) Shape {
	return Shape{g.Directed(), g.Weighted(), g.PathBound(), graph.IsReal[W]()}
}

// Kinds is the set of graph kinds that a method accepts. Every method takes hops.
type Kinds uint8

// The members of [Kinds].
const (
	Undirected Kinds = 1 << iota
	Directed
	Weighted

	AnyGraph = Undirected | Directed | Weighted
)

// Info describes a method. The planner, the list of methods and the property
// tests all read it.
type Info struct {
	// Name is the value of --method.
	Name    string
	Accepts Kinds
	// Promise states the error in a few characters, such as "+2k".
	Promise string
	// Source names the authors and the part of the paper.
	Source string
	// Reference is set for a method that is kept as a working reference for its paper.
	// It keeps its promise like any other, but another method is as fast or faster.
	Reference bool
	// Splits is set if the method honours [Options.Shard].
	//
	// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
	Splits bool
	// Preprocesses is set if the method's shards have preprocessing to share through
	// [Shared.Saved].
	//
	// Deprecated: This serves graphdist's own cluster, and is not for use by programs.
	Preprocesses bool
	// Tightest returns the promise kept when no tolerance is given. It is nil
	// for a method that is exact then.
	Tightest func(Shape) Tolerance
	// Fit returns the cheapest promise that want covers, or false if there is
	// none. It is nil for a method whose only promise is its tightest.
	Fit func(shape Shape, want Tolerance) (Tolerance, bool)
}

// ErrUnsuitable means that a method cannot serve a graph, a tolerance or a query.
var ErrUnsuitable = unsuitable.Err

// Admit returns the promise that the method will keep on a graph of this
// shape, within want. A nil want asks for the tightest promise.
func (m Info) Admit(shape Shape, want *Tolerance) (Tolerance, error) {
	switch {
	case shape.Directed && m.Accepts&Directed == 0:
		return Tolerance{}, unsuitable.Because("needs an undirected graph")
	case !shape.Directed && m.Accepts&Undirected == 0:
		return Tolerance{}, unsuitable.Because("needs a directed graph")
	case shape.Weighted && m.Accepts&Weighted == 0:
		return Tolerance{}, unsuitable.Because("counts hops and takes no weights")
	}
	tightest := Exact()
	if m.Tightest != nil {
		tightest = m.Tightest(shape)
	}
	promise, fits := tightest, want == nil || want.Covers(tightest)
	if want != nil && m.Fit != nil {
		promise, fits = m.Fit(shape, *want)
	}
	if fits && want != nil && !want.coversNearPairs(promise) || !fits && want.ExactWithin > 0 {
		return Tolerance{}, unsuitable.Because("cannot promise exact values within %g; remove --exact-within, or use an exact method or labels", want.ExactWithin)
	}
	if !fits {
		return Tolerance{}, unsuitable.Because("cannot keep the tolerance (%v); it needs --stretch %g --additive %g",
			*want, tightest.Stretch, tightest.Additive)
	}
	if !shape.Real && promise.Stretch*shape.PathBound >= float64(graph.Infinity[int64]()) {
		return Tolerance{}, unsuitable.Because("might overflow 64 bits on weights this large")
	}
	return promise, nil
}

// Cost is the predicted cost of a run. It comes from counted work, never from the
// clock, so the same graph always gets the same plan.
type Cost struct {
	// Parallel and Serial are seconds of one core: the work that spreads over
	// threads and the work that does not.
	Parallel, Serial float64
	// Memory is the peak number of bytes, on top of the graph.
	Memory int64
}

// Seconds returns the predicted time on the given number of threads.
func (c Cost) Seconds(threads int) float64 { return c.Serial + c.Parallel/float64(max(threads, 1)) }
