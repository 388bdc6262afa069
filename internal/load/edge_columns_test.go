package load_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

// formatColumns writes each edge's ends, key, values to add up and time.
func formatColumns(e *load.Edges) string {
	var spelled []string
	for i, tail := range e.Tails {
		edge := fmt.Sprint(tail, ">", e.Heads[i])
		if e.EdgeKeys != nil {
			edge += fmt.Sprintf(" %#v", e.EdgeKeys.Value(e.KeyOf[i]))
		}
		for _, sum := range e.Sums {
			if sum.Reals != nil {
				edge += fmt.Sprintf(" %s=%.2f", sum.Name, sum.Reals[i])
			} else {
				edge += fmt.Sprintf(" %s=%d", sum.Name, sum.Ints[i])
			}
		}
		if e.Times != nil {
			edge += " @" + e.Times.Text(e.Times.Ticks[i])
		}
		spelled = append(spelled, edge)
	}
	return strings.Join(spelled, ", ")
}

func TestFurtherColumnsFollowTheirRows(t *testing.T) {
	all := load.Options{EdgeKey: "id", Sums: []string{"km"}, Time: "at"}
	with := func(change func(*load.Options)) load.Options {
		opts := all
		change(&opts)
		return opts
	}
	sums := func(columns ...string) load.Options { return load.Options{Sums: columns} }
	for _, c := range []edgeCase{
		{
			"both ways and against the row", untypedRows("source|target|id|km|at|oneway", "0|1|9|2|5|no", "1|2|7|-3|6|-1"),
			with(func(o *load.Options) { o.OneWay = "oneway" }), "0>1 9 sum_km=2 @5, 1>0 9 sum_km=2 @5, 2>1 7 sum_km=-3 @6",
		},
		{
			"a closed direction", untypedRows("source|target|id|km|at|w|r", "0|1|9|2|5|-1|4", "1|2||x||-1|-1"),
			with(func(o *load.Options) { o.Weight, o.ReverseWeight, o.Directed = "w", "r", true }), "1>0 9 sum_km=2 @5",
		},
		{
			"via nodes", untypedRows("source|film|id|km|at", "0|0|b|1.5|1", "1|0|a|2|2"),
			with(func(o *load.Options) { o.Source, o.Via = "source", "film" }), `0>2 "b" sum_km=1.50 @1, 1>2 "a" sum_km=2.00 @2`,
		},
		{
			"skipped rows", untypedRows("source|target|id|km|at", "0|1||1|1", "0|1|5|x|2024-01-01", "0|1|z|1|", "NA|1|8|1|1", "0|1|6|4|3"),
			with(func(o *load.Options) { o.SkipBadRows = true }), "0>1 6 sum_km=4 @3",
		},
		{"a row that is put off", untypedRows("source|target|id|km|at", "NA|ZA|1|2|3", "ZA|NA|4|5|6"), all, "0>1 1 sum_km=2 @3, 1>0 4 sum_km=5 @6"},
		{"no key", untypedRows("source|target|id", "0|1|NULL"), load.Options{EdgeKey: "id"}, `!row 1: column "id" is "NULL", and every edge needs its key`},
		{"empty adds nothing", untypedRows("source|target|Toll (EUR)", "0|1|", "1|2|NA", "2|3|1,5"), sums("3"), "0>1 sum_toll_eur=0.00, 1>2 sum_toll_eur=0.00, 2>3 sum_toll_eur=1.50"},
		{"always empty", untypedRows("source|target|toll", "0|1|"), sums("toll"), "!is empty in every row"},
		{"infinite", untypedRows("source|target|toll", "0|1|inf"), sums("toll"), "!must be a finite number or empty"},
		{"one name twice", untypedRows("source|target|a b|a_b", "0|1|1|1"), sums("3", "4"), "!both be stored as sum_a_b"},
		{"no such column", untypedRows("source|target|km", "0|1|1"), sums("km", "toll"), `!no column "toll" (--sum)`},
	} {
		t.Run(c.name, func(t *testing.T) {
			edges, err := load.Read(t.Context(), c.edges.list(), nil, c.opts)
			check(t, c.want, err, func() string { return formatColumns(edges) })
		})
	}
}

