package kind

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/check"
)

// Strategies lists those of the workload, as far as they can serve a split graph.
func (l *Loaded) Strategies() []Strategy {
	strategies := l.Workload.Strategies()
	if info := l.Graph(); !info.IsSplit || info.Directed {
		return strategies
	}
	for i, strategy := range strategies {
		switch {
		case strategy.Layout == storage.LabelsLayout: // these are built on an undirected graph
		case strategy.Method.Accepts&algo.Directed == 0:
			strategies[i] = RuledOut(strategy.Method, strategy.Layout,
				"needs an undirected graph, and --no-through makes the search directed; use --method auto")
		case strategy.Method.Fit != nil:
			strategies[i] = exactOnly(strategy)
		}
	}
	return strategies
}

// exactOnly keeps an undirected result symmetric. Estimates on the split graph, which is
// directed, would differ between the two ways.
func exactOnly(s Strategy) Strategy {
	estimate, run := s.Estimate, s.Run
	s.Method.Fit = nil
	s.Estimate = func(ctx context.Context, opts algo.Options) (algo.Cost, int64, error) {
		opts.Tolerance = new(algo.Exact())
		return estimate(ctx, opts)
	}
	s.Run = func(ctx context.Context, opts algo.Options, out *Output) error {
		opts.Tolerance = new(algo.Exact())
		return run(ctx, opts, out)
	}
	return s
}

// unsuitable is a reason that reads on from a method's name.
type unsuitable string

func (u unsuitable) Error() string      { return string(u) }
func (unsuitable) Is(target error) bool { return target == algo.ErrUnsuitable }

// RuledOut returns a strategy that gives the reason whatever the graph and the tolerance,
// since mending those would not help.
func RuledOut(method algo.Info, layout storage.Layout, reason string) Strategy {
	return Strategy{
		Method: algo.Info{Name: method.Name, Accepts: algo.AnyGraph}, Layout: layout,
		Estimate: func(context.Context, algo.Options) (algo.Cost, int64, error) {
			return algo.Cost{}, 0, unsuitable(reason)
		},
	}
}

// crossings checks every path of a result against the list of --no-through.
type crossings struct {
	nodes []int32
	keys  *storage.Keys
	// column is the position of the paths, if there are nodes.
	column int
}

func newCrossings(result storage.Result, nodes []int32) crossings {
	column := slices.Index(result.Names(), "path")
	if column < 0 {
		return crossings{}
	}
	return crossings{nodes, result.Keys, column}
}

func (c crossings) refuse(vectors []storage.Vector) error {
	if c.nodes == nil {
		return nil
	}
	for _, path := range vectors[c.column].Paths {
		for i := 1; i < len(path)-1; i++ {
			if _, listed := slices.BinarySearch(c.nodes, path[i]); listed {
				return fmt.Errorf("%w: a path crosses %q, which --no-through lists. This is a fault in graphdist: please report it",
					check.ErrBrokenPromise, c.keys.Text(path[i]))
			}
		}
	}
	return nil
}
