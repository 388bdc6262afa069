package capacity

import "slices"

// A node with more arcs than this never counts as bypassable, which keeps the test
// linear in the number of arcs.
const mostBypassableArcs = 32

// bypassable marks the nodes that no path needs to pass through. For each arc into
// such a node and each arc out of it, there is a direct arc that is as short and as
// wide as the two together. Most small airports are bypassable. Taking the direct arc
// leaves a path with fewer arcs, so all these nodes can be avoided at once.
func (a *adjacency[W]) bypassable() []bool {
	bypassable := make([]bool, len(a.offsets)-1)
	for node := range bypassable {
		bypassable[node] = len(a.of(int32(node))) <= mostBypassableArcs
	}
	// direct holds the widest arc from the tail at hand to each node.
	missing := arc[W]{level: noLevel}
	direct := slices.Repeat([]arc[W]{missing}, len(bypassable))
	for tail := range int32(len(bypassable)) {
		for _, out := range slices.Backward(a.of(tail)) {
			direct[out.head] = out
		}
		for _, in := range a.of(tail) {
			bypassable[in.head] = bypassable[in.head] && !slices.ContainsFunc(a.of(in.head), func(on arc[W]) bool {
				shortcut := direct[on.head]
				return on.head != tail && (shortcut.level > max(in.level, on.level) || shortcut.length > in.length+on.length)
			})
		}
		for _, out := range a.of(tail) {
			direct[out.head] = missing
		}
	}
	return bypassable
}
