package labels

import "slices"

// receiversPerChunk nodes go through each step together, so that many cache misses
// overlap. One node has too few neighbours for that.
const receiversPerChunk = 16

// propagationScratch is one worker's scratch space in a [propagation].
type propagationScratch[D stored] struct {
	// own is the label of the node whose candidates are being pruned.
	own *denseLabel[D]
	// The hubs sent to node i of a chunk are those of spans[ends[i]:ends[i+1]].
	spans []span
	ends  [receiversPerChunk + 1]int
	// prefetched adds up the values that prefetch reads, so that the compiler cannot
	// drop the loads.
	prefetched int32

	tails       []int32
	isCandidate []uint8
	candidates  []int32
}

// receiveChunk adds to got the hubs that each node of a chunk needs at a level.
func (p *propagation[W, D]) receiveChunk(scratch *propagationScratch[D], chunk []int32, level D, got *levelEntries) {
	p.listSpans(scratch, chunk)
	p.prefetch(scratch, chunk)
	for i, node := range chunk {
		candidates := p.gatherCandidates(scratch, node, scratch.spans[scratch.ends[i]:scratch.ends[i+1]])
		if hubs := p.prune(scratch, node, candidates, level); len(hubs) > 0 {
			got.nodes, got.hubs = append(got.nodes, node), append(got.hubs, hubs...)
			got.ends = append(got.ends, len(got.hubs))
		}
	}
}

// listSpans finds, for each node of a chunk, the spans of its neighbours that have
// sent a hub that may enter it. Its loops filter by advancing a counter, because
// branches would often be mispredicted.
func (p *propagation[W, D]) listSpans(scratch *propagationScratch[D], chunk []int32) {
	tails, count := scratch.tails, 0
	for i, node := range chunk {
		neighbors := p.backward.Neighbors(node)
		tails = slices.Grow(tails[:count], len(neighbors))[:count+len(neighbors)]
		for _, tail := range neighbors {
			tails[count] = tail
			count += int(p.isSender[uint32(tail)/64] >> (uint32(tail) % 64) & 1)
		}
		scratch.ends[i+1] = count
	}
	spans := slices.Grow(scratch.spans[:0], count)[:count]
	for i, tail := range tails[:count] {
		spans[i] = p.spans[tail]
	}
	begin, useful := 0, 0
	for i, node := range chunk {
		end, last := scratch.ends[i+1], p.lastHub[node]
		for _, from := range spans[begin:end] {
			spans[useful] = from
			useful += int(uint32(from.firstHub-last-1) >> 31) // 1 if the first hub is at most last
		}
		begin, scratch.ends[i+1] = end, useful
	}
	scratch.tails, scratch.spans = tails, spans[:useful]
}

// prefetch loads into the cache the hubs sent to a chunk, and the labels that will be
// used to prune them.
func (p *propagation[W, D]) prefetch(scratch *propagationScratch[D], chunk []int32) {
	var sum int32
	for _, from := range scratch.spans {
		sum += p.sent[from.begin] + p.hubLabels[from.firstHub][0].hub
	}
	for i, node := range chunk {
		if label := p.labels[p.side][node]; scratch.ends[i] < scratch.ends[i+1] && len(label) > 0 {
			sum += label[0].hub + label[len(label)/3].hub + label[2*len(label)/3].hub + label[len(label)-1].hub
		}
	}
	scratch.prefetched += sum
}

// gatherCandidates returns the distinct hubs of the spans that may enter node.
func (p *propagation[W, D]) gatherCandidates(scratch *propagationScratch[D], node int32, spans []span) []int32 {
	last, isCandidate, candidates, count := p.lastHub[node], scratch.isCandidate, scratch.candidates, 0
	for _, from := range spans {
		for _, hub := range p.sent[from.begin:][:from.count] {
			if hub > last {
				break
			}
			// A branch on whether the hub is new would often be mispredicted.
			candidates[count] = hub
			count += 1 - int(isCandidate[hub])
			isCandidate[hub] = 1
		}
	}
	for _, hub := range candidates[:count] {
		isCandidate[hub] = 0
	}
	return candidates[:count]
}

// prune returns, in increasing order, the candidates that node needs at a level: those
// for which the labels do not yet give a path that is as short.
func (p *propagation[W, D]) prune(scratch *propagationScratch[D], node int32, candidates []int32, level D) []int32 {
	if len(candidates) == 0 {
		return nil
	}
	scratch.own.load(p.labels[p.side][node])
	// The first pass is a cheap test, which reads only the first entry of each hub's
	// label. It also prefetches those labels, so that their cache misses overlap.
	undecided, own := candidates[:0], scratch.own.distances
	for _, hub := range candidates {
		if top := p.hubLabels[hub][0]; min(own[hub], own[top.hub]+top.distance) > level {
			undecided = append(undecided, hub)
		}
	}
	needed := undecided[:0]
	for _, hub := range undecided {
		if !scratch.own.covers(p.hubLabels[hub], level) {
			needed = append(needed, hub)
		}
	}
	scratch.own.load(nil)
	slices.Sort(needed)
	return needed
}
