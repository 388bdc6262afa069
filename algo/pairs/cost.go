package pairs

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
	"github.com/graphdist/graphdist/internal/budget"
)

const (
	// An estimate stops probing after this many pairs, or this much counted work.
	probePairs   = 256
	probeSeconds = 0.03
	probeArcs    = 1 << 17

	// Seconds for each step of a single-source search.
	queueArcSeconds  = 2.5e-9
	queueNodeSeconds = 15e-9
	heapNodeSeconds  = 110e-9

	answerSeconds       = 40e-9
	componentArcSeconds = 3e-9
	bytesPerPair        = 48
)

// samplePairs draws a few of the query's pairs, with repeats.
func (j *job[W]) samplePairs() []Pair {
	random := j.random()
	sample := make([]Pair, min(probePairs, j.query.Len()/32+min(j.query.Len(), 4)))
	for i := range sample {
		sample[i] = j.query.at(random.Int64N(j.query.Len()))
	}
	return sample
}

// groupSizes estimates, for each sampled pair, the size of its group: the pairs of its
// round that share an end with it and so share a search, itself included.
func (j *job[W]) groupSizes(sample []Pair) []float64 {
	counts := make([]float64, len(sample))
	if j.query.isCross() {
		sources, targets := float64(len(j.query.Sources)), float64(len(j.query.Targets))
		for i := range counts {
			counts[i] = max(sources/j.rounds(), min(targets, float64(j.roundSize())))
		}
		return counts
	}
	ends := countEnds(&j.graph.Topology, j.query.Pairs)
	for i, pair := range sample {
		// Lists usually come sorted by source. A source's pairs then fall into one
		// round, while a target's pairs spread over all rounds.
		counts[i] = max(float64(ends.uses[pair.Source]), float64(ends.uses[ends.targets+int(pair.Target)])/j.rounds())
	}
	return counts
}

// groupCount estimates the number of groups of pairs with a shared end, which is the
// number of searches that the query needs.
func (j *job[W]) groupCount() float64 {
	sizes := j.groupSizes(j.samplePairs())
	var perPair float64
	for _, count := range sizes {
		perPair += 1 / count
	}
	return perPair / float64(len(sizes)) * float64(j.query.Len())
}

func priceSearch[W graph.Length](g *graph.Graph[W], nodes, arcs float64) float64 {
	if g.Weighted() {
		return heapNodeSeconds*nodes + 1e-9*heapArcTime*arcs
	}
	return queueNodeSeconds*nodes + queueArcSeconds*arcs
}

// searchNanoseconds prices the last search of s, before which it had followed so many arcs.
func searchNanoseconds[W graph.Length](g *graph.Graph[W], s *search.Search[W], scanned int64) int64 {
	return budget.Nanoseconds(priceSearch(g, float64(len(s.Touched)), float64(s.Scanned-scanned)))
}

// wholeSeconds is the time of a search of the whole graph.
func (j *job[W]) wholeSeconds() float64 {
	return search.CacheFactor(&j.graph.Topology) * priceSearch(j.graph, float64(j.graph.Nodes()), float64(j.graph.Arcs()))
}

// searchSeconds is the time of a single-source search that stops at the limit.
func (j *job[W]) searchSeconds() float64 {
	if j.limit >= graph.Infinity[W]() {
		return j.wholeSeconds()
	}
	s, settled, finished := search.New(j.graph), 0.0, 0.0
	for _, pair := range j.samplePairs() {
		s.Start(pair.Source)
		for node, ok := s.Next(); ok && s.Distance[node] <= j.limit && s.Scanned < probeArcs; node, ok = s.Next() {
			s.Expand(node)
			settled++
		}
		if s.Scanned >= probeArcs {
			break
		}
		finished++
	}
	if finished == 0 {
		return j.wholeSeconds()
	}
	return min(priceSearch(j.graph, settled+1, float64(s.Scanned))/finished, j.wholeSeconds())
}

// searchMemory is the bytes of scratch space needed if each worker holds this many
// searches.
func (j *job[W]) searchMemory(searches int) int64 {
	bytesPerNode := 20
	if j.graph.Weighted() {
		bytesPerNode = 32
	}
	return int64(searches*j.opts.Workers()*bytesPerNode) * int64(j.graph.Nodes())
}

// withOverhead adds what every method pays for its rounds and for reachability.
func (j *job[W]) withOverhead(cost algo.Cost) algo.Cost {
	cost.Serial += answerSeconds*float64(j.query.Len()) + componentArcSeconds*float64(j.graph.Arcs())
	cost.Memory += bytesPerPair*j.roundSize() + 16*int64(j.graph.Nodes())
	if cost.Memory += j.sumMemory(j.roundSize()); j.storesPaths() {
		cost.Memory += int64(bytesPerPathNode*j.pathNodes)*j.roundSize() + bytesPerBatchedNode*int64(min(j.pathNodes*float64(j.roundSize()), pathNodesPerBatch+j.pathNodes))
	}
	if j.followsPaths() {
		cost.Parallel += pathNodeSeconds * j.pathNodes * float64(j.query.Len())
	}
	if j.graph.Directed() {
		cost.Memory += j.graph.Bytes() // the reverse
	}
	return cost
}
