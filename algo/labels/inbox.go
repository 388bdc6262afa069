package labels

import "slices"

// inbox is one worker's scratch space in a [relay].
type inbox[D stored] struct {
	own        *spread[D]
	offered    []uint8
	candidates []int32
	tails      []int32
	spans      []span
}

// offersTo returns the offers of node's neighbours that hold a hub for it. Its
// short loops let the processor wait for many cache misses at once.
func (r *relay[W, D]) offersTo(box *inbox[D], node int32) []span {
	neighbors := r.backward.Neighbors(node)
	box.tails = slices.Grow(box.tails[:0], len(neighbors))
	tails, count := box.tails[:len(neighbors)], 0
	for _, tail := range neighbors {
		tails[count] = tail
		count += int(r.isSender[uint32(tail)/64] >> (uint32(tail) % 64) & 1)
	}
	box.spans = slices.Grow(box.spans[:0], count)
	spans, useful, last := box.spans[:count], 0, r.lastHub[node]
	for _, tail := range tails[:count] {
		from := r.spans[tail]
		spans[useful] = from
		useful += int(uint32(r.offers[from.begin]-last-1) >> 31) // 1 if the first hub is at most last
	}
	return spans[:useful]
}

// gather returns the distinct hubs on offer that may enter node.
func (r *relay[W, D]) gather(box *inbox[D], node int32) []int32 {
	last, offered, candidates, count := r.lastHub[node], box.offered, box.candidates, 0
	for _, from := range r.offersTo(box, node) {
		for _, hub := range r.offers[from.begin:from.end] {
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

// accept returns, in rising order, the hubs that node needs at a level.
func (r *relay[W, D]) accept(box *inbox[D], node int32, level D) []int32 {
	candidates := r.gather(box, node)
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
