package pairs

import "github.com/graphdist/graphdist/algo/graph"

// reachability tells which pairs a path joins.
type reachability struct {
	component []int32
}

func newReachability(g *graph.Topology) *reachability {
	component, _ := g.Components()
	return &reachability{component}
}

func (r *reachability) rulesOut(pair Pair) bool {
	return r.component[pair.Source] != r.component[pair.Target]
}

func (r *reachability) joins(pair Pair) bool { return !r.rulesOut(pair) }
