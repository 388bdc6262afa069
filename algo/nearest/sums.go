package nearest

import (
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/pathsum"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// inOrder returns a node and one nearer to the target in the direction that is measured.
func (t task[W]) inOrder(farther, nearer int32) (first, second int32) {
	if t.Inbound {
		return nearer, farther
	}
	return farther, nearer
}

// keepsPath reports whether a match is to have its path.
func (t task[W]) keepsPath(source, target int32) bool {
	first, last := t.inOrder(source, target)
	return pathsum.KeepsPath(t.opts, first, last)
}

// sumsOf returns the sums of a path, or nil if none are asked for.
func (t task[W]) sumsOf(path []int32) []int64 {
	if t.opts.Sums == nil {
		return nil
	}
	sums := make([]int64, t.opts.Sums.Count)
	pathsum.Along(t.opts.Sums, sums, path)
	return sums
}

// labelSums finds the sums of labels. A label has those of the label that it came from, and
// of one more arc, so no path is followed twice.
type labelSums[W graph.Length] struct {
	*labelling[W]
	// sums and known have an item for each of the labels.
	sums  pathsum.Table
	known []bool
	// unknown is scratch space.
	unknown []int
}

// newSums returns nil if no sums are asked for.
func (l *labelling[W]) newSums() *labelSums[W] {
	if l.opts.Sums == nil {
		return nil
	}
	return &labelSums[W]{labelling: l, sums: pathsum.NewTable(len(l.labels), l.opts.Sums.Count), known: make([]bool, len(l.labels))}
}

// position returns where a node has its label of a target.
func (l *labelling[W]) position(node, target int32) int {
	return int(node)*l.Count + slices.IndexFunc(l.of(node), func(held label[W]) bool { return held.target == target })
}

// between returns the sums of the path by which a source has a target.
func (s *labelSums[W]) between(source, target int32) []int64 {
	if s == nil {
		return nil
	}
	at := s.position(source, target)
	for s.unknown = s.unknown[:0]; !s.known[at] && s.labels[at].node != search.NoParent; at = s.position(s.labels[at].node, target) {
		s.unknown = append(s.unknown, at)
	}
	for _, next := range slices.Backward(s.unknown) {
		copy(s.sums.Of(next), s.sums.Of(at))
		tail, head := s.inOrder(int32(next/s.Count), s.labels[next].node)
		s.opts.Sums.AddArc(s.sums.Of(next), tail, head)
		at, s.known[next] = next, true
	}
	return s.sums.Of(at)
}

// sumBytesPerLabel is the memory that [labelSums] needs.
func (t task[W]) sumBytesPerLabel() float64 {
	if t.opts.Sums == nil {
		return 0
	}
	return float64(8*t.opts.Sums.Count + 1)
}
