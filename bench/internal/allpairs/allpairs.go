// Package allpairs times the all-pairs methods and checks their rows, for the suites that compare them.
package allpairs

import (
	"context"
	"encoding/binary"
	"log"
	"math"
	"runtime"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/reference"
)

// Named returns a method of the catalogue.
func Named(name string) apsp.Method[int64] {
	all := apsp.Methods[int64]()
	return all[slices.IndexFunc(all, func(m apsp.Method[int64]) bool { return m.Name == name })]
}

// Run covers renumbering the graph, and writing and tallying every cell.
func Run(g *graph.Graph[int64], name string, opts algo.Options) algo.Tally[int64] {
	return harness.Must(Named(name).Matrix(context.Background(), apsp.Arrange(g), opts, func(*apsp.Block) error { return nil }))
}

// Time returns the best of up to so many runs, as many as fit a second.
func Time(g *graph.Graph[int64], name string, opts algo.Options, tries int) float64 {
	seconds, _ := Measure(g, name, opts, tries)
	return seconds
}

// Measure is [Time] that also returns all the memory that a run asks for, which bounds its peak.
func Measure(g *graph.Graph[int64], name string, opts algo.Options, tries int) (seconds float64, bytes int64) {
	run := func() { Run(g, name, opts) }
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	seconds = harness.Seconds(1, run)
	runtime.ReadMemStats(&after)
	if more := min(int(1/seconds), tries) - 1; more > 0 {
		seconds = min(seconds, harness.Seconds(more, run))
	}
	return seconds, int64(after.TotalAlloc - before.TotalAlloc)
}

// SampledRows returns the method's distances from every step-th node, in g's own numbers.
func SampledRows(g *graph.Graph[int64], name string, opts algo.Options, step int) [][]int64 {
	a, rows := apsp.Arrange(g), make([][]int64, (g.Nodes()+step-1)/step)
	harness.Must(Named(name).Matrix(context.Background(), a, opts, func(b *apsp.Block) error {
		for i, source := range a.Order[b.FirstSource:][:b.Sources] {
			if int(source)%step != 0 {
				continue
			}
			row := slices.Repeat([]int64{graph.Infinity[int64]()}, g.Nodes())
			for j, target := range a.Order[b.FirstTarget:][:b.Targets] {
				var cell [8]byte
				copy(cell[:b.Width], b.Cells[(i*b.Targets+j)*b.Width:])
				if distance := binary.LittleEndian.Uint64(cell[:]); distance != 1<<(8*b.Width)-1 {
					row[target] = int64(distance)
				}
			}
			rows[int(source)/step] = row
		}
		return nil
	}))
	return rows
}

// PlainSearch returns the true distances from every step-th node, and the time
// of that one-thread search scaled to all nodes, from the better half of them.
func PlainSearch(g *graph.Graph[int64], step int) (rows [][]int64, seconds float64) {
	rows, seconds = make([][]int64, (g.Nodes()+step-1)/step), math.Inf(1)
	for half := range 2 {
		took := harness.Seconds(1, func() {
			for i := half; i < len(rows); i += 2 {
				rows[i] = reference.Distances(g, int32(i*step))
			}
		})
		seconds = min(seconds, took*float64(g.Nodes())/float64((len(rows)+1-half)/2))
	}
	return rows, seconds
}

// Errors ends the benchmark if an estimate breaks the promise.
func Errors(rows, truth [][]int64, promise algo.Tolerance) (mean float64, largest int64) {
	var sum, count int64
	for i, row := range rows {
		for target, estimate := range row {
			if !algo.Keeps(promise, truth[i][target], estimate) {
				log.Panicf("an estimate of %d for a distance of %d is not %v", estimate, truth[i][target], promise)
			}
			excess := estimate - truth[i][target]
			sum, count, largest = sum+excess, count+1, max(largest, excess)
		}
	}
	return float64(sum) / float64(count), largest
}
