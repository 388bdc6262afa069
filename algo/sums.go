package algo

// Sums asks for further numbers to be added up along each path, such as the kilometres and
// the tolls of the fastest route. The numbers are integers, so that a sum does not depend
// on the order of adding. Packages pairs and nearest heed it.
//
// A method finds the same paths, and so the same sums, with and without [Options.Paths].
type Sums struct {
	// Count is how many numbers each arc has.
	Count int
	// AddArc adds the numbers of the arc from tail to head to Count sums. The two arcs of an
	// undirected edge may differ. Several goroutines may call it at once.
	AddArc func(sums []int64, tail, head int32)
	// WantsPath, if set, picks the paths that are returned even without [Options.Paths].
	// It is given their first and last nodes, by several goroutines at once.
	WantsPath func(first, last int32) bool
}
