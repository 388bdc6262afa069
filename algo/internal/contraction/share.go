package contraction

import (
	"context"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/share"
)

// saved is a [Hierarchy] in the form that is sent to other machines.
type saved[W graph.Length] struct {
	RankOf, NodeAt []int32
	Up, Down       savedArcs[W]
	Symmetric      bool
	Core           int32
	Limit          W
}

type savedArcs[W graph.Length] struct {
	Offsets      []int
	Others, Vias []int32
	Weights      []W
}

// BuildOnce is [Build] for a run that may be one of many shards: the first saves
// the hierarchy under the key, and the others load it.
func BuildOnce[W graph.Length](ctx context.Context, g *graph.Graph[W], opts algo.Options, key string) (*Hierarchy[W], error) {
	return share.Once(opts.Shard, key, func() (*Hierarchy[W], error) { return Build(ctx, g, opts) }, (*Hierarchy[W]).save, saved[W].load)
}

func (h *Hierarchy[W]) save() saved[W] {
	s := saved[W]{RankOf: h.rankOf, NodeAt: h.nodeAt, Up: h.up.save(), Symmetric: h.symmetric, Core: h.core, Limit: h.limit}
	if !h.symmetric {
		s.Down = h.down.save()
	}
	return s
}

func (s saved[W]) load() *Hierarchy[W] {
	h := &Hierarchy[W]{rankOf: s.RankOf, nodeAt: s.NodeAt, up: s.Up.load(), symmetric: s.Symmetric, core: s.Core, limit: s.Limit}
	if h.down = h.up; !s.Symmetric {
		h.down = s.Down.load()
	}
	return h
}

func (a *adjacency[W]) save() savedArcs[W] {
	s := savedArcs[W]{Offsets: a.offsets}
	for _, arc := range a.arcs {
		s.Others, s.Vias, s.Weights = append(s.Others, arc.other), append(s.Vias, arc.via), append(s.Weights, arc.weight)
	}
	return s
}

func (s savedArcs[W]) load() adjacency[W] {
	a := adjacency[W]{s.Offsets, make([]arc[W], len(s.Others))}
	for i := range a.arcs {
		a.arcs[i] = arc[W]{s.Others[i], s.Vias[i], s.Weights[i]}
	}
	return a
}
