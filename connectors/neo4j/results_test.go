package neo4j_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// near makes a bounded all-pairs result from rows of source, target and distance, by node number.
func near(keys *storage.Keys, rows ...[3]int) conformance.Sample {
	s := sample("near", "apsp_rows")
	s.Result.Keys, s.Rows = keys, nil
	vectors := make([]storage.Vector, 3)
	for _, r := range rows {
		source, target := int32(r[0]), int32(r[1])
		vectors[0].Nodes, vectors[1].Nodes = append(vectors[0].Nodes, source), append(vectors[1].Nodes, target)
		vectors[2].Ints = append(vectors[2].Ints, int64(r[2]))
		s.Rows = append(s.Rows, row(keys.Value(source), keys.Value(target), r[2]))
	}
	s.Batches = []storage.Batch{&storage.Rows{Count: len(rows), Vectors: vectors}}
	return s
}

// kinds names a sample of each stored shape.
var kinds = map[string]string{
	"ring": "cycles_paths", "girth": "girth", "trips": "pairs_paths", "near": "apsp_rows",
	"loads": "capacity", "hops": "packed_1", "hubs": "labels_directed",
}

func TestPastedQueriesReturnRowsOfTheResult(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	store := s.store("")
	for name, kind := range kinds {
		want := sample(name, kind)
		query := s.publish(store, want).Query
		rows := s.Rows(query)
		for _, got := range rows {
			if !slices.ContainsFunc(want.Rows, func(row []any) bool { return conformance.Diff([][]any{row[:3]}, [][]any{got[:3]}) == "" }) {
				t.Errorf("%s gives %v, which is not in the result", query, got)
			}
		}
		if len(rows) == 0 {
			t.Errorf("%s gives nothing", query)
		}
	}
}

func TestRerunsAndDropLeaveNoTrace(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	s.Rows("MATCH (a:Stop {code: 10}), (b:Stop {code: 20}) CREATE (a)-[:ROAD]->(b)")
	store, before := s.store(""), s.dump()
	for name, kind := range kinds {
		s.publish(store, sample(name, kind))
	}
	const added = "MATCH ()-[r]->() RETURN elementId(r) AS id UNION ALL MATCH (u:GraphdistUnanswered) RETURN elementId(u) AS id"
	published := s.Rows(added)
	for name, kind := range kinds {
		s.publish(store, sample(name, kind))
	}
	s.expect(added, published...)

	s.publish(store, sample("ring", "pairs"))
	s.publish(store, sample("trips", "labels"))
	for name := range kinds {
		must(t, store.Drop(t.Context(), name))
	}
	expectRows(t, before, s.dump())
}

func TestRerunTouchesOnlyWhatChanged(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	store := s.store("")
	s.publish(store, near(sixStops, [3]int{0, 1, 1}, [3]int{0, 2, 2}, [3]int{4, 5, 3}))
	s.publish(store, sample("hops", "packed_1"))
	s.publish(store, sample("ring", "cycles_paths"))

	// A write to a node or relationship that is locked would wait for ever.
	locker := s.Hold("MATCH (n:Stop) SET n.locked = true")
	s.publish(store, sample("hops", "packed_1"))
	s.publish(store, sample("ring", "cycles_paths"))
	must(t, locker.Rollback(t.Context()))
	locker = s.Hold("MATCH (:Stop {code: 60})-[r:near]->(:Stop {code: 50}) SET r.locked = true")
	next := near(sixStops, [3]int{0, 1, 1}, [3]int{0, 2, 7}, [3]int{3, 4, 4})
	s.publish(store, next)
	must(t, locker.Rollback(t.Context()))
	s.expectResult(store, next)
}

func TestApproximateRelationshipsHaveLowerBounds(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	result := near(sixStops, [3]int{0, 1, 1}, [3]int{0, 2, 8}, [3]int{0, 3, 9})
	result.Result.Stretch, result.Result.Additive = 3, 2
	s.publish(s.store(""), result)
	s.expect("MATCH ()-[r:near]->() RETURN r.distance, r.lower_bound", row(1, 0), row(8, 2), row(9, 3))
}

