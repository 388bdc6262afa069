package graph

import (
	"math/bits"
	"slices"
)

// arcsPerBucket is about as many arcs as can be sorted within a core's cache.
const arcsPerBucket = 1 << 14

// buckets holds the arcs of a graph that is being built, grouped by their tails.
// Each bucket is for 1<<tailBits consecutive tails.
//
// Writing each arc straight to its tail's row would miss the cache every time.
// There are few enough buckets for the end of each to stay in the cache, and each
// bucket is then radix sorted on its own.
type buckets[W Length] struct {
	arcList[W]
	tailBits, headBits int
	// Bucket b holds the arcs from starts[b] up to starts[b+1].
	starts []uint32
}

// arcList holds each arc as one word. The high bits are the tail's position in its
// bucket and the low bits are the head, so sorting the words sorts the arcs.
type arcList[W Length] struct {
	words   []int32
	weights []W
}

func newArcList[W Length](arcs uint32, weighted bool) arcList[W] {
	list := arcList[W]{words: make([]int32, arcs)}
	if weighted {
		list.weights = make([]W, arcs)
	}
	return list
}

func (l arcList[W]) slice(from, to uint32) arcList[W] {
	if l.words = l.words[from:to]; l.weights != nil {
		l.weights = l.weights[from:to]
	}
	return l
}

// inBuckets returns the arcs, unsorted and with parallel ones kept.
func (e Edges[W]) inBuckets() (b buckets[W], selfLoops int64) {
	b.headBits = bits.Len(uint(max(e.Nodes-1, 0)))
	tailsPerBucket := arcsPerBucket * uint64(e.Nodes) / uint64(2*len(e.Tails)+1)
	b.tailBits = min(bits.Len64(tailsPerBucket), b.headBits, 32-b.headBits)
	// Sorting needs scratch space as large as the largest bucket. If nodes of high
	// degree crowd into one, try again with fewer tails in each.
	for ; ; b.tailBits /= 2 {
		b.starts, selfLoops = e.countArcs(b.tailBits)
		if b.tailBits == 0 || int(slices.Max(b.starts)) <= max(16*arcsPerBucket, len(e.Tails)/8) {
			break
		}
	}
	for bucket := 1; bucket < len(b.starts); bucket++ {
		b.starts[bucket] += b.starts[bucket-1]
	}
	b.arcList = newArcList[W](b.starts[len(b.starts)-1], e.Weights != nil)
	b.distribute(e.Tails, e.Heads, e.Weights, !e.Directed)
	return b, selfLoops
}

// countArcs returns the size of each bucket b in sizes[b+1], ready for a prefix
// sum.
func (e Edges[W]) countArcs(tailBits int) (sizes []uint32, selfLoops int64) {
	sizes = make([]uint32, e.Nodes>>tailBits+2)
	for i, tail := range e.Tails {
		head := e.Heads[i]
		if tail == head {
			selfLoops++
			continue
		}
		if sizes[tail>>tailBits+1]++; !e.Directed {
			sizes[head>>tailBits+1]++
		}
	}
	return sizes, selfLoops
}

// distribute writes each arc to its bucket, and leaves out self-loops.
func (b *buckets[W]) distribute(tails, heads []int32, weights []W, bothWays bool) {
	next, words := slices.Clone(b.starts), b.words
	tailBits, headBits, tailMask := uint(b.tailBits)%32, uint(b.headBits)%32, int32(1)<<b.tailBits-1
	put := func(tail, head int32, edge int) {
		at := next[tail>>tailBits]
		next[tail>>tailBits]++
		if words[at] = tail&tailMask<<headBits | head; weights != nil {
			b.weights[at] = max(weights[edge], 0) // -0.0 becomes 0
		}
	}
	for i, tail := range tails {
		if head := heads[i]; tail != head {
			if put(tail, head, i); bothWays {
				put(head, tail, i)
			}
		}
	}
}

// simplify sorts each bucket and keeps the lightest of parallel arcs. The graph
// takes over the buckets' memory.
func (b *buckets[W]) simplify(nodes int, directed bool) *Graph[W] {
	var largest, kept uint32
	for bucket, end := range b.starts[1:] {
		largest = max(largest, end-b.starts[bucket])
	}
	offsets, spare := make([]uint32, nodes+1), newArcList[W](largest, b.weights != nil)
	heads, weights := b.words, b.weights
	headBits, headMask := uint(b.headBits)%32, int32(uint32(1)<<b.headBits-1)
	for bucket, end := range b.starts[1:] {
		start := b.starts[bucket]
		sorted := b.slice(start, end).sort(spare.slice(0, end-start), b.tailBits+b.headBits)
		degrees := offsets[bucket<<b.tailBits:][1:]
		var previous int32
		for i, word := range sorted.words {
			if i > 0 && word == previous {
				if weights != nil {
					weights[kept-1] = min(weights[kept-1], sorted.weights[i])
				}
				continue
			}
			if heads[kept] = word & headMask; weights != nil {
				weights[kept] = sorted.weights[i]
			}
			degrees[uint32(word)>>headBits]++
			previous, kept = word, kept+1
		}
	}
	for node := range nodes {
		offsets[node+1] += offsets[node]
	}
	simple := b.slice(0, kept)
	return &Graph[W]{Topology: Topology{offsets, simple.words, directed}, weights: simple.weights}
}

// sort is a radix sort of the arcs by their words, from the lowest digit up. It
// moves them back and forth between l and spare, and returns the one that they end
// up in.
func (l arcList[W]) sort(spare arcList[W], wordBits int) arcList[W] {
	const narrowestDigit, widestDigit = 4, 11
	if len(l.words) < 2 {
		return l
	}
	digitBits := min(max(bits.Len(uint(len(l.words))), narrowestDigit), widestDigit)
	passes := (wordBits + digitBits - 1) / digitBits
	digitBits = (wordBits + passes - 1) / passes
	var counters [1 << widestDigit]uint32
	for shift := 0; shift < wordBits; shift += digitBits {
		l.moveByDigit(spare, uint(shift), counters[:1<<digitBits])
		l, spare = spare, l
	}
	return l
}

// moveByDigit is one pass of a counting sort. It has a counter for each value of the digit.
func (l arcList[W]) moveByDigit(to arcList[W], shift uint, next []uint32) {
	shift, mask := shift%32, uint32(len(next)-1)
	clear(next)
	for _, word := range l.words {
		next[uint32(word)>>shift&mask]++
	}
	var before uint32
	for digit, count := range next {
		next[digit], before = before, before+count
	}
	for i, word := range l.words {
		at := &next[uint32(word)>>shift&mask]
		if to.words[*at] = word; l.weights != nil {
			to.weights[*at] = l.weights[i]
		}
		*at++
	}
}
