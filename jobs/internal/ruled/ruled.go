// Package ruled is what the kinds cycles, girth and rings share when their cycles follow
// rules: --min-edges, --time, --window and --no-through.
package ruled

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/rings"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/reference"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// Method is the name of the one method that follows rules.
const Method = "search"

// Workload keeps all the edges, since self-loops and parallel edges may count. A kind adds
// its Result and its Strategies.
type Workload[W graph.Length] struct {
	kind.ByNode
	Spec   spec.Spec
	Keys   *storage.Keys
	Routes *kind.Routes
	Query  *rings.Query[W]
	// Times is nil without --time.
	Times *load.Times

	rules *reference.Ruled[W]
	index func() *reference.RuledIndex[W]
	info  kind.GraphInfo
	// flag is what [Flag] gave.
	flag string
}

// Flag returns a flag of the job that the methods for plain cycles cannot honour, or "".
func Flag[W graph.Length](in kind.Input[W]) string {
	switch {
	case in.Times != nil:
		return "--time"
	case minEdges(in) != kind.PlainMinEdges(in.Edges.Directed):
		return fmt.Sprint("--min-edges ", in.Spec.MinEdges)
	case in.NoThrough != nil:
		return "--no-through"
	}
	return ""
}

func minEdges[W graph.Length](in kind.Input[W]) int {
	if in.Spec.MinEdges != 0 {
		return in.Spec.MinEdges
	}
	return kind.PlainMinEdges(in.Edges.Directed)
}

// New returns the workload of an input. The result lists edges if withEdges is set and they have keys.
func New[W graph.Length](in kind.Input[W], withEdges bool) (w Workload[W], err error) {
	w = Workload[W]{ByNode: kind.ByNode{Nodes: in.Listed}, Spec: in.Spec, Keys: in.Keys, Times: in.Times, flag: Flag(in)}
	if w.Routes, err = kind.NewRoutes(in, nil, withEdges); err != nil {
		return w, err
	}
	q := &rings.Query[W]{Edges: in.Edges, MinEdges: minEdges(in), NoThrough: in.NoThrough, CompareEdges: w.Routes.Compare}
	if in.Times != nil {
		q.Times = in.Times.Ticks
		if q.Window, err = window(in.Spec.Window, in.Times); err != nil {
			return w, err
		}
	}
	w.Query, w.rules = q, &reference.Ruled[W]{Edges: q.Edges, MinEdges: q.MinEdges, Times: q.Times, Window: q.Window, NoThrough: q.NoThrough}
	w.index = sync.OnceValue(w.rules.Index)
	w.info, err = describe(q)
	spec.AddEdgeList(in.Fingerprint, in.Edges, nil)
	w.info.Fingerprint = in.Fingerprint.String()
	return w, err
}

func window(text string, times *load.Times) (*int64, error) {
	if text == "" {
		return nil, nil
	}
	length, hasUnit, err := spelling.ParseWindow(text)
	if times.Clock && !hasUnit && length > 0 {
		return nil, fault.Input("--window %s has no unit, and --time has dates or timestamps; give one, such as %[1]sd for days or %[1]ss for seconds", text)
	}
	return new(times.Span(length)), err
}

// describe counts as dropped only the edges that the rules have no use for.
func describe[W graph.Length](q *rings.Query[W]) (info kind.GraphInfo, err error) {
	info.FewestHops = q.MinEdges
	if q.Times == nil && (q.Directed || q.MinEdges == 3) {
		g, dropped, err := graph.Build(q.Edges)
		if err != nil {
			return info, err
		}
		info.Shape, info.Dropped = algo.ShapeOf(g), dropped
	} else {
		info.Shape = algo.Shape{Directed: q.Directed, Weighted: q.Weights != nil, Real: graph.IsReal[W]()}
		if info.PathBound, err = q.CycleBound(); err != nil {
			return info, err
		}
		for edge, tail := range q.Tails {
			if tail == q.Heads[edge] {
				info.Dropped.SelfLoops++
			}
		}
	}
	if q.MinEdges == 1 {
		info.Dropped.SelfLoops = 0
	}
	info.Edges = int64(len(q.Tails)) - info.Dropped.SelfLoops - info.Dropped.Parallel
	return info, nil
}

// Graph describes the graph.
func (w *Workload[W]) Graph() kind.GraphInfo { return w.info }

// Resident counts the edges, their keys and the check.
func (w *Workload[W]) Resident() int64 {
	q := w.Query
	return 8*int64(len(q.Tails)+len(q.Weights)) + w.Routes.Bytes() + memory.OfKeys(w.Keys) +
		w.rules.IndexBytes() + check.ScratchBytes(q.Nodes, reference.RuledSearchBytes) + 16*int64(w.Nodes)
}

// Advice warns of times that a window with a unit may have been misapplied to.
func (w *Workload[W]) Advice(kind.Stats) string {
	const year5000 = 1e11
	if _, hasUnit, _ := spelling.ParseWindow(w.Spec.Window); !hasUnit || w.Times.Clock || len(w.Times.Ticks) == 0 {
		return ""
	}
	if latest := slices.Max(w.Times.Ticks); w.Times.Number(latest) > year5000 {
		return fmt.Sprintf("--window %s takes the times as seconds, but they reach %s. If they have another unit, give --window as a plain number of that unit.",
			w.Spec.Window, w.Times.Text(latest))
	}
	return ""
}

// Among returns a strategy for each of a kind's methods. [Method] gets the given one, and
// the others are ruled out.
func (w *Workload[W]) Among(methods []algo.Info, search kind.Strategy) []kind.Strategy {
	strategies := make([]kind.Strategy, len(methods))
	for i, method := range methods {
		strategies[i] = search
		if strategies[i].Method, strategies[i].Layout = method, storage.RowsLayout; method.Name != Method {
			// It admits any graph and tolerance, so that no other reason is given whose remedy would not help.
			strategies[i].Method, strategies[i].Run = algo.Info{Name: method.Name, Accepts: algo.AnyGraph}, nil
			strategies[i].Estimate = func(context.Context, algo.Options) (algo.Cost, int64, error) {
				return algo.Cost{}, 0, ruledOutError(w.flag)
			}
		}
	}
	return strategies
}

// ruledOutError is the flag that a method cannot honour.
type ruledOutError string

func (flag ruledOutError) Error() string {
	return "cannot honour " + string(flag) + ", as only " + Method + " does"
}

func (ruledOutError) Is(target error) bool { return target == algo.ErrUnsuitable }

// Listed limits options to the nodes that results list, so that no search starts at a via node.
func (w *Workload[W]) Listed(opts algo.Options) algo.Options {
	if opts.Shard == nil {
		opts.Shard = &algo.Shard{End: int64(w.Nodes)}
	}
	return opts
}
