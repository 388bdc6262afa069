package contraction

import (
	"bytes"
	"context"
	"encoding/gob"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

// saved is a [Hierarchy] on its way to another machine.
type saved[W graph.Length] struct {
	RankOf, NodeAt []int32
	Up, Down       savedArcs[W]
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
	if opts.Shard == nil || opts.Shard.Shared == nil {
		return Build(ctx, g, opts)
	}
	shared := opts.Shard.Shared
	if encoded, found := shared.Saved[key]; found {
		var s saved[W]
		err := gob.NewDecoder(bytes.NewReader(encoded)).Decode(&s)
		return &Hierarchy[W]{s.RankOf, s.NodeAt, s.Up.load(), s.Down.load(), s.Core, s.Limit}, err
	}
	h, err := Build(ctx, g, opts)
	if err != nil {
		return nil, err
	}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(saved[W]{h.rankOf, h.nodeAt, h.up.save(), h.down.save(), h.core, h.limit}); err != nil {
		return nil, err
	}
	if shared.Saved == nil {
		shared.Saved = map[string][]byte{}
	}
	shared.Saved[key] = encoded.Bytes()
	return h, nil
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
