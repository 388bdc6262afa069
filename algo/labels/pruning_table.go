package labels

import "slices"

// pruningTable is an inverted index of the labels of a batch's hubs. Given a hub in
// those labels and a length, it returns the set of the batch's hubs that are within
// that length of it. So one look-up for each entry of a node's label prunes the whole
// batch.
type pruningTable[D stored] struct {
	// slots gives each hub in those labels a number, from 1 on, and listed is its
	// inverse.
	slots  []int32
	listed []int32
	// within has one plane for each length from -1 to longest. A plane holds one set
	// for each slot.
	within  []uint64
	longest int
	// planes holds, for the distance of an entry, the start of the plane for the
	// length that remains. Clamping that length in the inner loop instead would cause
	// mispredicted branches.
	planes [deepestBatchLevel + 1]int
}

// load reads the labels of the given nodes, which are the hubs from first on.
func (t *pruningTable[D]) load(labels [][]entry[D], nodes []int32, first int) {
	for _, hub := range t.listed {
		t.slots[hub] = 0
	}
	// Slot 0 stays empty, and stands for all the hubs that are not listed.
	t.listed, t.longest = append(t.listed[:0], 0), 0
	for bit, node := range nodes {
		t.list(int32(first + bit))
		for _, e := range labels[node] {
			t.list(e.hub)
			t.longest = max(t.longest, int(e.distance))
		}
	}
	width := len(t.listed)
	t.within = slices.Grow(t.within[:0], (t.longest+2)*width)[:(t.longest+2)*width]
	clear(t.within)
	for bit, node := range nodes {
		for _, e := range labels[node] {
			t.within[(int(e.distance)+1)*width+int(t.slots[e.hub])] |= 1 << bit
		}
	}
	for i, nearer := 2*width, t.within[width:]; i < len(t.within); i++ {
		t.within[i] |= nearer[i-2*width]
	}
}

func (t *pruningTable[D]) list(hub int32) {
	if t.slots[hub] == 0 {
		t.slots[hub] = int32(len(t.listed))
		t.listed = append(t.listed, hub)
	}
}

// addLevel adds the entries that the batch has given to its own hubs at a level.
func (t *pruningTable[D]) addLevel(labels [][]entry[D], nodes []int32, first, level int) {
	width := len(t.listed)
	for bit, node := range nodes {
		for _, e := range slices.Backward(labels[node]) {
			if int(e.hub) < first {
				break
			}
			if int(e.distance) != level {
				continue
			}
			for ; t.longest < level; t.longest++ {
				t.within = append(t.within, t.within[len(t.within)-width:]...)
			}
			for i := (level+1)*width + int(t.slots[e.hub]); i < len(t.within); i += width {
				t.within[i] |= 1 << bit
			}
		}
	}
}

// setLength sets the length of the paths that prunedBy and unpruned look for.
func (t *pruningTable[D]) setLength(length int) {
	clear(t.planes[:])
	for distance := range length + 1 {
		t.planes[distance] = (min(length-distance, t.longest) + 1) * len(t.listed)
	}
}

// prunedBy returns the batch's hubs that have a path within that length through the
// hub of an entry.
func (t *pruningTable[D]) prunedBy(e entry[D]) uint64 {
	return t.within[t.planes[uint8(e.distance)]+int(t.slots[e.hub])]
}

// unpruned returns those of hubs that no entry of the label prunes.
func (t *pruningTable[D]) unpruned(hubs uint64, label []entry[D]) uint64 {
	within, planes, slots := t.within, &t.planes, t.slots
	for ; len(label) >= 4 && hubs != 0; label = label[4:] {
		hubs &^= within[planes[uint8(label[0].distance)]+int(slots[label[0].hub])] |
			within[planes[uint8(label[1].distance)]+int(slots[label[1].hub])] |
			within[planes[uint8(label[2].distance)]+int(slots[label[2].hub])] |
			within[planes[uint8(label[3].distance)]+int(slots[label[3].hub])]
	}
	for i := 0; i < len(label) && hubs != 0; i++ {
		hubs &^= t.prunedBy(label[i])
	}
	return hubs
}
