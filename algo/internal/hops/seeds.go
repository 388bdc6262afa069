package hops

import (
	"slices"

	"github.com/graphdist/graphdist/algo/internal/kernel"
)

// seedSchedule lets a [MultiSourceBFS] take shortcuts. A search with a shortcut of
// length l to a seed node arrives there in round l, and the schedule lists those
// arrivals by level.
type seedSchedule struct {
	nodes []int32
	// at holds, for each level that has any, the searches that arrive at each node.
	at [MostHops + 1][]kernel.Lanes
	// last is the level of each search's last arrival.
	last [Batch]uint8
}

// reset makes the schedule for a batch of sources. Seeds may be nil.
func (a *seedSchedule) reset(seeds *Table[uint8], sources []int32, horizon int) {
	for level := range a.at {
		a.at[level] = a.at[level][:0]
	}
	clear(a.last[:])
	if seeds == nil {
		return
	}
	a.nodes = seeds.Sources
	for i := range a.nodes {
		row := seeds.Row(i)
		for lane, source := range sources {
			level := row[source]
			if int(level) > horizon {
				continue
			}
			if len(a.at[level]) == 0 {
				a.at[level] = slices.Grow(a.at[level], len(a.nodes))[:len(a.nodes)]
				clear(a.at[level])
			}
			a.at[level][i].Add(lane)
			a.last[lane] = max(a.last[lane], level)
		}
	}
}

// after returns the searches with an arrival beyond level.
func (a *seedSchedule) after(level int) (searches kernel.Lanes) {
	if len(a.nodes) == 0 {
		return searches
	}
	for lane, last := range a.last {
		if int(last) > level {
			searches.Add(lane)
		}
	}
	return searches
}

// inject adds the arrivals of a level to next.
func (a *seedSchedule) inject(level int, next []kernel.Lanes) {
	for i := range a.at[level] {
		next[a.nodes[i]].Merge(&a.at[level][i])
	}
}
