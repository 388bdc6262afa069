package neo4j_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

// fixture is an empty database. Tests share the label Stop and the key code, so
// that the server can reuse its plans.
type fixture struct {
	*testneo4j.Database
	t *testing.T
}

func newFixture(t *testing.T) fixture {
	t.Helper()
	return fixture{testneo4j.Open(t), t}
}

func (s fixture) addNodes(keys *storage.Keys) {
	s.t.Helper()
	values := make([]any, keys.Len())
	for node := range values {
		values[node] = keys.Value(int32(node))
	}
	s.Rows("UNWIND $1 AS code CREATE (:Stop {code: code})", values)
}

// store opens a store whose URL ends in options.
func (s fixture) store(options string) storage.Store {
	s.t.Helper()
	store, err := neo4j.OpenStore(s.t.Context(), storage.Location{Address: s.URL + options})
	must(s.t, err)
	s.t.Cleanup(func() { must(s.t, store.Close()) })
	return store
}

func (s fixture) source() storage.Source {
	s.t.Helper()
	source, err := neo4j.OpenSource(s.t.Context(), storage.Location{Address: s.URL})
	must(s.t, err)
	s.t.Cleanup(func() { must(s.t, source.Close()) })
	return source
}

// onStops names a sample and attaches it to the Stop nodes.
func onStops(name string, sample conformance.Sample) conformance.Sample {
	sample.Result.Name, sample.Result.NodeLabel, sample.Result.NodeKey = name, "Stop", "code"
	return sample
}

// sixStops are the keys 60, 50 and so on down to 10.
var sixStops = conformance.IntKeys(6)

func sample(name, kind string) conformance.Sample {
	return onStops(name, conformance.Samples(sixStops)[kind])
}

func (s fixture) publish(store storage.Store, sample conformance.Sample) storage.Receipt {
	s.t.Helper()
	ctx, cancel := context.WithTimeout(s.t.Context(), time.Minute) // it may be waiting for a lock
	defer cancel()
	receipt, _, err := conformance.Publish(ctx, store, sample)
	must(s.t, err)
	return receipt
}

func (s fixture) expectResult(store storage.Store, sample conformance.Sample) {
	s.t.Helper()
	var answer conformance.Answer
	must(s.t, store.Query(s.t.Context(), conformance.Lookup(sample.Result.Name), &answer))
	expectRows(s.t, sample.Rows, answer.Rows)
}

func (s fixture) expect(cypher string, want ...[]any) {
	s.t.Helper()
	if diff := conformance.Diff(want, s.Rows(cypher)); diff != "" {
		s.t.Errorf("%s: %s", cypher, diff)
	}
}

// dump returns all that is in the database, but for the format and the runs.
func (s fixture) dump() [][]any {
	s.t.Helper()
	return s.Rows(`MATCH (n:!GraphdistFormat&!GraphdistRun) RETURN elementId(n) AS id, labels(n) AS kind, properties(n) AS values
		UNION ALL MATCH ()-[r]->() RETURN elementId(r) AS id, [type(r)] AS kind, properties(r) AS values`)
}

// row makes a row as the driver would, with int64 for int.
func row(values ...any) []any {
	for i, value := range values {
		if number, ok := value.(int); ok {
			values[i] = int64(number)
		}
	}
	return values
}

func expectRows(t *testing.T, want, got [][]any) {
	t.Helper()
	if diff := conformance.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func expectError(t *testing.T, err, kind error, phrases ...string) {
	t.Helper()
	if !errors.Is(err, kind) {
		t.Fatalf("got the error %v; want one of the kind %q", err, kind)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("the error %q lacks %q", err, phrase)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// waitFor polls a query until it returns true.
func (s fixture) waitFor(cypher string) {
	s.t.Helper()
	for deadline := time.Now().Add(time.Minute); s.Value(cypher) != true; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("still false: %s", cypher)
		}
	}
}

const ourTransactions = "SHOW TRANSACTIONS YIELD metaData, currentQuery, status, transactionId WHERE metaData.graphdist IS NOT NULL "
