// Package example picks a row for the example query at the end of a run's summary. It
// finds the row by watching the batches as they are written to a store.
package example

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// Row is a row that readers will see.
type Row struct {
	// Nodes holds the row's leading node columns. It is empty if no row was found.
	Nodes []int32
	// HasAnswer is false if the column after them is null.
	HasAnswer bool
	// Answer is that column's value, in SQL. It is set only if the value is a number
	// and the result has the rows layout.
	Answer string
}

// Finder keeps the first row that has an answer. If none has, it keeps the first row.
type Finder struct {
	Row
	result storage.Result
	// toHub and fromHub are for the labels layout. For each hub, they hold the node
	// seen so far that has the shortest distance to it, and from it.
	toHub, fromHub map[int32]hubEntry
}

// hubEntry is a node and its distance to or from a hub.
type hubEntry struct {
	node     int32
	distance float64
}

// NewFinder returns a finder that has seen no batch yet.
func NewFinder(result storage.Result) *Finder {
	return &Finder{result: result, toHub: map[int32]hubEntry{}, fromHub: map[int32]hubEntry{}}
}

// Consider takes a row that was found elsewhere, such as in a shard.
func (f *Finder) Consider(row Row) {
	if f.Nodes == nil || row.HasAnswer && !f.HasAnswer {
		f.Row = row
	}
}

// Search looks through the next batch, unless it has an answer already.
func (f *Finder) Search(batch storage.Batch) {
	switch batch := batch.(type) {
	case *storage.Rows:
		f.searchRows(batch)
	case *storage.Matrix:
		f.searchMatrix(batch)
	case *storage.Labels:
		f.searchLabels(batch)
	}
}

func (f *Finder) searchRows(rows *storage.Rows) {
	leading := f.result.NodeColumns()
	for i := 0; i < rows.Count && !f.HasAnswer; i++ {
		answers := &rows.Vectors[leading]
		if answers.IsNull(i) && f.Nodes != nil {
			continue
		}
		f.Row = Row{Nodes: make([]int32, leading), HasAnswer: !answers.IsNull(i)}
		for column := range leading {
			f.Nodes[column] = rows.Vectors[column].Nodes[i]
		}
		switch kind := f.result.Columns[leading].Type; {
		case !f.HasAnswer:
		case kind == storage.RealColumn && math.IsInf(answers.Reals[i], 1):
			f.Answer = "'Infinity'"
		case kind == storage.RealColumn:
			f.Answer = strconv.FormatFloat(answers.Reals[i], 'g', -1, 64)
		case kind == storage.IntColumn:
			f.Answer = strconv.FormatInt(answers.Ints[i], 10)
		}
	}
}

func (f *Finder) foundPair(source, target int32) {
	f.Row = Row{Nodes: []int32{source, target}, HasAnswer: true}
}

// considerOwnRow takes the row from a node to itself, if there is one, until a better
// one is found.
func (f *Finder) considerOwnRow(node int32) {
	if lists := f.result.Lists; lists != nil && lists.IsSource(node) && lists.IsTarget(node) {
		f.Consider(Row{Nodes: []int32{node, node}})
	}
}

func (f *Finder) searchMatrix(m *storage.Matrix) {
	for i := 0; i < m.Sources && !f.HasAnswer; i++ {
		column := m.FirstTarget
		for cell := range slices.Chunk(m.Row(i), m.Width) {
			if bytes.Count(cell, []byte{0xFF}) < len(cell) {
				source, target := f.result.Lists.Pair(m.FirstSource+int32(i), column)
				if source != target {
					f.foundPair(source, target)
					break
				}
				f.considerOwnRow(source)
			}
			column++
		}
	}
}

// searchLabels looks for a node that shares a hub with an earlier one.
func (f *Finder) searchLabels(labels *storage.Labels) {
	for i := 0; i < labels.Nodes && !f.HasAnswer; i++ {
		node := labels.FirstNode + int32(i)
		f.considerOwnRow(node)
		if f.result.Lists.IsTarget(node) {
			if source, found := f.findSharedHub(node, &labels.In, i, f.fromHub, f.toHub); found {
				f.foundPair(source, node)
				return
			}
		}
		if f.result.Lists.IsSource(node) {
			if target, found := f.findSharedHub(node, &labels.Out, i, f.toHub, f.fromHub); found {
				f.foundPair(node, target)
			}
		}
	}
}

// findSharedHub looks for another node that opposite has at one of the hubs of the
// i-th label. In a bounded result the two must be within the cutoff, so that readers
// will see the pair. Along the way it records this node's hubs in own.
func (f *Finder) findSharedHub(node int32, lists *storage.LabelLists, i int, own, opposite map[int32]hubEntry) (int32, bool) {
	for entry := lists.Starts[i]; entry < lists.Starts[i+1]; entry++ {
		hub, here := lists.Hubs[entry], hubEntry{node: node}
		if f.result.HasRealDistances() {
			here.distance = lists.Reals[entry]
		} else {
			here.distance = float64(lists.Ints[entry])
		}
		other, found := opposite[hub]
		if found && other.node != node && (!f.result.Bounded || here.distance+other.distance <= f.result.Cutoff) {
			return other.node, true
		}
		if nearest, found := own[hub]; !found || here.distance < nearest.distance {
			own[hub] = here
		}
	}
	return 0, false
}

// FirstRows returns the end of an SQL query that looks up no node. It shows the newest rows
// first, if a shape tells which those are.
func FirstRows(shape storage.Shape) string {
	if seen := shape.Index(storage.FirstSeenRole); seen >= 0 {
		return " ORDER BY " + shape.Columns[seen].Name + " DESC, " + strings.Join(shape.Order(), ", ") + " LIMIT 10;"
	}
	return " LIMIT 10;"
}
