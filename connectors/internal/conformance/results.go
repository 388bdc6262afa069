package conformance

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

func testRoundTrip(s suite) {
	x := s.newTrial(IntKeys(6))
	for _, kind := range slices.Sorted(maps.Keys(Samples(x.keys))) {
		x.each(kind, func(x trial) { x.roundTrip(x.sample(freshName(), kind)) })
	}
	x.each("unknown_node", func(x trial) {
		withStranger := &storage.Keys{Type: x.keys.Type, Ints: append(slices.Clone(x.keys.Ints), 999)}
		sample := x.named(freshName(), rowsSample(withStranger, "pairs", Shapes()["pairs"].Keep("path", false),
			[]any{0, 1, 1.0, 1.0, "ok"}, []any{0, 6, nil, nil, "unknown_node"}))
		x.publish(sample)
		x.expectWhole(sample)
	})
}

func testKeys(s suite) {
	for name, keys := range HardKeys() {
		s.run(name, func(s suite) {
			x := s.newTrial(keys)
			for _, kind := range []string{"pairs_paths", "node_lists", "cycles_paths", "packed_1", "labels_directed"} {
				x.each(kind, func(x trial) { x.roundTrip(x.sample(freshName(), kind)) })
			}
		})
	}
}

// roundTrip publishes a sample, and reads it back in every way.
func (x trial) roundTrip(sample Sample) {
	name := sample.Result.Name
	x.expectOffer(sample.Result)
	receipt, _ := x.publish(sample)

	var columns []string
	for _, column := range sample.Result.Columns {
		columns = append(columns, column.Name)
	}
	first := x.lookUp(storage.Lookup{Name: name, Limit: 2})
	if !slices.Equal(first.Names, columns) || len(first.Rows) != min(2, len(sample.Rows)) {
		x.Errorf("with a limit of 2, got the columns %q and %d rows; want %q", first.Names, len(first.Rows), columns)
	}
	x.expectWhole(sample)
	for _, nodes := range [][]int32{{0}, {1}, {3}, {0, 1}, {1, 1}, {2, 0}, {3, 4}, {4, 5}} {
		if len(nodes) <= sample.Result.NodeColumns() {
			x.expectNodes(sample, nodes...)
		}
	}
	if sample.Result.NodeColumns() > 0 {
		x.expect(storage.Lookup{Name: name, Keys: []string{"no' OR 1=1 --"}}, nil)
		x.expect(storage.Lookup{Name: name, Keys: []string{"123456789012"}}, nil)
	}

	if rows, err := x.site.RunQuery(x.T, receipt.Query); err != nil || rows == 0 {
		x.Errorf("the query to paste gave %d rows and the error %v:\n%s", rows, err, receipt.Query)
	}
	if strings.ContainsFunc(receipt.Query, func(r rune) bool { return unicode.IsControl(r) && r != '\n' }) {
		x.Errorf("the query to paste is not safe to print: %q", receipt.Query)
	}
	if !strings.Contains(receipt.Where, name) || receipt.MissingNodes != 0 || receipt.Bytes <= 0 {
		x.Errorf("wrong receipt for %q: %+v", name, receipt)
	}
}

func (x trial) expectOffer(result storage.Result) {
	x.Helper()
	layout := result.Layout
	result.Layout, result.Components = "", nil
	offers, err := x.store.Layouts(x.Context(), result)
	must(x.T, err)
	if !slices.ContainsFunc(offers, func(o storage.LayoutCost) bool { return o.Layout == layout && o.SecondsPerItem > 0 }) {
		x.Errorf("no price for the layout %q in %+v", layout, offers)
	}
}

// expectNodes looks up the rows that start with the given nodes.
func (x trial) expectNodes(sample Sample, nodes ...int32) {
	x.Helper()
	lookup, want := storage.Lookup{Name: sample.Result.Name}, slices.Clone(sample.Rows)
	for i, node := range nodes {
		lookup.Keys = append(lookup.Keys, x.keys.Text(node))
		want = slices.DeleteFunc(want, func(row []any) bool { return row[i] != x.keys.Value(node) })
	}
	x.expect(lookup, want)
}

func testEmpty(s suite) {
	x := s.newTrial(IntKeys(6))
	for _, kind := range []string{"apsp_rows", "packed_1", "labels", "pairs_paths", "cycles", "capacity"} {
		x.each(kind, func(x trial) {
			name := freshName()
			x.publish(x.sample(name, kind))
			empty := Sample{Result: x.sample(name, kind).Result}
			empty.Result.Keys = IntKeys(0)
			if empty.Result.Components != nil {
				empty.Result.Components = []int32{0}
			}
			receipt, _ := x.publish(empty)
			x.expectWhole(empty)
			if _, err := x.site.RunQuery(x.T, receipt.Query); err != nil {
				x.Errorf("%s: %v", receipt.Query, err)
			}
		})
	}
}

