package testgraph

import (
	"math/rand/v2"

	"pgregory.net/rapid"
)

// HighGirth returns a ring with random chords, none of which closes a cycle shorter than girth.
func HighGirth(random *rand.Rand, nodes, girth int) Sketch {
	s := Ring(nodes)
	neighbors := make([][]int, nodes)
	for node := range neighbors {
		neighbors[node] = []int{(node + 1) % nodes, (node + nodes - 1) % nodes}
	}
	seenInTry := make([]int, nodes)
	for try := 1; try <= 2*nodes; try++ {
		a, b := random.IntN(nodes), random.IntN(nodes)
		if markWithin(neighbors, a, girth-2, seenInTry, try); seenInTry[b] != try {
			s.Join(a, b)
			neighbors[a], neighbors[b] = append(neighbors[a], b), append(neighbors[b], a)
		}
	}
	return s
}

func markWithin(neighbors [][]int, source, hops int, marks []int, mark int) {
	marks[source] = mark
	queue := []int{source}
	for first := 0; hops > 0; hops-- {
		for end := len(queue); first < end; first++ {
			for _, neighbor := range neighbors[queue[first]] {
				if marks[neighbor] != mark {
					marks[neighbor], queue = mark, append(queue, neighbor)
				}
			}
		}
	}
}

// Eared returns a dense core with paths of up to longest edges between random earlier nodes.
func Eared(random *rand.Rand, core, ears, longest int) Sketch {
	s := Gnp(random, core, 0.7)
	for range ears {
		s.Ear(random.IntN(s.Nodes), random.IntN(s.Nodes), 1+random.IntN(longest))
	}
	return s
}

// Conveyor returns a ring of layers, in which each node leads to the one ahead of
// it and to a random one in the next layer. Directed, every cycle goes all the way round.
func Conveyor(random *rand.Rand, layers, width int) Sketch {
	var s Sketch
	for node := range layers * width {
		next := (node/width + 1) % layers * width
		s.Join(node, next+node%width)
		s.Join(node, next+random.IntN(width))
	}
	return s
}

// DrawCyclic is [DrawSketch] with more families whose cycles are long or uneven.
// It may pass maxNodes by a few times.
func DrawCyclic(t *rapid.T, maxNodes int) Sketch {
	random := Random(rapid.Uint64().Draw(t, "cyclic seed"))
	nodes := 3 + random.IntN(maxNodes-2)
	switch random.IntN(8) {
	case 0:
		return HighGirth(random, nodes, 4+random.IntN(8))
	case 1:
		return Eared(random, 1+nodes/4, 1+random.IntN(6), nodes/2)
	case 2:
		width := 1 + random.IntN(4)
		return Conveyor(random, 2+nodes/width, width)
	case 3:
		// Rings and cliques strung on a long loop, for cycles of very different lengths.
		s := Ring(nodes)
		for range 1 + random.IntN(4) {
			first := s.Add(HighGirth(random, 3+random.IntN(12), 3+random.IntN(4)))
			s.Ear(random.IntN(first), first, 1+random.IntN(4))
			s.Ear(first+random.IntN(3), random.IntN(first), 1+random.IntN(4))
		}
		return s
	}
	return DrawSketch(t, maxNodes)
}
