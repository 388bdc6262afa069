package apsp

import (
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// forecastReuse predicts the pruned searches from a few plain ones. For each node
// that a plain search settles, it works out how many rows must have been kept
// before pruning stops a search short of that node.
func forecastReuse[W graph.Length](p *problem[W]) forecast {
	const setupTime, rankTime, fillTime = 800, 150, 0.05
	nodes, width := p.graph.Nodes(), p.exactWidth()
	kept, memory := reuseFootprint(p, width)
	_, rank := chooseKept(&p.graph.Topology, kept, p.seed)
	probe := pruningProbe[W]{p, search.New(p.graph), rank, make([]int32, nodes), kept, width}

	f := forecastBlocks(p, width, rowsPerBatch(nodes, width))
	probes := max(1, min(4, nodes/1024, quickNodes/nodes))
	for i := range probes {
		f.parallel += probe.time(int32((2*i+1)*nodes/(2*probes))) / float64(probes)
	}
	f.parallel += fillTime * float64(nodes) * float64(nodes*width)
	f.serial, f.footprint = setupTime+rankTime*float64(nodes), memory
	return f
}

// pruningProbe is the scratch space of those plain searches.
type pruningProbe[W graph.Length] struct {
	*problem[W]
	search *search.Search[W]
	rank   []int32
	// prunedBy gives, for each node, the lowest rank among the nodes that lie
	// before it on a shortest path from the source.
	prunedBy    []int32
	kept, width int
}

// time returns what all searches would take if every source were like this one.
func (f *pruningProbe[W]) time(source int32) float64 {
	const relaxTime = 0.04
	nodeTime, arcTime := 10.0, 1.8
	if f.graph.Weighted() {
		nodeTime, arcTime = 70, 2.5
	}
	for node := range f.prunedBy {
		f.prunedBy[node] = notKept
	}
	s, nodes := f.search, f.graph.Nodes()
	var total, recent float64
	settled, budget := 0, s.Scanned+probeArcs
	s.Start(source)
	for node, ok := s.Next(); ok && s.Distance[node] <= f.cutoff; node, ok = s.Next() {
		if s.Scanned > budget {
			return total + recent*float64(nodes-settled)
		}
		onward := f.prunedBy[node]
		if node != source {
			onward = min(onward, f.rank[node])
		}
		reaching, passing := f.searchesUpTo(f.prunedBy[node]), f.searchesUpTo(onward)
		time := reaching*nodeTime + passing*arcTime*float64(f.graph.Degree(node)) +
			(reaching-passing)*relaxTime*float64(nodes*f.width)
		settled++
		total, recent = total+time, recent+(time-recent)*min(1, 4/float64(settled))
		f.expand(node, onward)
	}
	return total
}

// searchesUpTo returns how many searches run before the row of this rank is ready.
func (f *pruningProbe[W]) searchesUpTo(rank int32) float64 {
	if int(rank) >= f.kept {
		return float64(f.graph.Nodes())
	}
	return float64(rank) + 1
}

func (f *pruningProbe[W]) expand(node, onward int32) {
	distance, weights := f.search.Distance, f.graph.Weights(node)
	for i, head := range f.graph.Neighbors(node) {
		through := distance[node] + 1
		if weights != nil {
			through = distance[node] + weights[i]
		}
		if through < distance[head] {
			f.prunedBy[head] = onward
		} else if through == distance[head] {
			f.prunedBy[head] = min(f.prunedBy[head], onward)
		}
	}
	f.search.Expand(node)
}
