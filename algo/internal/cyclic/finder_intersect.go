package cyclic

const (
	// Below this degree, a search is as quick as intersecting lists of neighbours.
	leastIntersectDegree = 4
	// triangleTries is how many neighbours are tried for a triangle.
	triangleTries = 3
)

// findByIntersection makes a quick try for a cycle through root with the fewest
// hops possible: two if the graph is directed, and otherwise three. It reports
// whether it found one, which is then in Cycle. Most nodes of a social graph lie on
// many such cycles, and intersecting two sorted lists costs far less than visiting
// all of root's neighbours.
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

// firstShared returns a node that two sorted lists share, or none. To bound its
// cost, it reads at most twice as many entries of theirs as own has, so it can miss
// one.
func (f *Finder[W]) firstShared(own, theirs []int32) int32 {
	theirs = theirs[:min(len(theirs), 2*len(own))]
	shared, i, j := none, 0, 0
	for i < len(own) && j < len(theirs) {
		if own[i] == theirs[j] {
			shared = own[i]
			break
		}
		behind := int(uint32(own[i]-theirs[j]) >> 31) // 1 if own[i] is less; an if would be mispredicted
		i, j = i+behind, j+1-behind
	}
	f.Work += int64(i+j) / 2
	return shared
}
