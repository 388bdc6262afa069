package labels

import "slices"

// receiversPerBatch nodes go through each step together. One node has too few
// neighbours to let the processor wait for many cache misses at once.
const receiversPerBatch = 16

// inbox is one worker's scratch space in a [relay].
type inbox[D stored] struct {
	own *spread[D]
	// The offers to a batch's node i are spans[ends[i]:ends[i+1]].
	spans []span
	ends  [receiversPerBatch + 1]int
	// warmth adds up what is read only to draw it into the cache.
	warmth int32

	tails      []int32
	offered    []uint8
	candidates []int32
}

// acceptAll adds to got the hubs that a batch of nodes needs at a level.
func (r *relay[W, D]) acceptAll(box *inbox[D], batch []int32, level D, got *receipts) {
	r.listOffers(box, batch)
	r.warm(box, batch)
	for i, node := range batch {
		candidates := r.gather(box, node, box.spans[box.ends[i]:box.ends[i+1]])
		if hubs := r.accept(box, node, candidates, level); len(hubs) > 0 {
			got.nodes, got.hubs = append(got.nodes, node), append(got.hubs, hubs...)
			got.ends = append(got.ends, len(got.hubs))
		}
	}
}

// listOffers finds the offers of each node's neighbours that hold a hub for it.
// Its loops count where branches would be mispredicted.
func (r *relay[W, D]) listOffers(box *inbox[D], batch []int32) {
	tails, count := box.tails, 0
	for i, node := range batch {
		neighbors := r.backward.Neighbors(node)
		tails = slices.Grow(tails[:count], len(neighbors))[:count+len(neighbors)]
		for _, tail := range neighbors {
			tails[count] = tail
			count += int(r.isSender[uint32(tail)/64] >> (uint32(tail) % 64) & 1)
		}
		box.ends[i+1] = count
	}
	spans := slices.Grow(box.spans[:0], count)[:count]
	for i, tail := range tails[:count] {
		spans[i] = r.spans[tail]
	}
	begin, useful := 0, 0
	for i, node := range batch {
		end, last := box.ends[i+1], r.lastHub[node]
		for _, from := range spans[begin:end] {
			spans[useful] = from
			useful += int(uint32(from.firstHub-last-1) >> 31) // 1 if the first hub is at most last
		}
		begin, box.ends[i+1] = end, useful
	}
	box.tails, box.spans = tails, spans[:useful]
}

// warm draws the offers to a batch, and the labels that will judge them, into the cache.
func (r *relay[W, D]) warm(box *inbox[D], batch []int32) {
	var warmth int32
	for _, from := range box.spans {
		warmth += r.offers[from.begin] + r.hubLabels[from.firstHub][0].hub
	}
	for i, node := range batch {
		if label := r.labels[r.side][node]; box.ends[i] < box.ends[i+1] && len(label) > 0 {
			warmth += label[0].hub + label[len(label)/3].hub + label[2*len(label)/3].hub + label[len(label)-1].hub
		}
	}
	box.warmth += warmth
}

// gather returns the distinct hubs of some offers that may enter node.
func (r *relay[W, D]) gather(box *inbox[D], node int32, offers []span) []int32 {
	last, offered, candidates, count := r.lastHub[node], box.offered, box.candidates, 0
	for _, from := range offers {
		for _, hub := range r.offers[from.begin:][:from.count] {
			if hub > last {
				break
			}
			// A branch on whether the hub is new would often be mispredicted.
			candidates[count] = hub
			count += 1 - int(offered[hub])
			offered[hub] = 1
		}
	}
	for _, hub := range candidates[:count] {
		offered[hub] = 0
	}
	return candidates[:count]
}

// accept returns, in rising order, the candidates that node needs at a level.
func (r *relay[W, D]) accept(box *inbox[D], node int32, candidates []int32, level D) []int32 {
	if len(candidates) == 0 {
		return nil
	}
	box.own.load(r.labels[r.side][node])
	// This pass also draws the hubs' labels into the cache, many at a time.
	doubtful, own := candidates[:0], box.own.distances
	for _, hub := range candidates {
		if top := r.hubLabels[hub][0]; min(own[hub], own[top.hub]+top.distance) > level {
			doubtful = append(doubtful, hub)
		}
	}
	needed := doubtful[:0]
	for _, hub := range doubtful {
		if !box.own.offers(r.hubLabels[hub], level) {
			needed = append(needed, hub)
		}
	}
	box.own.load(nil)
	slices.Sort(needed)
	return needed
}
