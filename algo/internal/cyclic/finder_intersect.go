package cyclic

const (
	// With fewer arcs than leastIntersectDegree, a search is as quick as a glance.
	leastIntersectDegree = 4
	// triangleTries neighbours are tried for a triangle.
	triangleTries = 3
)

// findByIntersection sets Cycle to one through root that has the fewest hops possible, if it
// meets one at once. Most nodes of a social graph have many, and comparing two
// rising lists costs far less than visiting all of root's neighbours.
func (f *Finder[W]) findByIntersection(root int32) bool {
	heads := f.core.out.from(root)
	if len(heads) < leastIntersectDegree {
		return false
	}
	if f.core.Directed() {
		mutual := f.firstShared(heads, f.core.in.from(root))
		f.Cycle = append(f.Cycle[:0], root, mutual)
		return mutual != none
	}
	for _, neighbor := range heads[len(heads)-triangleTries:] {
		if third := f.firstShared(heads, f.core.out.from(neighbor)); third != none {
			f.Cycle = append(f.Cycle[:0], root, neighbor, third)
			return true
		}
	}
	return false
}

// firstShared returns a node that two rising lists share, or none. It reads no
// more of theirs than own could pay for.
func (f *Finder[W]) firstShared(own, theirs []int32) int32 {
	theirs = theirs[:min(len(theirs), 2*len(own))]
	shared, i, j := none, 0, 0
	for i < len(own) && j < len(theirs) {
		if own[i] == theirs[j] {
			shared = own[i]
			break
		}
		behind := int(uint32(own[i]-theirs[j]) >> 31) // 1 if own is; a branch would be mispredicted
		i, j = i+behind, j+1-behind
	}
	f.Work += int64(i+j) / 2
	return shared
}