func TestRowsAreBytesWhereTheyFit(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	distance := storage.Column{Name: "distance", Type: storage.IntColumn}
	s.publish(s.store(""), onStops("hops", conformance.Matrices(sixStops, []int32{0, 2, 4, 6}, distance,
		func(source int32) int { return 1 + int(source)/4 },
		func(source, _ int32) uint64 { return 127 + uint64(source%2) })))
	s.expect("MATCH (n:Stop) WHERE n.code IN [60, 50, 20] RETURN n.code, n.hops",
		row(60, []byte{0, 127}), row(50, row(128, 0)), row(20, []byte{0, 127}))
}

func TestBytesCountTheWholeResultsValues(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	store := s.store("")
	packed := func(distance uint64) conformance.Sample {
		return onStops("hops", conformance.Matrices(sixStops, []int32{0, 6}, storage.Column{Name: "distance", Type: storage.IntColumn},
			func(int32) int { return 1 }, func(_, _ int32) uint64 { return distance }))
	}
	for _, c := range []struct {
		small, large conformance.Sample
		growth       int64
	}{
		{near(sixStops, [3]int{0, 1, 1}), chain(1), 4 * (8 + 8)}, // more links, each with a distance and a bound
		{packed(1), packed(200), 6 * 6 * (8 - 1)},                // integers in place of bytes
	} {
		small, large, again := s.publish(store, c.small).Bytes, s.publish(store, c.large).Bytes, s.publish(store, c.large).Bytes
		if large-small != c.growth || again != large {
			t.Errorf("%s went from %d to %d and %d bytes; want it to grow by %d, and stay", c.small.Result.Name, small, large, again, c.growth)
		}
	}
}

func TestNothingForeignIsReplaced(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	s.Rows("MATCH (a:Stop {code: 10}), (b:Stop {code: 20}) SET a.ring_cycle = 'mine', b.hops_index = 3 CREATE (a)-[:trips {distance: 9}]->(b)")
	store := s.store("")
	s.publish(store, sample("hubs", "labels"))
	before := s.dump()
	for phrase, result := range map[string]conformance.Sample{
		"a property ring_cycle that graphdist did not create": sample("ring", "cycles_paths"),
		"a property hops_index that graphdist did not create": sample("hops", "packed_1"),
		"a property code that graphdist did not create":       sample("code", "cycles"),
		":trips relationships that graphdist did not create":  sample("trips", "pairs"),
		"would share a property":                              sample("hubs_hubs", "cycles"),
	} {
		_, err := store.Layouts(t.Context(), result.Result)
		expectError(t, err, fault.ErrInput, phrase, "--name")
		_, _, err = conformance.Publish(t.Context(), store, result)
		expectError(t, err, fault.ErrInput, phrase)
	}
	expectRows(t, before, s.dump())
}

func TestLaterRelationshipsOfOthersStay(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	store := s.store("")
	s.publish(store, near(sixStops, [3]int{0, 1, 1}))
	s.Rows("MATCH (a:Stop {code: 60}), (b:Stop {code: 50}) CREATE (a)-[:near {distance: 99}]->(b)")
	next := near(sixStops, [3]int{0, 1, 2})
	expectNote(t, s.publish(store, next), "1 :near relationships that graphdist did not create")
	s.expectResult(store, next)
	must(t, store.Drop(t.Context(), "near"))
	s.expect("MATCH ()-[r]->() RETURN r.distance", row(99))
}

func TestResultMovesWithItsLabel(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops)
	s.Rows("MATCH (n:Stop) CREATE (:Shop {code: n.code}), (:Depot {code: n.code, ring: 'mine'})")
	store, moved := s.store(""), sample("ring", "cycles")
	s.publish(store, moved)
	moved.Result.NodeLabel = "Depot"
	_, _, err := conformance.Publish(t.Context(), store, moved)
	expectError(t, err, fault.ErrInput, "did not create")
	moved.Result.NodeLabel = "Shop"
	s.publish(store, moved)
	s.expectResult(store, moved)
	s.expect("MATCH (n) WHERE n.ring IS NOT NULL RETURN DISTINCT labels(n)[0], n.ring = 'mine'", row("Shop", false), row("Depot", true))
}

func expectNote(t *testing.T, receipt storage.Receipt, phrase string) {
	t.Helper()
	if !strings.Contains(strings.Join(receipt.Notes, " "), phrase) {
		t.Errorf("the notes %q lack %q", receipt.Notes, phrase)
	}
}
