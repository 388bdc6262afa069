package jobs

import (
	"iter"
	"slices"

	"github.com/graphdist/graphdist/internal/connectors"
)

// question is the set of pairs that a job asks about.
type question struct {
	// The i-th source goes with the i-th target, or, if crossed, with every target.
	sources, targets []int32
	crossed          bool
	// keys has the graph's keys, which number known, and then the unknown ones.
	keys    *connectors.Keys
	known   int32
	skipped int64
}

func (q *question) knows(node int32) bool { return node < q.known }

func (q *question) pairs() int64 {
	if q.crossed {
		return int64(len(q.sources)) * int64(len(q.targets))
	}
	return int64(len(q.sources))
}

// knownOf returns those of nodes that the graph has.
func (q *question) knownOf(nodes []int32) []int32 { return only(nodes, q.knows) }

// listed yields the pairs of a list whose nodes are both known, or the others.
func (q *question) listed(known bool) iter.Seq2[int32, int32] {
	return func(yield func(source, target int32) bool) {
		for i, source := range q.sources {
			if target := q.targets[i]; known == (q.knows(source) && q.knows(target)) && !yield(source, target) {
				return
			}
		}
	}
}

// unanswerable yields the pairs with an unknown node.
func (q *question) unanswerable() iter.Seq2[int32, int32] {
	if !q.crossed {
		return q.listed(false)
	}
	return func(yield func(source, target int32) bool) {
		unknownTargets := slices.DeleteFunc(slices.Clone(q.targets), q.knows)
		for _, source := range q.sources {
			targets := q.targets
			if q.knows(source) {
				targets = unknownTargets
			}
			for _, target := range targets {
				if !yield(source, target) {
					return
				}
			}
		}
	}
}
