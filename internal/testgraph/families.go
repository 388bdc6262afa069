package testgraph

import (
	"math"
	"math/rand/v2"
)

// Path returns the path 0, 1, …, nodes-1.
func Path(nodes int) Sketch {
	s := Sketch{Nodes: nodes}
	for node := 1; node < nodes; node++ {
		s.Join(node-1, node)
	}
	return s
}

// Ring returns one cycle through all the nodes.
func Ring(nodes int) Sketch {
	s := Path(nodes)
	s.Join(nodes-1, 0)
	return s
}

// Grid returns a rectangular grid.
func Grid(rows, columns int) Sketch {
	s := Sketch{Nodes: rows * columns}
	for node := range s.Nodes {
		if node%columns > 0 {
			s.Join(node-1, node)
		}
		if node >= columns {
			s.Join(node, node-columns)
		}
	}
	return s
}

// Gnp joins each pair of nodes with probability p, in a random direction.
func Gnp(random *rand.Rand, nodes int, p float64) Sketch {
	s := Sketch{Nodes: nodes}
	for a := range nodes {
		for b := range a {
			switch draw := random.Float64(); {
			case draw < p/2:
				s.Join(a, b)
			case draw < p:
				s.Join(b, a)
			}
		}
	}
	return s
}

// Gnm draws the given number of edges between uniformly random nodes.
func Gnm(random *rand.Rand, nodes, edges int) Sketch {
	s := Sketch{Nodes: nodes}
	for range edges {
		s.Join(random.IntN(nodes), random.IntN(nodes))
	}
	return s
}

// PowerLaw draws edges so that the share of nodes with degree d falls as
// d^-exponent (Chung and Lu's model). The exponent must exceed 2.
func PowerLaw(random *rand.Rand, nodes, edges int, exponent float64) Sketch {
	numbers := random.Perm(nodes) // so that the hubs are not the first nodes
	skew := (exponent - 1) / (exponent - 2)
	draw := func() int { return numbers[int(float64(nodes)*math.Pow(random.Float64(), skew))] }
	s := Sketch{Nodes: nodes}
	for range edges {
		s.Join(draw(), draw())
	}
	return s
}

// CliqueChain returns cliques in a row, each joined to the next by one random
// edge: dense, with a large diameter.
func CliqueChain(random *rand.Rand, cliques, size int) Sketch {
	var s Sketch
	for range cliques {
		if first := s.Add(Gnp(random, size, 1)); first > 0 {
			s.Join(first-1-random.IntN(size), first+random.IntN(size))
		}
	}
	return s
}

// Geometric joins random points of the unit square that lie within radius.
func Geometric(random *rand.Rand, nodes int, radius float64) Sketch {
	s := Sketch{Nodes: nodes}
	xs, ys := make([]float64, nodes), make([]float64, nodes)
	for a := range nodes {
		xs[a], ys[a] = random.Float64(), random.Float64()
		for b := range a {
			if dx, dy := xs[a]-xs[b], ys[a]-ys[b]; dx*dx+dy*dy <= radius*radius {
				s.Join(a, b)
			}
		}
	}
	return s
}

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
