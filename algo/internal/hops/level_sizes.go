package hops

import "github.com/graphdist/graphdist/algo/graph"

// LevelSizes returns how many nodes lie at each distance from source, up to limit,
// given a graph and its reverse.
//
// It is direction-optimizing BFS (Beamer, Asanović and Patterson). Once the
// frontier has many arcs compared with the rest of the graph, each unreached node
// looks for a neighbour in the frontier instead. So most arcs of a dense graph are
// never read.
func LevelSizes(out, in *graph.Topology, source int32, limit int) (sizes []int) {
	levels := make([]int32, out.Nodes()) // the distance plus one
	levels[source] = 1
	queue, unreachedArcs := append(make([]int32, 0, out.Nodes()), source), in.Arcs()
	for begin := 0; begin < len(queue); {
		frontier := queue[begin:]
		begin, sizes = len(queue), append(sizes, len(frontier))
		if len(sizes) > limit {
			break
		}
		var frontierArcs int64
		for _, node := range frontier {
			frontierArcs += int64(out.Degree(node))
			unreachedArcs -= int64(in.Degree(node))
		}
		const arcsPerRead = 4 // a node stops at its first arc from the frontier
		if frontierArcs > unreachedArcs/arcsPerRead+int64(len(levels)) {
			queue = pullLevel(in, levels, int32(len(sizes)), queue)
			continue
		}
		for _, node := range frontier {
			for _, head := range out.Neighbors(node) {
				if levels[head] == 0 {
					levels[head], queue = levels[node]+1, append(queue, head)
				}
			}
		}
	}
	return sizes
}

func pullLevel(in *graph.Topology, levels []int32, frontier int32, queue []int32) []int32 {
	for node, level := range levels {
		if level != 0 {
			continue
		}
		for _, tail := range in.Neighbors(int32(node)) {
			if levels[tail] == frontier {
				levels[node], queue = frontier+1, append(queue, int32(node))
				break
			}
		}
	}
	return queue
}
