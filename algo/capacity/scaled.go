package capacity

import (
	"maps"
	"slices"
)

// item is a walk whose length has been rounded to a small whole number.
type item struct {
	row, column, level int32
	length             uint32
	// origin is the index of the walk in its row of the [matrix].
	origin int32
}

// witness names the two walks, by origin, that make up a walk of a square.
type witness struct{ first, second int32 }

// scaled is a [matrix] with rounded lengths: the paper's df-matrix "within distance
// R". Its items are sorted by row, column and level, so the lengths within a cell
// decrease.
type scaled struct {
	size  int
	items []item
	// starts holds the first item of each cell, row by row.
	starts []int
}

// newScaled sorts items into their cells, and keeps their order within each.
func newScaled(size int, items []item) *scaled {
	a := &scaled{size: size, items: make([]item, len(items)), starts: make([]int, size*size+2)}
	for _, it := range items {
		a.starts[a.cellOf(it.row, it.column)+2]++
	}
	for cell := 2; cell < len(a.starts); cell++ {
		a.starts[cell] += a.starts[cell-1]
	}
	for _, it := range items {
		next := &a.starts[a.cellOf(it.row, it.column)+1]
		a.items[*next] = it
		*next++
	}
	return a
}

func (a *scaled) cellOf(row, column int32) int { return int(row)*a.size + int(column) }

func (a *scaled) row(row int) []item { return a.items[a.starts[row*a.size]:a.starts[(row+1)*a.size]] }

// at returns the shortest item of a cell that can be used at level, if any.
func (a *scaled) at(row, column, level int32) *item {
	cell := a.cellOf(row, column)
	for i := a.starts[cell+1] - 1; i >= a.starts[cell]; i-- {
		if a.items[i].level <= level {
			return &a.items[i]
		}
	}
	return nil
}

// byLevel returns the items by increasing level. It uses a counting sort, which is
// quick enough to need no check of the context. A comparison sort would not be.
func (a *scaled) byLevel() []item {
	var highest int32
	for _, it := range a.items {
		highest = max(highest, it.level)
	}
	next := make([]int, highest+2)
	for _, it := range a.items {
		next[it.level+1]++
	}
	for level := range highest {
		next[level+1] += next[level]
	}
	sorted := make([]item, len(a.items))
	for _, it := range a.items {
		sorted[next[it.level]] = it
		next[it.level]++
	}
	return sorted
}

func (a *scaled) transpose() *scaled {
	turned := slices.Clone(a.items)
	for i, it := range turned {
		turned[i].row, turned[i].column = it.column, it.row
	}
	return newScaled(a.size, turned)
}

func (a *scaled) distinctLengths() []uint32 {
	lengths := map[uint32]bool{}
	for _, it := range a.items {
		lengths[it.length] = true
	}
	return slices.Sorted(maps.Keys(lengths))
}
