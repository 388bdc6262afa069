// Package testgraph makes seeded graphs for tests and benchmarks.
package testgraph

import (
	"math"
	"math/rand/v2"

	"github.com/graphdist/graphdist/algo/graph"
)

// Sketch is a graph before it has a direction or weights.
type Sketch struct {
	Nodes        int
	Tails, Heads []int32
}

// Join adds an edge, and any nodes up to its ends.
func (s *Sketch) Join(tail, head int) {
	s.Nodes = max(s.Nodes, tail+1, head+1)
	s.Tails, s.Heads = append(s.Tails, int32(tail)), append(s.Heads, int32(head))
}

// Add puts other beside s, unconnected, and returns the number of its first node.
func (s *Sketch) Add(other Sketch) (first int) {
	first = s.Nodes
	s.Nodes += other.Nodes
	for i, tail := range other.Tails {
		s.Join(first+int(tail), first+int(other.Heads[i]))
	}
	return first
}

// Hops builds the sketch without weights.
func (s Sketch) Hops(directed bool) *graph.Graph[int64] { return Build[int64](s, directed, nil) }

// Build builds the sketch, calling weigh, unless it is nil, once for each edge.
func Build[W graph.Length](s Sketch, directed bool, weigh func() W) *graph.Graph[W] {
	edges := graph.Edges[W]{Nodes: s.Nodes, Directed: directed, Tails: s.Tails, Heads: s.Heads}
	if weigh != nil {
		edges.Weights = make([]W, len(s.Tails))
		for i := range edges.Weights {
			edges.Weights[i] = weigh()
		}
	}
	g, _, err := graph.Build(edges)
	if err != nil {
		panic(err)
	}
	return g
}

// Random returns a generator with a fixed seed.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0x6772617068)) }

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
