// Package pathsum holds what the methods that heed [algo.Sums] share.
package pathsum

import "github.com/graphdist/graphdist/algo"

// Along sets sums to those of a path.
func Along(of *algo.Sums, sums []int64, path []int32) {
	clear(sums)
	for i := 1; i < len(path); i++ {
		of.AddArc(sums, path[i-1], path[i])
	}
}

// KeepsPath reports whether the path between two nodes is to be returned.
func KeepsPath(opts algo.Options, first, last int32) bool {
	return opts.Paths || opts.Sums != nil && opts.Sums.WantsPath != nil && opts.Sums.WantsPath(first, last)
}

// Table holds the sums of numbered items.
type Table struct {
	count int
	cells []int64
}

// NewTable returns count sums of 0 for each item.
func NewTable(items, count int) Table { return Table{count, make([]int64, items*count)} }

// Of returns an item's sums.
func (t Table) Of(item int) []int64 { return t.cells[item*t.count:][:t.count:t.count] }
