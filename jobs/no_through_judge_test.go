package jobs_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/jobs"
)

// zoneJudge compares a whole result with the Floyd–Warshall algorithm, in which no zone
// ever serves as the middle of a path.
type zoneJudge struct {
	zoneCase
	t         *testing.T
	summary   *jobs.Summary
	distances [][]int
}

func judgeZones(t *testing.T, c zoneCase, summary *jobs.Summary) *zoneJudge {
	t.Helper()
	return &zoneJudge{c, t, summary, c.distancesUnder(0)}
}

func (c zoneCase) distancesUnder(load int) [][]int {
	d := make([][]int, c.nodes)
	for node := range d {
		d[node] = slices.Repeat([]int{far}, c.nodes)
		d[node][node] = 0
	}
	for _, e := range c.edges {
		if e.tonnes < load {
			continue
		}
		if d[e.tail][e.head] = min(d[e.tail][e.head], e.length); !c.directed {
			d[e.head][e.tail] = d[e.tail][e.head]
		}
	}
	for middle := range d {
		for from := 0; from < c.nodes && !slices.Contains(c.zones, middle); from++ {
			for to := range d {
				d[from][to] = min(d[from][to], d[from][middle]+d[middle][to])
			}
		}
	}
	return d
}

func (c zoneCase) orAll(nodes []int) []int {
	if nodes != nil {
		return nodes
	}
	for node := range c.listed {
		nodes = append(nodes, node)
	}
	return nodes
}

// asked returns each pair of the job once.
func (c zoneCase) asked() map[[2]int]bool {
	pairs := map[[2]int]bool{}
	for _, pair := range c.pairs {
		pairs[pair] = true
	}
	for _, source := range c.orAll(c.sources) {
		for _, target := range c.orAll(c.targets) {
			if c.pairs == nil {
				pairs[[2]int{source, target}] = true
			}
		}
	}
	return pairs
}

func (j *zoneJudge) require(holds bool, format string, args ...any) {
	j.t.Helper()
	if !holds {
		j.t.Fatalf("%s\nby %s in %+v", fmt.Sprintf(format, args...), j.summary.Method, j.zoneCase)
	}
}

func realOf(value any) float64 {
	if whole, isWhole := value.(int64); isWhole {
		return float64(whole)
	}
	return value.(float64)
}

func intOf(value any) int { return int(realOf(value)) }

// length takes null as far.
func (j *zoneJudge) length(value any) int {
	if value == nil {
		return far
	}
	return int(math.Round(realOf(value) / j.inUnits(1)))
}

func (j *zoneJudge) result(kind config.Kind, rows typedRows) {
	j.require(j.summary.NoThroughNodes == int64(len(j.zones)) && j.summary.UnknownNodes == 1, "the summary has %+v", j.summary)
	j.require(j.summary.Rows == nil || int(*j.summary.Rows) == len(rows), "the summary does not count the %d rows", len(rows))
	switch kind {
	case config.APSP:
		j.allPairs(rows)
	case config.Pairs:
		j.listedPairs(rows)
	case config.Nearest:
		j.nearest(rows)
	case config.Reach:
		j.reach(rows)
	default:
		j.steps(rows)
	}
}

// least holds the least value of each pair that is asked to the promise, and returns those values.
func (j *zoneJudge) least(truths [][]int, rows typedRows, column int, withOwn bool) map[[2]int]int {
	asked, found := j.asked(), map[[2]int]int{}
	for _, row := range rows {
		pair := [2]int{intOf(row[0]), intOf(row[1])}
		j.require(asked[pair] && (withOwn || pair[0] != pair[1]), "%v was not asked", row)
		if known, seen := found[pair]; row[column] != nil && (!seen || j.length(row[column]) < known) {
			found[pair] = j.length(row[column])
		}
	}
	most := func(truth int) float64 {
		return j.summary.Stretch*float64(truth) + j.summary.Additive/j.inUnits(1) + 1e-6
	}
	for pair := range asked {
		truth := truths[pair[0]][pair[1]]
		if value, has := found[pair]; has {
			j.require(truth <= value && float64(value) <= most(min(truth, j.limit)) && (pair[0] != pair[1] || value == 0), "%v has %d, and the truth is %d", pair, value, truth)
		} else {
			j.require(truth == far || truth > j.limit || !withOwn && pair[0] == pair[1], "%v has no value, and the truth is %d", pair, truth)
		}
	}
	return found
}

func (j *zoneJudge) allPairs(rows typedRows) {
	found, sum := j.least(j.distances, rows, 2, j.sources != nil), 0
	j.require(len(found) == len(rows), "a pair comes twice")
	for pair, value := range found {
		sum += value
		j.require(j.directed || j.sources != nil || found[[2]int{pair[1], pair[0]}] == value, "%v differs on the way back", pair)
	}
	if j.summary.Layout != "labels" && sum > 0 {
		got, err := j.summary.Sum.Float64()
		j.require(err == nil && j.length(got) == sum, "the summary's sum is %v, and that of the rows %d", got, sum)
	}
}

