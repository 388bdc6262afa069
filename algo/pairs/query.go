package pairs

import (
	"fmt"
	"iter"

	"github.com/graphdist/graphdist/algo/graph"
)

// Pair asks for the distance from Source to Target.
type Pair struct {
	Source, Target int32
}

// otherEnd returns the end of the pair that is not the given one.
func (p Pair) otherEnd(end int32) int32 { return p.Source ^ p.Target ^ end }

// Query holds either a list of pairs, or two lists of nodes. The two lists form a
// cross: they ask for each source with each target.
type Query struct {
	Pairs            []Pair
	Sources, Targets []int32
}

// Len returns the number of pairs asked.
func (q Query) Len() int64 {
	return int64(len(q.Pairs)) + int64(len(q.Sources))*int64(len(q.Targets))
}

func (q Query) isCross() bool { return len(q.Pairs) == 0 }

func (q Query) at(i int64) Pair {
	if !q.isCross() {
		return q.Pairs[i]
	}
	width := int64(len(q.Targets))
	return Pair{q.Sources[i/width], q.Targets[i%width]}
}

// span yields the query's pairs from position first up to, but not including, end.
func (q Query) span(first, end int64) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for i := first; i < end; i++ {
			if !yield(q.at(i)) {
				return
			}
		}
	}
}

func (q Query) validate(nodes int) error {
	if len(q.Pairs) > 0 && len(q.Sources)+len(q.Targets) > 0 {
		return fmt.Errorf("the query has %d pairs and also nodes to cross; give one or the other", len(q.Pairs))
	}
	var highest uint32 // a negative node reads as a very high one
	for _, pair := range q.Pairs {
		highest = max(highest, uint32(pair.Source), uint32(pair.Target))
	}
	for _, list := range [][]int32{q.Sources, q.Targets} {
		for _, node := range list {
			highest = max(highest, uint32(node))
		}
	}
	if highest >= uint32(nodes) {
		return fmt.Errorf("the query names node %d, outside the graph's %d nodes", int32(highest), nodes)
	}
	return nil
}

// Status says whether a pair has a distance.
type Status uint8

// The values of [Status].
const (
	// OK means that the pair has a distance.
	OK Status = iota
	// Unreachable means that no path leads from the source to the target.
	Unreachable
	// TooFar means that there are paths, and all exceed [algo.Options.MaxDistance].
	TooFar
)

// Answers is a batch of consecutive pairs of a query, with what was found for each.
type Answers[W graph.Length] struct {
	Pairs    []Pair
	Statuses []Status
	// Distances is infinite unless the status is [OK].
	Distances []W
	// LowerBounds never exceeds the true distance, and is infinite for [Unreachable].
	LowerBounds []W
	// Paths is nil unless [algo.Options.Paths] is set. Each pair that is [OK]
	// then has a path of the stated length, in which no node repeats.
	Paths [][]int32
	// Sums is nil unless [algo.Options.Sums] is set. Each pair that is [OK] then has the sums
	// of its path. Paths is then set too, and has at least those that are wanted.
	Sums [][]int64
}
