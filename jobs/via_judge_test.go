package jobs_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/reference"
)

// viaJudge compares a whole result with reference searches, in the case's units.
type viaJudge struct {
	viaCase
	t         *testing.T
	promise   algo.Tolerance
	g         *graph.Graph[int64]
	distances [][]int64
	// readerAdds is set if the store's query adds up values, which may round them.
	readerAdds bool
}

func (c viaCase) judge(t *testing.T, promise algo.Tolerance) *viaJudge {
	t.Helper()
	g, _, err := graph.Build(c.Edges)
	if err != nil {
		t.Fatal(err)
	}
	promise.Additive *= c.perUnit()
	return &viaJudge{viaCase: c, t: t, promise: promise, g: g, distances: reference.AllDistances(g)}
}

func (j *viaJudge) require(holds bool, format string, args ...any) {
	j.t.Helper()
	if !holds {
		j.t.Fatalf("%s\nin %+v", fmt.Sprintf(format, args...), j.viaCase)
	}
}

// units fails unless a value is the float64 nearest to a whole number of units.
func (j *viaJudge) units(value any) int64 {
	switch value := value.(type) {
	case int64:
		return value * int64(j.perUnit())
	case float64:
		units := math.Round(value * j.perUnit())
		j.require(j.readerAdds || units/j.perUnit() == value, "%v has a rounding error", value)
		return int64(units)
	}
	return graph.Infinity[int64]()
}

func (j *viaJudge) node(key any) int32 {
	j.require(key.(int64) < int64(j.listed), "%v is no listed node", key)
	return int32(key.(int64))
}

func (j *viaJudge) value(about any, truth, estimate int64) {
	leftOut := truth > j.limit && estimate == graph.Infinity[int64]()
	within := estimate <= algo.UpperBound(j.promise, j.limit)
	j.require(leftOut || algo.Keeps(j.promise, truth, estimate) && (within || truth == graph.Infinity[int64]()), "%v has %d, and the truth is %d", about, estimate, truth)
}

// bound judges a lower bound, which may lie between two units unless the result is exact.
func (j *viaJudge) bound(bound any, truth int64, estimate any) {
	if fraction, isReal := bound.(float64); isReal {
		j.require(fraction <= float64(truth)/j.perUnit()*(1+1e-9), "the bound %v is above %d", bound, truth)
	} else {
		j.require(bound == nil || j.units(bound) <= truth, "the bound %v is above %d", bound, truth)
	}
	j.require(!j.promise.IsExact() || estimate == nil || bound == estimate, "the exact value %v has the bound %v", estimate, bound)
}

// walk requires that a path visits listed nodes only, which a path of that length can join.
func (j *viaJudge) walk(path []any, source, target any, length int64) {
	j.require(path[0] == source && path[len(path)-1] == target, "%v does not lead from %v to %v", path, source, target)
	for i := 1; i < len(path); i++ {
		length -= j.distances[j.node(path[i-1])][j.node(path[i])]
		j.require(length >= 0, "%v is too long", path)
	}
}

func (j *viaJudge) result(kind config.Kind, rows typedRows) {
	switch kind {
	case config.APSP:
		j.allPairs(j.distances, rows, 2)
	case config.Pairs:
		j.pairs(rows)
	case config.Cycles:
		j.require(len(rows) == j.listed, "%d rows", len(rows))
		for _, row := range rows {
			j.cycle(reference.ShortestCycleByRemoval(j.g, j.node(row[0])), row[1:])
		}
	case config.Girth:
		shortest := graph.Infinity[int64]()
		for node := range int32(j.listed) {
			shortest = min(shortest, reference.ShortestCycleByRemoval(j.g, node))
		}
		j.cycle(shortest, rows[0])
	case config.Rings:
		j.rings(rows)
	case config.Capacity:
		j.steps(rows)
	case config.Nearest:
		j.nearest(rows)
	case config.Reach:
		j.reach(rows)
	default:
		j.t.Fatalf("the test does not know the job %s", kind)
	}
}

// allPairs takes each pair's least value in a column.
func (j *viaJudge) allPairs(truths [][]int64, rows typedRows, column int) {
	least := slices.Repeat([]int64{graph.Infinity[int64]()}, j.listed*j.listed)
	for _, row := range rows {
		cell := &least[int(j.node(row[0]))*j.listed+int(j.node(row[1]))]
		*cell = min(*cell, j.units(row[column]))
	}
	for cell, estimate := range least {
		if source, target := cell/j.listed, cell%j.listed; source != target {
			j.value([]int{source, target}, truths[source][target], estimate)
		}
	}
}

