package labels

import "slices"

// routes holds the labels of a wave's hubs, turned inside out: for an earlier
// hub and a length, which of the wave's hubs are within that length of it.
type routes[D stored] struct {
	// slots numbers the hubs in those labels from 1, and listed is its inverse.
	slots  []int32
	listed []int32
	// within has a plane of len(listed) sets for each length from -1 to longest.
	within  []uint64
	longest int
	// planes holds, for an entry's distance, where the plane of the remaining
	// length starts. Clamping in the loop instead would mispredict.
	planes [deepestWave + 1]int
}

// load reads the labels of the given nodes, which are the hubs from first on.
func (r *routes[D]) load(labels [][]entry[D], nodes []int32, first int) {
	for _, hub := range r.listed {
		r.slots[hub] = 0
	}
	// Slot 0 stays empty, and stands for all the hubs that are not listed.
	r.listed, r.longest = append(r.listed[:0], 0), 0
	for bit, node := range nodes {
		r.list(int32(first + bit))
		for _, e := range labels[node] {
			r.list(e.hub)
			r.longest = max(r.longest, int(e.distance))
		}
	}
	width := len(r.listed)
	r.within = slices.Grow(r.within[:0], (r.longest+2)*width)[:(r.longest+2)*width]
	clear(r.within)
	for bit, node := range nodes {
		for _, e := range labels[node] {
			r.within[(int(e.distance)+1)*width+int(r.slots[e.hub])] |= 1 << bit
		}
	}
	for i, nearer := 2*width, r.within[width:]; i < len(r.within); i++ {
		r.within[i] |= nearer[i-2*width]
	}
}

func (r *routes[D]) list(hub int32) {
	if r.slots[hub] == 0 {
		r.slots[hub] = int32(len(r.listed))
		r.listed = append(r.listed, hub)
	}
}

// learn adds the entries that the wave gave its own hubs at a level.
func (r *routes[D]) learn(labels [][]entry[D], nodes []int32, first, level int) {
	width := len(r.listed)
	for bit, node := range nodes {
		for _, e := range slices.Backward(labels[node]) {
			if int(e.hub) < first {
				break
			}
			if int(e.distance) != level {
				continue
			}
			for ; r.longest < level; r.longest++ {
				r.within = append(r.within, r.within[len(r.within)-width:]...)
			}
			for i := (level+1)*width + int(r.slots[e.hub]); i < len(r.within); i += width {
				r.within[i] |= 1 << bit
			}
		}
	}
}

// aim prepares for questions about routes within length.
func (r *routes[D]) aim(length int) {
	clear(r.planes[:])
	for distance := range length + 1 {
		r.planes[distance] = (min(length-distance, r.longest) + 1) * len(r.listed)
	}
}

// through returns the wave's hubs with a short enough route by way of an entry.
func (r *routes[D]) through(e entry[D]) uint64 {
	return r.within[r.planes[uint8(e.distance)]+int(r.slots[e.hub])]
}

// unpruned returns those of hubs that have no short enough route by way of label.
func (r *routes[D]) unpruned(hubs uint64, label []entry[D]) uint64 {
	within, planes, slots := r.within, &r.planes, r.slots
	for ; len(label) >= 4 && hubs != 0; label = label[4:] {
		hubs &^= within[planes[uint8(label[0].distance)]+int(slots[label[0].hub])] |
			within[planes[uint8(label[1].distance)]+int(slots[label[1].hub])] |
			within[planes[uint8(label[2].distance)]+int(slots[label[2].hub])] |
			within[planes[uint8(label[3].distance)]+int(slots[label[3].hub])]
	}
	for i := 0; i < len(label) && hubs != 0; i++ {
		hubs &^= r.through(label[i])
	}
	return hubs
}