func (j *zoneJudge) listedPairs(rows typedRows) {
	j.least(j.distances, rows, 2, true)
	j.require(len(rows) == len(j.asked()), "%d rows", len(rows))
	for _, row := range rows {
		source, target, status := intOf(row[0]), intOf(row[1]), "ok"
		if truth := j.distances[source][target]; truth == far {
			status = "unreachable"
		} else if j.require(realOf(row[3]) <= j.inUnits(truth)+1e-9, "%v has too high a bound", row); row[2] == nil {
			status = "too_far"
		}
		if j.require(row[4] == status, "%v should be %s", row, status); status == "ok" {
			j.route(source, target, j.length(row[2]), row[5:])
		}
	}
}

// route takes the columns path, edges and sum_toll, if the job has them.
func (j *zoneJudge) route(source, target, length int, row []any) {
	if !j.paths {
		return
	}
	path, left := row[0].([]any), length
	j.require(intOf(path[0]) == source && intOf(path[len(path)-1]) == target && (source != target || len(path) == 1), "%v does not lead from %d to %d", path, source, target)
	for i := 1; i < len(path); i++ {
		left -= j.distances[intOf(path[i-1])][intOf(path[i])]
		j.require(left >= 0 && (i == 1 || !slices.Contains(j.zones, intOf(path[i-1]))), "%v is too long, or crosses a zone", path)
	}
	if !config.Kind(j.summary.Job).Takes("sum") {
		return
	}
	at, toll, visited := source, 0, []any{int64(source)}
	for _, key := range row[1].([]any) {
		e := j.edges[intOf(key)]
		j.require(e.tail == at || !j.directed && e.head == at, "the edges of %v do not join up", row)
		if at, toll, length = e.tail+e.head-at, toll+e.toll, length-e.length; at < j.listed {
			visited = append(visited, int64(at))
		}
	}
	j.require(slices.Equal(visited, path) && length == 0 && toll == intOf(row[2]), "%v do not describe one route", row)
}

// measured returns the ends of a path between a source and a target.
func (j *zoneJudge) measured(source, target int) (from, to int) {
	if j.inbound {
		return target, source
	}
	return source, target
}

func (j *zoneJudge) between(source, target int) int {
	from, to := j.measured(source, target)
	return j.distances[from][to]
}

func (j *zoneJudge) reached(source int) []int {
	return slices.DeleteFunc(slices.Clone(j.orAll(j.targets)), func(target int) bool {
		return j.between(source, target) > min(j.limit, far-1) || target == source && j.targets == nil
	})
}

func (j *zoneJudge) nearest(rows typedRows) {
	for _, source := range j.sources {
		targets := j.reached(source)
		slices.SortStableFunc(targets, func(a, b int) int {
			return cmp.Or(j.between(source, a)-j.between(source, b), min(a^source, 1)-min(b^source, 1))
		})
		for rank, target := range targets[:min(len(targets), j.count)] {
			want := []int{source, rank + 1, target, j.between(source, target)}
			j.require(len(rows) > 0 && slices.Equal(want, []int{intOf(rows[0][0]), intOf(rows[0][1]), intOf(rows[0][2]), j.length(rows[0][3])}), "%v should start with %v", rows, want)
			from, to := j.measured(source, target)
			j.route(from, to, want[3], rows[0][4:])
			rows = rows[1:]
		}
	}
	j.require(len(rows) == 0, "%v are too many", rows)
}

func (j *zoneJudge) reach(rows typedRows) {
	j.require(len(rows) == len(j.orAll(j.sources)), "%d rows", len(rows))
	for _, row := range rows {
		source, total, farthest, harmonic, within := intOf(row[0]), 0, 0, 0.0, 0
		for _, target := range j.reached(source) {
			distance := j.between(source, target)
			if total, farthest = total+distance, max(farthest, distance); distance > 0 {
				harmonic += 1 / j.inUnits(distance)
			}
			if distance <= j.within() {
				within += 1 + target*min(len(j.targets), 1)
			}
		}
		want := []int{len(j.reached(source)), total, farthest, within}
		j.require(slices.Equal(want, []int{intOf(row[1]), j.length(row[2]), j.length(row[3]), intOf(row[6])}) && math.Abs(realOf(row[5])-harmonic) < 1e-9,
			"%v should have %v and %v", row, want, harmonic)
	}
}

func (j *zoneJudge) steps(rows typedRows) {
	for load := 1; load <= 3; load++ {
		j.least(j.distancesUnder(load), slices.DeleteFunc(slices.Clone(rows), func(row []any) bool { return intOf(row[2]) < load }), 3, false)
	}
	for _, row := range rows {
		j.route(intOf(row[0]), intOf(row[1]), j.length(row[3]), row[4:])
	}
}