func (j *viaJudge) pairs(rows typedRows) {
	known := slices.DeleteFunc(slices.Clone(rows), func(row []any) bool { return row[4] == "unknown_node" })
	j.require(len(known) == j.listed*j.listed && len(rows)-len(known) == 2*j.listed+1, "%d of %d rows have known nodes", len(known), len(rows))
	j.allPairs(j.distances, known, 2)
	for _, row := range known {
		j.bound(row[3], j.distances[j.node(row[0])][j.node(row[1])], row[2])
		if len(row) > 5 && row[2] != nil {
			j.walk(row[5].([]any), row[0], row[1], j.units(row[2]))
		}
	}
}

// cycle takes the columns length, lower_bound and cycle.
func (j *viaJudge) cycle(truth int64, row []any) {
	if j.value(row, truth, j.units(row[0])); row[0] != nil {
		j.bound(row[1], truth, row[0])
		cycle := row[2].([]any)
		j.walk(append(cycle, cycle[0]), cycle[0], cycle[0], j.units(row[0]))
	}
}

// rings requires each node's shortest cycle to be as long as the shortest ring that it is in.
func (j *viaJudge) rings(rows typedRows) {
	least := slices.Repeat([]int64{graph.Infinity[int64]()}, j.listed)
	for _, row := range rows {
		ring, length := row[2].([]any), j.units(row[1])
		j.walk(append(ring, ring[0]), ring[0], ring[0], length)
		for _, member := range ring {
			least[j.node(member)] = min(least[j.node(member)], length)
		}
	}
	for node, length := range least {
		j.value(node, reference.ShortestCycleByRemoval(j.g, int32(node)), length)
	}
}

func (j *viaJudge) steps(rows typedRows) {
	for _, load := range []float64{1, 2.5, math.Inf(1)} {
		allowed := slices.DeleteFunc(slices.Clone(rows), func(row []any) bool { return row[2].(float64) < load })
		j.allPairs(reference.AllDistances(reference.AtLimit(j.Edges, j.capacities, load)), allowed, 3)
	}
	for _, row := range rows {
		j.walk(row[4].([]any), row[0], row[1], j.units(row[3]))
	}
}

func (j *viaJudge) nearest(rows typedRows) {
	for source := range int32(j.listed) {
		for i, target := range reference.Nearest(j.distances[source], source, j.targets(), viaRanks, j.limit) {
			j.require(len(rows) > 0, "%d lacks the rank %d", source, i+1)
			row, truth := rows[0], j.distances[source][target]
			j.require(j.node(row[0]) == source && row[1] == int64(i+1) && j.node(row[2]) == target && j.units(row[3]) == truth,
				"%v should lead from %d to %d in %d units", row, source, target, truth)
			j.walk(row[4].([]any), row[0], row[2], truth)
			rows = rows[1:]
		}
	}
	j.require(len(rows) == 0, "%v are too many", rows)
}

func (j *viaJudge) reach(rows typedRows) {
	j.require(len(rows) == j.listed, "%d rows", len(rows))
	for _, row := range rows {
		var reached, total, farthest int64
		source := j.node(row[0])
		for target, distance := range j.distances[source][:j.listed] {
			if int32(target) != source && distance <= j.limit && distance < graph.Infinity[int64]() {
				reached, total, farthest = reached+1, total+distance, max(farthest, distance)
			}
		}
		j.require(row[1] == reached && j.units(row[2]) == total && j.units(row[3]) == farthest, "%v should have %d, %d and %d", row, reached, total, farthest)
	}
}

// totals compares the summary's count and sum, where it has them, with the rows.
func (j *viaJudge) totals(kind config.Kind, rows typedRows, count *int64, sum *json.Number) {
	column := map[config.Kind]int{config.APSP: 2, config.Pairs: 2, config.Cycles: 1, config.Girth: 0, config.Rings: 1, config.Capacity: 3, config.Nearest: 3, config.Reach: 3}[kind]
	var want int64
	for _, row := range rows {
		if row[column] != nil {
			want += j.units(row[column])
		}
	}
	j.require(count == nil && j.readerAdds || int(*count) == len(rows), "the summary does not count the %d rows", len(rows))
	if want > 0 && !j.readerAdds {
		got, err := sum.Float64()
		j.require(err == nil && j.units(got) == want, "the sum is %v, and that of the rows %d units", got, want)
	}
}
