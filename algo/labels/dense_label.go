package labels

// denseLabel is one label as an array indexed by hub. Joining it with another label
// then takes a single pass over that other label.
type denseLabel[D stored] struct {
	distances []D
	loaded    []entry[D]
	infinity  D
}

func newDenseLabel[D stored](hubs int, infinity D) *denseLabel[D] {
	dense := &denseLabel[D]{distances: make([]D, hubs), infinity: infinity}
	for hub := range dense.distances {
		dense.distances[hub] = infinity
	}
	return dense
}

func (dense *denseLabel[D]) load(label []entry[D]) {
	for _, e := range dense.loaded {
		dense.distances[e.hub] = dense.infinity
	}
	for _, e := range label {
		dense.distances[e.hub] = e.distance
	}
	dense.loaded = label
}

// least returns the length of the shortest path through a hub shared with label.
func (dense *denseLabel[D]) least(label []entry[D]) D {
	distances, least := dense.distances, dense.infinity
	for _, e := range label {
		least = min(least, distances[e.hub]+e.distance)
	}
	return least
}

// covers reports whether a hub shared with label gives a path of at most the given
// length. Most of a build's time is spent here, so the loop is unrolled.
func (dense *denseLabel[D]) covers(label []entry[D], length D) bool {
	distances := dense.distances
	for ; len(label) >= 4; label = label[4:] {
		a, b := distances[label[0].hub]+label[0].distance, distances[label[1].hub]+label[1].distance
		c, d := distances[label[2].hub]+label[2].distance, distances[label[3].hub]+label[3].distance
		if min(a, b, c, d) <= length {
			return true
		}
	}
	for _, e := range label {
		if distances[e.hub]+e.distance <= length {
			return true
		}
	}
	return false
}
