package labels

import (
	"context"
	"math"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// pollEvery is the number of nodes that a loop handles between looks at its context.
const pollEvery = 1 << 14

// plan says which nodes are hubs and when each node retires. It is fixed before
// any label exists, which is what lets hubs search side by side.
type plan struct {
	// hubs holds the node of each hub.
	hubs []int32
	// lastHub holds, for each node, the hub that retires it: the last one
	// whose search may enter it.
	lastHub []int32
}

// schedule makes a hub of each candidate that is still live at its turn, and
// has it retire the live nodes within radius.
func schedule[W graph.Length](ctx context.Context, g *graph.Graph[W], candidates []int32, radius W) (plan, error) {
	const live = math.MaxInt32
	p := plan{hubs: candidates, lastHub: make([]int32, g.Nodes())}
	if radius == 0 {
		for hub, node := range candidates {
			p.lastHub[node] = int32(hub)
		}
		return p, nil
	}
	for node := range p.lastHub {
		p.lastHub[node] = live
	}
	p.hubs = nil
	ball, retired := search.New(g), 0
	for _, candidate := range candidates {
		if p.lastHub[candidate] != live {
			continue
		}
		hub := int32(len(p.hubs))
		p.hubs = append(p.hubs, candidate)
		ball.Start(candidate)
		for node, ok := ball.Next(); ok && ball.Distance[node] <= radius; node, ok = ball.Next() {
			if p.lastHub[node] != live {
				continue
			}
			p.lastHub[node] = hub
			if g.Weighted() || ball.Distance[node] < radius {
				ball.Expand(node)
			}
			if retired++; retired%pollEvery == 0 && ctx.Err() != nil {
				return plan{}, context.Cause(ctx)
			}
		}
	}
	return p, nil
}
