// Package capacity is the job that finds each pair's distance under every limit.
package capacity

import (
	"context"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/through"
)

// Kind is the job's entry in the catalogue.
var Kind = kind.New(config.Capacity, "distance", shape[int64](),
	kind.Infos(capacity.Methods[int64](), func(m capacity.Method[int64]) algo.Info { return m.Info }),
	newWorkload[int64], newWorkload[float64])

func shape[W graph.Length]() storage.Shape {
	maxLeg := kind.LengthColumn[W]("max_leg", storage.FromRole)
	maxLeg.IsLength = false // it is a weight as read, never a scaled one
	return storage.Shape{Columns: []storage.Column{
		kind.NodeKey("source"), kind.NodeKey("target"),
		{Name: "capacity", Type: storage.RealColumn, Role: storage.UpToRole}, maxLeg,
		kind.LengthColumn[W]("distance", storage.ValueRole), kind.PathColumn("path"), kind.EdgesColumn,
	}}
}

// workload keeps parallel edges, since a longer one may carry more.
type workload[W graph.Length] struct {
	kind.ByNode
	spec    spec.Spec
	keys    *storage.Keys
	info    kind.GraphInfo
	network *capacity.Network[W]
	split   *through.Network[W]
	// edges and capacities are the rows, which the check searches. Without capacities,
	// an edge is limited by its length.
	edges      graph.Edges[W]
	capacities []float64
	lister     *edgeLister[W]
	noThrough  []int32

	query capacity.Query
	// These are worked out once, however many shards run.
	reference       func() *reference.Network[W]
	rootsAreTargets func() bool
	// unknown counts the pairs asked that have an unknown node, and so no rows.
	unknown int64
	// empty is set if no pair is left. No method may then run, since a query without
	// pairs asks for all pairs.
	empty bool
	// roundsSums is set if a length may depend on the order of adding.
	roundsSums bool
}

func newWorkload[W graph.Length](in kind.Input[W]) (kind.Workload, error) {
	if in.Spec.Legs && in.Unscaled != nil {
		// Scaling may round a weight, and a leg must be allowed at exactly its own length.
		// So the weights as read set the limits: a shorter leg is a greater capacity.
		in.Capacities = negated(nil, in.Unscaled)
	}
	network, dropped, err := capacity.NewNetwork(in.Edges, in.Capacities)
	if err != nil {
		return nil, err
	}
	spec.AddEdgeList(in.Fingerprint, in.Edges, in.Capacities)
	w := &workload[W]{
		ByNode: kind.ByNode{Nodes: in.Listed}, spec: in.Spec, keys: in.Keys, network: network, edges: in.Edges, capacities: in.Capacities,
		noThrough: in.NoThrough,
		info:      kind.GraphInfo{Shape: network.Shape(), Edges: network.Edges(), Dropped: dropped, Fingerprint: in.Fingerprint.String()},
	}
	if w.split, err = through.NewNetwork(in.Edges, in.Capacities, in.NoThrough); err != nil {
		return nil, err
	}
	if w.lister, err = newEdgeLister(in); err != nil {
		return nil, err
	}
	w.roundsSums = graph.IsReal[W]() && (in.Scale == 0 || w.info.PathBound >= 1<<53)
	asked := in.Question
	w.reference = sync.OnceValue(w.referenceNetwork)
	w.rootsAreTargets = sync.OnceValue(func() bool { return w.query.RootsAreTargets(w.edges.Nodes) })
	if asked == nil {
		if in.Listed < in.Edges.Nodes {
			w.query, w.empty = capacity.Query{Sources: w.ListedNodes(), Targets: w.ListedNodes()}, in.Listed == 0
		}
		return w, nil
	}
	if asked.Crossed {
		w.query = capacity.Query{Sources: asked.KnownOf(asked.Sources), Targets: asked.KnownOf(asked.Targets)}
	} else {
		for source, target := range asked.Answerable() {
			w.query.Pairs = append(w.query.Pairs, capacity.Pair{Source: source, Target: target})
		}
	}
	known := int64(len(w.query.Pairs)) + int64(len(w.query.Sources))*int64(len(w.query.Targets))
	w.unknown, w.empty = asked.Len()-known, known == 0
	return w, nil
}

