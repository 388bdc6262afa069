package labels

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/parallel"
)

const (
	receiversPerTask = 128
	// relayBytes is a relay's memory for each node, and offerBytes for each
	// entry of a level, which it holds twice.
	relayBytes = 52
	offerBytes = 8
)

// relay finds the entries of one side for all the remaining hubs of an
// unweighted graph, level by level: a node's hubs at distance d are among its
// neighbours' hubs at d-1 (Li, Qiao, Qin, Zhang, Chang and Lin, "Scaling
// Distance Labeling on Small-World Networks").
//
// The labels are those of one search after another. But a node reads its own
// label once for each level, and otherwise the labels of hubs, which are few,
// short and in the cache.
type relay[W graph.Length, D stored] struct {
	*builder[W, D]
	side              side
	forward, backward *graph.Topology
	// live lists the nodes that the remaining hubs may enter, in rising order.
	live []int32
	// hubLabels holds by hub, and not by node, the labels that candidates are checked with.
	hubLabels [][]entry[D]

	// senders got hubs at the last level, which are offers[spans[node]], rising.
	// isSender has a bit for each node, and so fits a cache that spans does not.
	senders  []int32
	isSender []uint64
	spans    []span
	offers   []int32

	receivers  []int32
	isReceiver []bool
}

// span is one sender's run of offers.
type span struct {
	begin           int
	count, firstHub int32
}

// receipts holds what a run of receivers gets at one level: node i has the hubs
// up to ends[i].
type receipts struct {
	nodes, hubs []int32
	ends        []int
}

// relayFrom labels the hubs from first on.
func (b *builder[W, D]) relayFrom(ctx context.Context, first int) error {
	if first == len(b.hubs) {
		return nil
	}
	nodes := b.graph.Nodes()
	if err := b.account(growth{bytes: relayBytes * int64(nodes*len(b.sides))}); err != nil {
		return err
	}
	live := make([]int32, 0, nodes-b.retiredBefore(first))
	for node, last := range b.lastHub {
		if int(last) >= first {
			live = append(live, int32(node))
		}
	}
	relays := make([]*relay[W, D], len(b.sides))
	for _, side := range b.sides {
		relays[side] = &relay[W, D]{
			builder: b, side: side, live: live,
			forward: &along(b.graph, side).Topology, backward: &along(b.graph, side.opposite()).Topology,
			hubLabels: make([][]entry[D], len(b.hubs)), spans: make([]span, nodes), isReceiver: make([]bool, nodes),
			isSender: make([]uint64, nodes/64+1),
		}
	}
	inboxes := make([]*inbox[D], b.opts.Workers())
	for level, active := 0, true; active && W(level) <= b.reach; level++ {
		active = false
		for i, r := range relays {
			found, err := r.receive(ctx, inboxes, first, D(level))
			if err != nil {
				return err
			}
			if err := r.commit(ctx, found, D(level), relays[len(relays)-1-i].hubLabels); err != nil {
				return err
			}
			active = active || len(r.senders) > 0
		}
		// Nobody knows the number of levels, but the early ones have most to do.
		b.report(b.reported + (1-b.reported)/5)
	}
	return nil
}

// receive returns the entries of a level, without changing any label.
func (r *relay[W, D]) receive(ctx context.Context, inboxes []*inbox[D], first int, level D) ([]receipts, error) {
	if level == 0 {
		count := len(r.hubs) - first
		own := receipts{r.hubs[first:], make([]int32, count), make([]int, count)}
		for i := range count {
			own.hubs[i], own.ends[i] = int32(first+i), i+1
		}
		return []receipts{own}, r.account(growth{int64(count), offerBytes * int64(count)})
	}
	receivers := r.listReceivers(first)
	found := make([]receipts, (len(receivers)+receiversPerTask-1)/receiversPerTask)
	var started atomic.Int64
	return found, parallel.Ranges(ctx, len(inboxes), len(receivers), receiversPerTask, func() func(int, int) error {
		worker := started.Add(1) - 1
		if inboxes[worker] == nil {
			inboxes[worker] = &inbox[D]{
				own:     newSpread(len(r.hubs), storedInfinity[W, D]()),
				offered: make([]uint8, len(r.hubs)), candidates: make([]int32, len(r.hubs)+1),
			}
		}
		var got receipts
		return func(low, high int) error {
			got = receipts{got.nodes[:0], got.hubs[:0], got.ends[:0]}
			for batch := range slices.Chunk(receivers[low:high], receiversPerBatch) {
				r.acceptAll(inboxes[worker], batch, level, &got)
			}
			found[low/receiversPerTask] = receipts{slices.Clone(got.nodes), slices.Clone(got.hubs), slices.Clone(got.ends)}
			return r.account(growth{int64(len(got.hubs)), offerBytes * int64(len(got.hubs))})
		}
	})
}

// listReceivers returns the live nodes next to a sender, or all if that is quicker.
func (r *relay[W, D]) listReceivers(first int) []int32 {
	if len(r.senders) > len(r.live)/4 {
		return r.live
	}
	r.receivers = r.receivers[:0]
	for _, sender := range r.senders {
		for _, head := range r.forward.Neighbors(sender) {
			if !r.isReceiver[head] && int(r.lastHub[head]) >= first {
				r.isReceiver[head], r.receivers = true, append(r.receivers, head)
			}
		}
	}
	for _, node := range r.receivers {
		r.isReceiver[node] = false
	}
	return r.receivers
}

// commit puts a level's entries into the labels, and on offer for the next.
// The opposite side checks its candidates with these labels, through hubLabels.
func (r *relay[W, D]) commit(ctx context.Context, found []receipts, level D, hubLabels [][]entry[D]) error {
	for _, sender := range r.senders {
		r.isSender[sender/64] = 0
	}
	r.bytes.Add(-offerBytes * int64(len(r.offers)))
	r.senders = r.senders[:0]
	starts := make([]int, len(found)+1)
	for i, got := range found {
		r.senders, starts[i+1] = append(r.senders, got.nodes...), starts[i]+len(got.hubs)
	}
	for _, sender := range r.senders {
		r.isSender[sender/64] |= 1 << (sender % 64)
	}
	r.offers = slices.Grow(r.offers[:0], starts[len(found)])[:starts[len(found)]]
	return parallel.Each(ctx, r.opts.Workers(), len(found), func() func(int) error {
		return func(task int) error {
			got, begin := found[task], starts[task]
			copy(r.offers[begin:], got.hubs)
			var grown growth
			for i, node := range got.nodes {
				end, label := starts[task]+got.ends[i], &r.labels[r.side][node]
				merge(label, r.offers[begin:end], level, &grown)
				if hub := r.lastHub[node]; r.hubs[hub] == node {
					hubLabels[hub] = *label
				}
				r.spans[node], begin = span{begin, int32(end - begin), r.offers[begin]}, end
			}
			return r.account(grown)
		}
	})
}

// merge adds rising hubs at one distance to a label, and keeps it sorted.
func merge[D stored](label *[]entry[D], hubs []int32, distance D, grown *growth) {
	old := len(*label)
	if size := old + len(hubs); size > cap(*label) {
		enlarge(label, size+size/8, grown)
	}
	entries := (*label)[:old+len(hubs)]
	for i := len(hubs) - 1; i >= 0; i-- {
		hub := hubs[i]
		for ; old > 0 && entries[old-1].hub > hub; old-- {
			entries[old+i] = entries[old-1]
		}
		entries[old+i] = entry[D]{hub, distance}
	}
	*label = entries
}
