package kind

import (
	"context"
	"errors"
	"runtime"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// Input is a problem whose type of distance is settled.
type Input[W graph.Length] struct {
	Spec  spec.Spec
	Edges graph.Edges[W]
	// Capacities is nil unless the job names a column of them.
	Capacities []float64
	Keys       *storage.Keys
	// Question is nil if the job lists no pairs.
	Question *spec.Question
	// Fingerprint lacks only the edges. The builder adds them in the form that its result depends on.
	Fingerprint *spec.Fingerprint
}

// Loaded is a problem that is ready to be planned. It does not keep the rows
// that were read, unless its workload needs them.
type Loaded struct {
	Workload
	Spec spec.Spec
	// Nodes counts the graph's nodes.
	Nodes int64
	// PeakMemory is the most that reading and building took.
	PeakMemory int64
}

// Load builds the workload of a problem. The version goes into its fingerprint.
func (k Kind) Load(ctx context.Context, problem spec.Problem, version string) (*Loaded, error) {
	edges := problem.Edges
	loaded := &Loaded{Spec: problem.Spec, Nodes: int64(edges.Keys.Len()), PeakMemory: memory.OfLoading(edges)}
	large := len(edges.Tails) > 1<<20
	var err error
	loaded.Workload, err = stop.Interruptible(ctx, func() (Workload, error) {
		if edges.Reals != nil {
			return k.onReals(inputOf(problem, edges.Reals, version))
		}
		return k.onInts(inputOf(problem, edges.Ints, version))
	})
	switch {
	case errors.Is(err, graph.ErrWeightsTooLarge):
		return nil, fault.Input("%w; use a larger unit, or give the weights as floating-point numbers", err)
	case err != nil:
		return nil, err
	case large:
		runtime.GC() // so that the method reuses the memory of the rows
	}
	return loaded, nil
}

func inputOf[W graph.Length](p spec.Problem, weights []W, version string) Input[W] {
	e := p.Edges
	return Input[W]{
		Spec: p.Spec, Capacities: e.Capacities, Keys: p.Keys(), Question: p.Question, Fingerprint: spec.NewFingerprint(p, version),
		Edges: graph.Edges[W]{Nodes: e.Keys.Len(), Directed: e.Directed, Tails: e.Tails, Heads: e.Heads, Weights: weights},
	}
}

// Describe returns all that is known of the result before it is planned.
func (l *Loaded) Describe(name string) storage.Result {
	result, s := l.Result(), l.Spec
	result.Name, result.Job = name, string(s.Kind)
	result.Directed, result.Bounded = l.Graph().Directed, s.MaxDistance != nil
	result.WriteColumn, result.NodeLabel, result.NodeKey = s.WriteColumn, s.NodeLabel, s.NodeKey
	return result
}
