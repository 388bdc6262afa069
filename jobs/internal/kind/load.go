package kind

import (
	"context"
	"errors"
	"runtime"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// Input is a problem whose type of distance is settled.
type Input[W graph.Length] struct {
	Spec spec.Spec
	// Edges has its weights multiplied by the [Scale].
	Edges graph.Edges[W]
	// Unscaled has the weights as they were read, if Edges has others.
	Unscaled []float64
	Scale    Scale
	// Listed counts the nodes that results list. The graph's other nodes are via nodes.
	// They have the higher numbers and no keys: those of Keys belong to unknown nodes.
	Listed int
	// NoThrough has the listed nodes that a path may not cross, in rising order. It is nil
	// if there are none.
	NoThrough []int32
	// Capacities is nil unless the job names a column of them.
	Capacities []float64
	// EdgeColumns has the keys, the times and the values to add up of Edges. See [Routes].
	load.EdgeColumns
	Keys *storage.Keys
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
	// Nodes counts the nodes that results list, and Via the graph's others.
	Nodes, Via int64
	// Scale is what the workload's lengths are multiplied by.
	Scale Scale
	// PeakMemory is the most that reading and building took.
	PeakMemory int64
}

// Load builds the workload of a problem. The version goes into its fingerprint.
func (k Kind) Load(ctx context.Context, problem spec.Problem, version string) (*Loaded, error) {
	edges := problem.Edges
	loaded := &Loaded{Spec: problem.Spec, Nodes: int64(edges.Keys.Len()), Via: int64(edges.Via), PeakMemory: memory.OfLoading(edges)}
	large := len(edges.Tails) > 1<<20
	if loaded.Scale = chooseScale(edges.Reals, edges.Keys.Len()+int(edges.Via)); loaded.Scale != 0 {
		loaded.PeakMemory += 8 * int64(len(edges.Reals))
	}
	var err error
	scale := loaded.Scale
	loaded.Workload, err = stop.Interruptible(ctx, func() (Workload, error) {
		if edges.Reals == nil {
			return k.onInts(inputOf(problem, edges.Ints, version))
		}
		in := inputOf(problem, edges.Reals, version)
		if scale != 0 {
			in.Edges.Weights, in.Unscaled, in.Scale = scale.wholeWeights(edges.Reals), edges.Reals, scale
			in.Fingerprint.AddScale(int(scale))
		}
		return k.onReals(in)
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
		Listed: e.Keys.Len(), NoThrough: p.NoThroughNodes(), EdgeColumns: e.EdgeColumns,
		Edges: graph.Edges[W]{Nodes: e.Keys.Len() + int(e.Via), Directed: e.Directed, Tails: e.Tails, Heads: e.Heads, Weights: weights},
	}
}

// Shape describes the graph in the user's unit of length.
func (l *Loaded) Shape() algo.Shape {
	shape := l.Graph().Shape
	shape.PathBound = l.Scale.down(shape.PathBound)
	return shape
}

// Output returns the output for a method that keeps a promise, which is in the user's unit.
func (l *Loaded) Output(to BatchWriter, promise algo.Tolerance) *Output {
	return &Output{
		To: to, Promise: l.Scale.tolerance(promise),
		view: view{columns: l.Result().Columns, listed: int32(l.Nodes), hasVia: l.Via > 0, scale: l.Scale},
	}
}

// Describe returns all that is known of the result before it is planned.
func (l *Loaded) Describe(name string) storage.Result {
	result, s := l.Result(), l.Spec
	result.Name, result.Job = name, string(s.Kind)
	info := l.Graph()
	result.Directed, result.Symmetric, result.Bounded = info.Directed || info.TwinArcs, !info.Directed, s.MaxDistance != nil
	result.Weighted, result.IndexNearest = info.Weighted, s.IndexNearest
	result.WriteColumn, result.NodeLabel, result.NodeKey = s.WriteColumn, s.NodeLabel, s.NodeKey
	result.ViaLabel = s.ViaLabel
	return result
}
