package neo4j_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// addOtherStops adds enough other nodes that seeking the six is cheaper than a scan.
const addOtherStops = "UNWIND range(1001, 1200) AS code CREATE (:Stop {code: code})"

// indexStatement returns the Cypher that a receipt advises.
func indexStatement(t *testing.T, receipt storage.Receipt) string {
	t.Helper()
	expectNote(t, receipt, "have no index on")
	_, statement, _ := strings.Cut(strings.Join(receipt.Notes, " "), "To make one: ")
	return statement
}

func TestNodesAreMatchedWithAndWithoutAnIndex(t *testing.T) {
	s := newFixture(t)
	s.Rows(addOtherStops)
	s.Rows("UNWIND [60, '50', 40.0, 30] AS code CREATE (:Stop {code: code})")
	store := s.store("")
	result := near(sixStops, [3]int{0, 1, 1}, [3]int{2, 3, 2}, [3]int{0, 4, 3}, [3]int{5, 4, 4})
	check := func() storage.Receipt {
		receipt := s.publish(store, result)
		s.expect("MATCH (a)-[r:near]->(b) RETURN a.code, b.code, r.distance", row(60, "50", 1), row(40.0, 30, 2))
		if receipt.MissingNodes != 2 {
			t.Errorf("%d missing nodes; want 2", receipt.MissingNodes)
		}
		must(t, store.Drop(t.Context(), "near"))

		s.Rows("CREATE (:Stop:Twin {code: '60'})")
		_, _, err := conformance.Publish(t.Context(), store, result)
		expectError(t, err, fault.ErrInput, "two :Stop nodes share the key code")
		s.expect("MATCH (n) WHERE (n)--() OR n:GraphdistResult RETURN count(n)", row(0))
		s.Rows("MATCH (n:Twin) DELETE n")
		return receipt
	}

	s.Rows(indexStatement(t, check()))
	s.Rows("CALL db.awaitIndexes()")
	if notes := check().Notes; len(notes) > 0 {
		t.Errorf("with the index, got the notes %q", notes)
	}
}

func TestElementIDsServeAsKeys(t *testing.T) {
	s := newFixture(t)
	keys := new(storage.Keys)
	for _, id := range s.Rows("UNWIND range(1, 6) AS i CREATE (n) RETURN elementId(n)") {
		keys.Texts = append(keys.Texts, id[0].(string))
	}
	s.Rows(addOtherStops)
	store := s.store("")
	for name, kind := range map[string]string{"trips": "pairs_paths", "hops": "packed_1"} {
		result := conformance.Samples(keys)[kind]
		result.Result.Name = name
		_, err := store.Layouts(t.Context(), result.Result)
		must(t, err)
		if receipt := s.publish(store, result); len(s.Rows(receipt.Query)) == 0 || len(receipt.Notes) > 0 {
			t.Errorf("wrong receipt: %+v", receipt)
		}
		s.expectResult(store, result)
	}
}

func TestResultsThatCannotAttachAreRefused(t *testing.T) {
	s := newFixture(t)
	s.Rows(addOtherStops)
	store := s.store("")
	for phrase, change := range map[string]func(*storage.Result){
		"not element ids":     func(r *storage.Result) { r.NodeKey = "" },
		"none of the :Stopp":  func(r *storage.Result) { r.NodeLabel = "Stopp" },
		"its property number": func(r *storage.Result) { r.NodeKey = "number" },
		"--write-column":      func(r *storage.Result) { r.WriteColumn = "stops.ring" },
		"no NUL":              func(r *storage.Result) { r.Name = "a\x00" },
	} {
		result := sample("ring", "cycles").Result
		change(&result)
		_, err := store.Layouts(t.Context(), result)
		expectError(t, err, fault.ErrInput, phrase)
	}
	_, _, err := conformance.Publish(t.Context(), store, sample("ring", "cycles"))
	expectError(t, err, fault.ErrInput, "none of the :Stop nodes")
}

func TestResultChangedByOthersLosesItsFingerprint(t *testing.T) {
	s := newFixture(t)
	s.addNodes(sixStops.Select([]int32{0, 1, 2, 3, 4}))
	store := s.store("")
	fingerprint := func(name string) string {
		lock, err := store.Lock(t.Context(), name)
		must(t, err)
		run, err := lock.Current(t.Context())
		must(t, errors.Join(err, lock.Release()))
		return run.Fingerprint
	}
	for _, c := range []struct{ name, kind, change string }{
		{"ring", "cycles", "CREATE (:Stop {code: 10})"},
		{"trips", "pairs", "MATCH ()-[r]->() WITH r LIMIT 1 DELETE r"},
		{"hops", "packed_1", "MATCH (n:Stop {code: 60}) CREATE (:Stop {code: n.code}) DETACH DELETE n"},
	} {
		s.publish(store, sample(c.name, c.kind))
		before := fingerprint(c.name)
		s.Rows(c.change)
		if after := fingerprint(c.name); before == "" || after != "" {
			t.Errorf("%s took the fingerprint from %q to %q", c.change, before, after)
		}
	}
}
