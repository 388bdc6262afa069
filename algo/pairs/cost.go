package pairs

import "github.com/graphdist/graphdist/algo"

// probeSeconds is the counted work after which an estimate stops probing.
const probeSeconds = 0.02

// samplePairs draws pairs of the query, with repeats.
func (j *job[W]) samplePairs(count int) []Pair {
	random := j.random()
	sample := make([]Pair, min(int64(count), j.query.Len()))
	for i := range sample {
		sample[i] = j.query.at(random.Int64N(j.query.Len()))
	}
	return sample
}

// withOverhead adds what every method pays for its rounds and for reachability.
func (j *job[W]) withOverhead(cost algo.Cost) algo.Cost {
	cost.Serial += 40e-9*float64(j.query.Len()) + 3e-9*float64(j.graph.Arcs())
	cost.Memory += 32*j.roundSize() + 16*int64(j.graph.Nodes())
	return cost
}
