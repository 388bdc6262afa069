package rings

import (
	"context"
	"fmt"
	"math"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
)

const (
	stepsPerCheck = 1 << 14
	// lookupSteps is what a binary search among a node's arcs costs, in scanned arcs.
	lookupSteps = 6
	// skimmedPerStep is how many arcs can be passed over, by their heads alone, in one step.
	skimmedPerStep = 8
	// labelBytes covers a label, its place in a queue and a batch, and the slices' spare room.
	labelBytes = 96
)

// finder is the scratch space of one thread.
type finder[W graph.Length] struct {
	*network[W]
	ctx   context.Context
	paths bool
	// mostLabels is as many as fit the thread's share of the memory.
	mostLabels int
	// hasTags is set if a cycle must not return the way it left, and tagsByHead says how to tell.
	hasTags, tagsByHead bool

	sides [2]side[W]
	root  int32
	// best is the shortest cycle that the current search has seen, and bound the longest that
	// it still looks for.
	best, bound W
	narrowed    []span
	ties        tieSearch[W]

	// work counts the steps of all searches, and peak is the most labels that one had.
	work, nextCheck int64
	peak            int
	// err, once set, ends every search.
	err error
}

func newFinder[W graph.Length](ctx context.Context, n *network[W], opts algo.Options) *finder[W] {
	f := &finder[W]{network: n, ctx: ctx, paths: opts.Paths, mostLabels: math.MaxInt32 / 2, tagsByHead: n.minEdges() == 3}
	f.hasTags = f.tagsByHead || !n.Directed
	if opts.MaxMemory > 0 {
		share := (opts.MaxMemory-n.bytes())/int64(opts.Workers()) - n.finderBytes()
		f.mostLabels = int(min(share/labelBytes, int64(f.mostLabels)))
	}
	newest := make([][2]int32, len(n.nextCopy))
	f.sides[forward] = side[W]{adjacency: n.out, direction: forward, newest: newest}
	f.sides[backward] = side[W]{adjacency: n.in, direction: backward, newest: newest}
	return f
}

// shortest returns a node's shortest cycle, if that is no longer than limit.
func (f *finder[W]) shortest(node int32, limit W) Cycle[W] {
	best := noCycle[W]()
	if edge, hasLoop := f.loops[node]; hasLoop && f.weight(edge) <= limit {
		if best.Length = f.weight(edge); f.paths {
			best.Nodes, best.Edges = []int32{node}, []int32{edge}
		}
	}
	for f.root = node; f.root != none; f.root = f.nextCopy[f.root] {
		out, in := f.out.between(f.root, math.MinInt64, math.MaxInt64), f.in.between(f.root, math.MinInt64, math.MaxInt64)
		for out.size() > 0 && in.size() > 0 && f.mayContinue() {
			if f.bound = min(limit, f.toMatch(best.Length)); !f.isInReach() {
				return best
			}
			first, last := f.nextGroup(&out, in)
			if last.size() == 0 {
				continue
			}
			if best.Nodes != nil && !f.mayWinTie(first, last, best) {
				f.bound = min(limit, justBelow(best.Length))
			}
			if !f.isInReach() || !f.search(first, last) {
				continue
			}
			found := Cycle[W]{Length: f.best}
			if f.paths {
				found = f.firstCycle(first)
			}
			if !f.paths || f.withRounding(found.Length) < best.Length || f.compareTied(found, best) < 0 {
				best = found
			}
		}
	}
	return best
}

// nextGroup takes from out the next arcs that must return by the same time, and finds the
// arcs of in that they may return by.
func (f *finder[W]) nextGroup(out *span, in span) (first, last span) {
	f.work += lookupSteps
	first, start := *out, f.out.arcs[out.from].time
	last = span{from: in.from, end: f.in.after(in.from, in.end, ^start)}
	if f.Window != nil && start < math.MaxInt64-*f.Window {
		last.from = f.in.after(in.from, last.end, ^(start+*f.Window)-1)
	}
	if last.from > in.from {
		// The group ends where the window reaches the next arc back.
		first.end = f.out.after(out.from, out.end, ^f.in.arcs[last.from-1].time-*f.Window-1)
	}
	out.from = first.end
	return first, last
}

// toMatch returns the longest cycle that is of use once one of this length is known. Ties
// matter only if the cycle itself is wanted.
func (f *finder[W]) toMatch(length W) W {
	if f.paths {
		return f.withRounding(length)
	}
	return justBelow(length)
}

func justBelow[W graph.Length](length W) W {
	if graph.IsReal[W]() {
		return W(math.Nextafter(float64(length), math.Inf(-1)))
	}
	return length - 1
}

// isInReach reports whether enough of the lightest edges fit the bound.
func (f *finder[W]) isInReach() bool {
	return f.withRounding(f.bound)/W(max(f.minEdges(), 2)) >= f.lightest
}

func (n *network[W]) withRounding(length W) W {
	if n.rounding == 0 {
		return length
	}
	return W(float64(length) * (1 + n.rounding))
}

// mayContinue looks now and then at the context and the memory.
func (f *finder[W]) mayContinue() bool { return f.work < f.nextCheck || f.checkLimits() }

func (f *finder[W]) checkLimits() bool {
	f.peak = max(f.peak, len(f.sides[forward].labels)+len(f.sides[backward].labels)+len(f.ties.candidates))
	switch {
	case f.err != nil:
	case f.ctx.Err() != nil:
		f.err = context.Cause(f.ctx)
	case f.peak > f.mostLabels:
		f.err = fmt.Errorf("%w: a search has %d labels", algo.ErrMemoryLimit, f.peak)
	default:
		f.nextCheck = f.work + stepsPerCheck
		return true
	}
	f.nextCheck = 0
	return false
}
