package testgraph

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Family makes graphs of one structure, at about any number of nodes.
type Family struct {
	Name     string
	Directed bool
	Sketch   func(random *rand.Rand, nodes int) Sketch
}

// Families returns structures that differ widely in what the methods cost on them.
func Families() []Family {
	return []Family{
		{"random", false, func(random *rand.Rand, nodes int) Sketch { return Gnm(random, nodes, 4*nodes) }},
		{"power-law", false, SocialPowerLaw},
		{"grid", false, func(_ *rand.Rand, nodes int) Sketch { return Lattice(nodes, 2) }},
		{"cube", false, func(_ *rand.Rand, nodes int) Sketch { return Lattice(nodes, 3) }},
		{"small-world", false, SmallWorld},
		{"citations", true, Citations},
		{"conveyor", true, func(random *rand.Rand, nodes int) Sketch { return RandomConveyor(random, nodes/20, 20) }},
		{"path", false, func(_ *rand.Rand, nodes int) Sketch { return Path(nodes) }},
	}
}

// FamilyNamed returns one of [Families].
func FamilyNamed(name string) Family {
	all := Families()
	return all[slices.IndexFunc(all, func(f Family) bool { return f.Name == name })]
}

// Lattice returns a grid with equal sides, of about the given number of nodes.
func Lattice(nodes, dimensions int) Sketch {
	side := math.Round(math.Pow(float64(nodes), 1/float64(dimensions)))
	s := Sketch{Nodes: int(math.Pow(side, float64(dimensions)))}
	for step := 1; step < s.Nodes; step *= int(side) {
		for node := range s.Nodes {
			if node/step%int(side) > 0 {
				s.Join(node-step, node)
			}
		}
	}
	return s
}

// SmallWorld joins each node of a ring to the next three, and sends one edge in a hundred
// to a random node instead.
func SmallWorld(random *rand.Rand, nodes int) Sketch {
	var s Sketch
	for edge := range 3 * nodes {
		head := (edge/3 + edge%3 + 1) % nodes
		if random.IntN(100) == 0 {
			head = random.IntN(nodes)
		}
		s.Join(edge/3, head)
	}
	return s
}

// Citations gives each node five arcs to earlier ones. Half lead to the latest tenth, and
// the others favour the oldest.
func Citations(random *rand.Rand, nodes int) Sketch {
	var s Sketch
	for arc := 5; arc < 5*nodes; arc++ {
		tail, draw := arc/5, random.Float64()
		head := float64(tail) * draw * draw * draw
		if random.IntN(2) == 0 {
			head = float64(tail)*(1-draw/10) - 1
		}
		s.Join(tail, max(int(head), 0))
	}
	return s
}
