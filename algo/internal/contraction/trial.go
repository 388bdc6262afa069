package contraction

// Where no sample speaks for a graph, only a build tells whether it has a small hierarchy. A
// trial is a build that gives up once it has cost more than it can be worth.

import (
	"context"
	"errors"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
)

// A trial may spend firstShare of its allowance before the graph has lost any links, and
// mostShare once it has lost all. So a hopeless one ends early, and a build that goes well
// is not thrown away.
const firstShare, mostShare = 0.7, 3.0

var errGaveUp = errors.New("the trial gave up")

// effort is what a build has taken.
type effort struct {
	// searching is the part of the nanoseconds that went to witness searches.
	nanoseconds, searching, bytes int64
	// allowance is the least, in seconds, with which a trial would have come this far.
	allowance float64
}

// note records the work so far, and the share of the graph's links that is gone.
func (e *effort) note(nanoseconds int64, removed float64) {
	e.nanoseconds = nanoseconds
	e.allowance = max(e.allowance, float64(nanoseconds)/1e9/(firstShare+(mostShare-firstShare)*max(removed, 0)))
}

// graphKey identifies a graph's hierarchy, or what is known of it, among prepared values.
type graphKey[Use any] struct {
	graph *graph.Topology
	limit any
	seed  uint64
}

type builtKey struct{}

func keyOf[Use any, W graph.Length](g *graph.Graph[W], opts algo.Options) graphKey[Use] {
	return graphKey[Use]{&g.Topology, algo.Limit[W](opts), opts.Seed}
}

// Known returns the hierarchy that an earlier build or trial has left in opts.Prepared, or nil.
func Known[W graph.Length](g *graph.Graph[W], opts algo.Options) *Hierarchy[W] {
	h, _ := prepared.Lookup[*Hierarchy[W]](opts.Prepared, keyOf[builtKey](g, opts))
	return h
}

// Forget frees a [Known] hierarchy that a run has no use for.
func Forget[W graph.Length](g *graph.Graph[W], opts algo.Options) {
	prepared.Forget(opts.Prepared, keyOf[builtKey](g, opts))
}

// Fits reports whether a trial with an allowance of so many seconds builds the hierarchy.
func (h *Hierarchy[W]) Fits(allowance float64) bool { return h.effort.allowance <= allowance }

// Try is [Build] within an allowance of seconds. It returns nil if that or the memory does not
// suffice.
func Try[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, allowance float64) (*Hierarchy[W], error) {
	if h := Known(g, opts); h != nil && h.Fits(allowance) {
		return h, nil
	} else if h != nil || 1e-9*itemTime*float64(g.Arcs()+int64(g.Nodes())) > firstShare*allowance {
		return nil, nil
	} else if opts.MaxMemory > 0 && 2*bytesPerLink*g.Arcs()+bytesPerNode*int64(g.Nodes()) > opts.MaxMemory {
		return nil, nil
	}
	opts.Progress = nil
	h, err := buildAndKeep(ctx, g, opts, allowance)
	if errors.Is(err, errGaveUp) || errors.Is(err, algo.ErrMemoryLimit) {
		return nil, nil
	}
	return h, err
}

// OfferTrial lets the planner pay for a trial if the job is long enough.
func OfferTrial[W graph.Length](g *graph.Graph[W], opts algo.Options) {
	prepared.Offer(opts.Prepared, keyOf[builtKey](g, opts), func(ctx context.Context, allowance float64) (bool, error) {
		h, err := Try(ctx, g, opts, allowance)
		return h != nil, err
	})
}