// testLargeComponent has rows of several chunks, some of them with no distance.
func testLargeComponent(s suite) {
	x := s.newTrial(IntKeys(1005))
	sample := x.named(freshName(), Matrices(x.keys, []int32{0, 3, 1003, 1005}, intColumn("distance"),
		func(source int32) int { return 1 + int(source)/500%2 },
		func(source, target int32) uint64 {
			if source%100 > 4 || source == 504 && target < 990 {
				return noDistance
			}
			return uint64(source+3*target) % 255
		}))
	x.publish(sample)
	for _, nodes := range [][]int32{{2}, {3}, {50}, {504}, {1002}, {1004}, {3, 978}, {3, 979}, {1002, 3}, {2, 3}, {1002, 1003}} {
		x.expectNodes(sample, nodes...)
	}
}

func testManyRows(s suite) {
	const nodes = 60
	x := s.newTrial(IntKeys(nodes))
	var rows [][]any
	for source := range nodes {
		for target := range nodes {
			if source != target {
				rows = append(rows, []any{source, target, int64(source*nodes + target)})
			}
		}
	}
	sample := x.named(freshName(), boundedRows(x.keys, rows...))
	x.publish(sample)
	x.expectWhole(sample)
}

func testAt(s suite) {
	x := s.newTrial(IntKeys(6))
	loads, legs := x.sample(freshName(), "capacity"), x.sample(freshName(), "capacity_legs_path")
	x.publish(loads)
	x.publish(legs)
	pair := []string{x.keys.Text(0), x.keys.Text(1)}
	for _, c := range []struct {
		sample Sample
		keys   []string
		at     float64
		rows   []int
	}{
		{loads, pair, -3, []int{0}},
		{loads, pair, -2.5, []int{0}},
		{loads, pair, 10, []int{1}},
		{loads, pair, 10.5, []int{2}},
		{loads, pair, 41, nil},
		{loads, pair[:1], 5, []int{1, 3}},
		{loads, nil, 0, []int{1, 3, 4}},
		{legs, pair, 2.9, nil},
		{legs, pair, 3.9, []int{0}},
		{legs, pair, 4, []int{1}},
		{legs, pair[:1], 1e30, []int{2, 3}},
	} {
		x.each(fmt.Sprintf("%s_%d_keys_%g", c.sample.Result.Columns[2].Name, len(c.keys), c.at), func(x trial) {
			var want [][]any
			for _, row := range c.rows {
				want = append(want, c.sample.Rows[row])
			}
			x.expect(storage.Lookup{Name: c.sample.Result.Name, Keys: c.keys, At: &c.at}, want)
		})
	}
}

func testBadLookups(s suite) {
	x := s.newTrial(IntKeys(6))
	name := freshName()
	x.publish(x.sample(name, "cycles"))
	x.expectAbsent(freshName())
	at, unknownJob := Lookup(name), Lookup(name)
	at.At, unknownJob.Shapes = new(1.0), nil
	for _, lookup := range []storage.Lookup{Lookup(name, "10", "20"), at, unknownJob} {
		x.expectError(x.store.Query(x.Context(), lookup, &Answer{}), fault.ErrInput)
	}
}

func testNames(s suite) {
	x := s.newTrial(IntKeys(6))
	x.each("syntax", func(x trial) {
		for _, kind := range []string{"packed_1", "pairs", "cycles"} {
			x.roundTrip(x.sample(freshName()+" It's \"A\"; `b` 距離 %s$1?", kind))
		}
	})
	// Names of 63 bytes that differ in the last share no staging object.
	x.each("long", func(x trial) {
		stem := (freshName() + strings.Repeat("x", 62))[:62]
		for _, kinds := range [][2]string{{"packed_1", "labels"}, {"capacity", "cycles"}} {
			a, b := x.sample(stem+kinds[0][:1], kinds[0]), x.sample(stem+"_", kinds[1])
			for _, sample := range []Sample{a, b, a} {
				x.publish(sample)
			}
			x.expectWhole(a)
			x.expectWhole(b)
			must(x.T, x.store.Drop(x.Context(), b.Result.Name))
			x.expectWhole(a)
		}
	})
}
