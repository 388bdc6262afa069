package nearest

// Method multi-source: one search from all targets at once, against the direction of travel.
//
// Each node keeps its K best labels, a label being a target and a distance, and passes on
// only those. That is enough: if K targets beat t at a node on the way, they beat it at
// the source too. Labels are settled by distance and then by target, so ties fall by
// number. It takes O(K·m·(K + log n)) time and K labels for each node (Erwig, "The Graph
// Voronoi Diagram with Applications", for K = 1).

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/search"
)

func multiSourceMethod[W graph.Length]() Method[W] {
	return Method[W]{
		Info:  algo.Info{Name: "multi-source", Accepts: algo.AnyGraph, Promise: "exact", Source: "Erwig 2000, graph Voronoi diagrams, with K labels a node"},
		solve: solveFromTargets[W], cost: multiSourceCost[W],
	}
}

// label is a target and its distance. In a node's list, node is the neighbour that it came
// from, and in the queue it is the node that has it.
type label[W graph.Length] struct {
	distance     W
	target, node int32
}

func (l label[W]) before(other label[W]) bool {
	return l.distance < other.distance || l.distance == other.distance && l.target < other.target
}

// labelling holds the best labels of every node so far, in order. An unused place has an
// infinite distance.
type labelling[W graph.Length] struct {
	task[W]
	labels []label[W]
	// queue has the labels of the ring's current bucket, and the ring has the rest.
	queue labelQueue[W]
	ring  *labelRing[W]
	// taken is scratch space for refill, and fetched keeps its reads from being optimized away.
	taken   []label[W]
	fetched W
}

func (l *labelling[W]) of(node int32) []label[W] { return l.labels[int(node)*l.Count:][:l.Count] }

func solveFromTargets[W graph.Length](ctx context.Context, t task[W], emit Emit[W]) error {
	l := &labelling[W]{task: t, labels: make([]label[W], t.Count*t.backward.Nodes()), queue: labelQueue[W]{isFIFO: !t.backward.Weighted()}}
	l.ring = newLabelRing(t.backward.ArcWeights())
	for i := range l.labels {
		l.labels[i] = label[W]{graph.Infinity[W](), -1, search.NoParent}
	}
	if err := l.settleAll(ctx); err != nil {
		return err
	}
	var matches []Match[W]
	sums := l.newSums()
	for _, source := range t.Sources {
		matches = matches[:0]
		for _, found := range l.of(source) {
			if found.target >= 0 {
				matches = append(matches, Match[W]{found.target, found.distance, l.path(source, found), sums.between(source, found.target)})
			}
		}
		if err := emit(source, t.ownFirst(source, matches)); err != nil {
			return err
		}
	}
	return nil
}

func (l *labelling[W]) settleAll(ctx context.Context) error {
	const settlesPerReport = 1 << 14
	for _, target := range l.Targets {
		l.offer(target, label[W]{0, target, search.NoParent})
	}
	left := 1.0
	for settled := 1; l.queue.len() > 0 || l.refill(); {
		next := l.queue.pop()
		if !l.holds(next) {
			continue
		}
		weights := l.backward.Weights(next.node)
		for i, head := range l.backward.Neighbors(next.node) {
			onward := label[W]{next.distance + 1, next.target, next.node}
			if weights != nil {
				onward.distance = next.distance + weights[i]
			}
			if onward.before(l.labels[(int(head)+1)*l.Count-1]) && onward.distance <= l.limit {
				l.offer(head, onward)
			}
		}
		if settled++; settled%settlesPerReport == 0 {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			share := settlesPerReport / float64(len(l.labels))
			left -= share
			l.opts.Report(share)
		}
	}
	l.opts.Report(max(left, 0))
	return nil
}

// refill moves the next labels from the ring to the queue, and reports whether there are any.
//
// The search spreads all over the graph, so nearly every read misses the cache. These short
// loops read ahead what the labels will need, and their misses overlap.
func (l *labelling[W]) refill() bool {
	offsets, heads := l.backward.CSR()
	weights, labels, count, fetched := l.backward.ArcWeights(), l.labels, l.Count, W(0)
	for l.queue.len() == 0 && l.ring.size > 0 {
		l.taken = l.ring.take(l.taken[:0])
		for _, next := range l.taken {
			fetched += labels[int(next.node)*count].distance + W(offsets[next.node])
		}
		for _, next := range l.taken {
			if first, end := offsets[next.node], offsets[next.node+1]; first < end {
				fetched += weights[first] + labels[(int(heads[first])+1)*count-1].distance + labels[(int(heads[end-1])+1)*count-1].distance
			}
		}
		for _, next := range l.taken {
			if l.holds(next) {
				l.queue.push(next)
			}
		}
	}
	l.fetched = fetched
	return l.queue.len() > 0
}

// holds reports whether a label from the queue is still in its node's list.
func (l *labelling[W]) holds(queued label[W]) bool {
	for _, held := range l.of(queued.node) {
		if held.target == queued.target {
			return held.distance == queued.distance
		}
	}
	return false
}

// offer gives a node a label that beats its last one. It replaces the node's label of the
// same target, if that is worse, or else the last.
func (l *labelling[W]) offer(node int32, offered label[W]) {
	list, at := l.of(node), 0
	for at < len(list)-1 && list[at].target != offered.target && list[at].target >= 0 {
		at++
	}
	if !offered.before(list[at]) {
		return
	}
	for ; at > 0 && offered.before(list[at-1]); at-- {
		list[at] = list[at-1]
	}
	list[at] = offered
	if offered.node = node; !l.ring.keep(offered) {
		l.queue.push(offered)
	}
}

// path follows a label back to its target. Only settled labels are passed on, so every
// node on the way still has it.
func (l *labelling[W]) path(source int32, found label[W]) []int32 {
	if !l.keepsPath(source, found.target) {
		return nil
	}
	path := []int32{source}
	for found.node != search.NoParent {
		path = append(path, found.node)
		found = l.labels[l.position(found.node, found.target)]
	}
	if l.Inbound {
		slices.Reverse(path)
	}
	return path
}

// multiSourceCost takes the nodes to get as many labels as the probed sources have matches.
func multiSourceCost[W graph.Length](t task[W]) algo.Cost {
	const secondsPerArc, secondsPerPlace, secondsPerPop, secondsPerEmpty, bytesPerLabel = 12e-9, 0.5e-9, 150e-9, 8e-9, 16
	count, nodes := float64(t.Count), float64(t.backward.Nodes())
	labels := count
	if t.backward.Directed() || t.limit < graph.Infinity[W]() {
		labels = t.probe().matches
	}
	seconds := labels*float64(t.backward.Arcs())*(secondsPerArc+secondsPerPlace*labels) + secondsPerEmpty*count*nodes + matchSeconds*labels*float64(len(t.Sources))
	// By hops, the queue holds at most as many labels as the lists do. With weights, it also
	// holds those that have been replaced.
	queued := labels
	if t.backward.Weighted() {
		seconds, queued = seconds+labels*nodes*secondsPerPop, 3*labels
	}
	seconds *= search.CacheFactor(&t.backward.Topology)
	memory := (bytesPerLabel*(count+queued)+t.sumBytesPerLabel()*count)*nodes + t.bytesPerSource()
	return algo.Cost{Serial: seconds + t.tracingSeconds(false), Memory: int64(memory)}
}
