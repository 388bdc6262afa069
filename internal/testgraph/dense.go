package testgraph

import "math/rand/v2"

// Beads returns a row of random graphs whose sizes go round the given list, each
// joined to the next. It is long, and has a class of degree for each size.
func Beads(random *rand.Rand, beads int, density float64, sizes ...int) Sketch {
	var s Sketch
	for bead := range beads {
		size := sizes[bead%len(sizes)]
		first := s.Add(Gnp(random, size, density))
		for node := max(first, 1); node < first+size; node++ {
			s.Join(node-1, node)
		}
	}
	return s
}