// negated appends 0 minus each value, which never gives a negative zero.
func negated(to, values []float64) []float64 {
	for _, value := range values {
		to = append(to, 0-value)
	}
	return to
}

func (w *workload[W]) Graph() kind.GraphInfo { return w.info }

func (w *workload[W]) Resident() int64 {
	// A row as read, and the arcs in both directions of the network and of the check.
	const bytesPerEdge = 24 + 2*16 + 2*20
	return bytesPerEdge*int64(len(w.edges.Tails)) + w.split.Bytes() + w.lister.bytes() + memory.OfKeys(w.keys) + check.DistanceBytes(w.edges.Nodes)
}

func (w *workload[W]) Result() storage.Result {
	columns := shape[W]().Keep("capacity", !w.spec.Legs).Keep("max_leg", w.spec.Legs).Keep("path", w.spec.Paths)
	return w.lister.Extend(storage.Result{Shape: columns, Keys: w.keys})
}

func (w *workload[W]) Strategies() []kind.Strategy {
	var strategies []kind.Strategy
	for _, method := range capacity.Methods[W]() {
		info := method.Info
		if info.Preprocesses && (w.spec.Paths || w.roundsSums) {
			info.Splits = false // every shard would have to solve all pairs
		}
		strategies = append(strategies, kind.Strategy{
			Method: info,
			Layout: storage.RowsLayout,
			Estimate: func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
				if w.empty {
					return algo.Cost{}, 0, nil
				}
				cost, rows, err := w.split.Capacity(method).Estimate(ctx, w.network, w.query, opts)
				if err != nil || !opts.Paths {
					return cost, rows, err
				}
				nodes, err := w.split.PathNodes(ctx, w.network, w.query, opts)
				return cost, kind.ItemsOf(rows, nodes), err
			},
			Run: func(ctx context.Context, opts algo.Options, out *kind.Output) error {
				return w.run(ctx, method, opts, out)
			},
		})
	}
	return strategies
}

func (w *workload[W]) run(ctx context.Context, method capacity.Method[W], opts algo.Options, out *kind.Output) error {
	out.Stats.Rows = new(int64)
	if w.unknown > 0 && opts.Shard.Holds(0) {
		out.Stats.Statuses = map[string]int64{spec.UnknownNode: w.unknown}
	}
	if w.empty {
		return nil
	}
	checker := w.startCheck(opts, out)
	var tally algo.Tally[W]
	var legs []float64
	err := w.split.Capacity(method).Run(ctx, w.network, w.query, opts, func(steps *capacity.Steps[W]) error {
		if err := out.Check(func() error { return checker.steps(steps) }); err != nil {
			return err
		}
		tally.AddAll(steps.Distances)
		limits := kind.LengthVector(steps.Capacities)
		if w.capacities == nil {
			limits = kind.LengthVector(steps.Legs)
		} else if w.spec.Legs {
			legs = negated(legs[:0], steps.Capacities)
			limits = kind.LengthVector(legs)
		}
		vectors := []storage.Vector{kind.NodeVector(steps.Sources), kind.NodeVector(steps.Targets), limits, kind.LengthVector(steps.Distances)}
		if w.spec.Paths {
			vectors = append(vectors, kind.PathVector(steps.Paths))
		}
		edges, err := w.lister.vectors(steps, checker.Checker, out)
		if err != nil {
			return err
		}
		return out.WriteRows(ctx, len(steps.Sources), append(vectors, edges...)...)
	})
	if err != nil {
		return err
	}
	*out.Stats.Rows = tally.Count
	if err := kind.Summarize(&out.Stats, &tally); err != nil {
		return err
	}
	return out.Check(func() error { return checker.finish(ctx) })
}