func readTimes(t tester, cells ...any) (*load.Edges, error) {
	var list [][]any
	for _, cell := range cells {
		list = append(list, []any{1, 2, cell})
	}
	return load.Read(t.Context(), typedRows(anyInt, anyInt, list...).list(), nil, load.Options{Time: "w"})
}

func TestTimesKeepEveryDigit(t *testing.T) {
	for _, c := range []struct {
		cells []any
		want  string
	}{
		{[]any{"2024-02-29", "2024-03-01 10:00", "1969-12-31T23:59:59.25"}, "2024-02-29T00:00:00 2024-03-01T10:00:00 1969-12-31T23:59:59.25"},
		{[]any{"2024-03-31 02:30:00.123456789+02", "2024-03-31T00:00-0530"}, "2024-03-31T00:30:00.123456789Z 2024-03-31T05:30:00Z"},
		{[]any{"2024-01-01T12:00:00+01:00[Europe/Berlin]", "2024-01-01 12:00:00 UTC"}, "2024-01-01T11:00:00Z 2024-01-01T12:00:00Z"},
		{[]any{"0001-01-01", "9999-12-31 23:59:59.9999999"}, "0001-01-01T00:00:00 9999-12-31T23:59:59.9999999"},
		{[]any{1289241911.72836, "-0.05", 7, "1e3"}, "1289241911.72836 -0.05 7 1000"},
		{[]any{math.MaxInt64, math.MaxInt64 - 1}, "9223372036854775807 9223372036854775806"},
		{[]any{0.12345678901234566, 999999.5}, "0.123456789012 999999.5"},
		{[]any{0.12345678901234566, 0.12345678901234568, 999999.5}, "!need more than 18 digits"},
		{[]any{0.5, math.MaxInt64}, "!need more than 18 digits"},
		{[]any{"9999-01-01", "2024-01-01 00:00:00.000000001"}, "!need more than 18 digits"},
		{[]any{5, "2024-01-01"}, "!a number in row 1…a time without a zone in row 2"},
		{[]any{"2024-01-01T10:00Z", "2024-01-01T10:00"}, "!without a zone in row 2…with a zone in row 1"},
		{[]any{"2023-02-29"}, "!like 2024-03-31"},
		{[]any{"03/04/2024"}, "!like 2024-03-31"},
		{[]any{math.Inf(1)}, "!like 2024-03-31"},
		{[]any{nil}, "!every edge needs its time"},
	} {
		edges, err := readTimes(t, c.cells...)
		check(t, c.want, err, func() string {
			var spelled []string
			for _, tick := range edges.Times.Ticks {
				spelled = append(spelled, edges.Times.Text(tick))
			}
			return strings.Join(spelled, " ")
		})
	}
}

func TestClockTimesAgreeWithPackageTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		moment := time.Unix(0, rapid.Int64Range(-4e18, 4e18).Draw(t, "nanoseconds")).In(time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "zone")))
		layout := rapid.SampledFrom([]string{time.RFC3339Nano, "2006-01-02 15:04:05.000000000 -0700", storage.LocalTimeLayout + "-07:00:00"}).Draw(t, "layout")
		edges, err := readTimes(t, moment.Format(layout))
		if err != nil {
			t.Fatal(err)
		}
		if times := edges.Times; !times.Clock || !times.Zoned || !times.Time(times.Ticks[0]).Equal(moment) {
			t.Fatalf("%s was read as %+v", moment.Format(layout), times)
		}
	})
}

func TestASpanIsExact(t *testing.T) {
	for _, c := range []struct {
		decimals int
		length   float64
		want     int64
	}{{2, 0.29, 29}, {0, 1.9, 1}, {9, 604800, 604800e9}, {9, 1e12, math.MaxInt64}, {0, math.Inf(1), math.MaxInt64}} {
		if got := (&load.Times{Decimals: c.decimals}).Span(c.length); got != c.want {
			t.Errorf("%v at %d places is %d ticks; want %d", c.length, c.decimals, got, c.want)
		}
	}
}
