package labels

// denseLabel is one label as an array indexed by hub. Joining it with another label
// then takes a single pass over that other label.
type denseLabel[D stored] struct {
	distances []D
	loaded    []entry[D]
	infinity  D
}

func newDenseLabel[D stored](hubs int, infinity D) *denseLabel[D] {
	s := &denseLabel[D]{distances: make([]D, hubs), infinity: infinity}
	for hub := range s.distances {
		s.distances[hub] = infinity
	}
	return s
}

func (s *denseLabel[D]) load(label []entry[D]) {
	for _, e := range s.loaded {
		s.distances[e.hub] = s.infinity
	}
	for _, e := range label {
		s.distances[e.hub] = e.distance
	}
	s.loaded = label
}

// least returns the length of the shortest path through a hub shared with label.
func (s *denseLabel[D]) least(label []entry[D]) D {
	distances, least := s.distances, s.infinity
	for _, e := range label {
		least = min(least, distances[e.hub]+e.distance)
	}
	return least
}

// covers reports whether a hub shared with label gives a path of at most the given
// length. Most of a build's time is spent here, so the loop is unrolled.
func (s *denseLabel[D]) covers(label []entry[D], length D) bool {
	distances := s.distances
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
