package testgraph

import (
	"math"
	"math/rand/v2"
)

// BoundedPowerLaw draws each node's degree d, from 1 up to most, with a density
// in proportion to d^-exponent, and then pairs the ends of edges at random. The
// exponent must not be 1. Repeated edges make the final degrees somewhat lower.
func BoundedPowerLaw(random *rand.Rand, nodes, most int, exponent float64) Sketch {
	var ends []int
	top := math.Pow(float64(most), 1-exponent)
	for node := range nodes {
		for range int(math.Pow(1+random.Float64()*(top-1), 1/(1-exponent))) {
			ends = append(ends, node)
		}
	}
	random.Shuffle(len(ends), func(i, j int) { ends[i], ends[j] = ends[j], ends[i] })
	s := Sketch{Nodes: nodes}
	for ; len(ends) >= 2; ends = ends[2:] {
		s.Join(ends[0], ends[1])
	}
	return s
}
