package conformance

import (
	"crypto/rand"
	"errors"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// suite is a running test, together with the connector's way to make a database.
type suite struct {
	*testing.T
	newDatabase func(*testing.T) Database
}

func (s suite) run(name string, test func(suite)) {
	s.Run(name, func(t *testing.T) { test(suite{t, s.newDatabase}) })
}

// fixture is one test's database, with a store open on it and a node for each key.
type fixture struct {
	suite
	database   Database
	store      storage.Store
	keys       *storage.Keys
	label, key string
}

func (s suite) newFixture(keys *storage.Keys) fixture {
	s.Helper()
	f := fixture{suite: s, database: s.newDatabase(s.T), keys: keys}
	if f.database.AddNodes != nil {
		f.label, f.key = f.database.AddNodes(keys)
	}
	f.store = f.open()
	return f
}

func (f fixture) open() storage.Store {
	f.Helper()
	store, err := f.database.OpenStore()
	must(f.T, err)
	f.Cleanup(func() { must(f.T, store.Close()) })
	return store
}

// each runs a subtest on the same database.
func (f fixture) each(name string, test func(fixture)) {
	f.run(name, func(s suite) {
		f.suite = s
		test(f)
	})
}

func freshName() string { return "r_" + strings.ToLower(rand.Text()[:10]) }

// named gives a sample its name, and attaches it to the fixture's nodes.
func (f fixture) named(name string, sample Sample) Sample {
	sample.Result.Name, sample.Result.NodeLabel, sample.Result.NodeKey = name, f.label, f.key
	return sample
}

func (f fixture) sample(name, kind string) Sample {
	return f.named(name, Samples(f.keys)[kind])
}

func (f fixture) publish(sample Sample) (storage.Receipt, storage.Run) {
	f.Helper()
	receipt, run, err := Publish(f.Context(), f.store, sample)
	must(f.T, err)
	return receipt, run
}

// lock locks a name until release is called or the test ends.
func (f fixture) lock(name string) (lock storage.Lock, release func()) {
	f.Helper()
	lock, err := f.store.Lock(f.Context(), name)
	must(f.T, err)
	held := true
	release = func() {
		if held {
			held = false
			must(f.T, lock.Release())
		}
	}
	f.Cleanup(release)
	return lock, release
}

// stage writes a sample without publishing it.
func (f fixture) stage(lock storage.Lock, sample Sample) storage.Stage {
	f.Helper()
	stage, err := lock.Stage(f.Context(), sample.Result)
	must(f.T, err)
	f.Cleanup(func() { must(f.T, stage.Discard()) })
	must(f.T, write(f.Context(), stage, sample.Batches))
	return stage
}

func (f fixture) lookUp(lookup storage.Lookup) Answer {
	f.Helper()
	var answer Answer
	lookup.Shapes = Shapes()
	must(f.T, f.store.Query(f.Context(), lookup, &answer))
	return answer
}

func (f fixture) expect(lookup storage.Lookup, want [][]any) {
	f.Helper()
	if diff := Diff(want, f.lookUp(lookup).Rows); diff != "" {
		f.Errorf("rows of %q for the keys %q: %s", lookup.Name, lookup.Keys, diff)
	}
}

func (f fixture) expectWhole(sample Sample) {
	f.Helper()
	f.expect(storage.Lookup{Name: sample.Result.Name}, sample.Rows)
}

func (f fixture) expectAbsent(name string) {
	f.Helper()
	f.expectError(f.store.Query(f.Context(), Lookup(name), &Answer{}), fault.ErrInput)
}

func (f fixture) expectError(got, want error) {
	f.Helper()
	if !errors.Is(got, want) {
		f.Errorf("got the error %v; want one of the kind %q", got, want)
	}
}

// expectCurrent checks the ID of the published run. An empty ID expects none.
func (f fixture) expectCurrent(lock storage.Lock, id string) {
	f.Helper()
	current, err := lock.Current(f.Context())
	must(f.T, err)
	if current == nil && id != "" || current != nil && current.ID != id {
		f.Errorf("the current run is %+v; want %q", current, id)
	}
}

func (f fixture) runs(name string, limit int) []storage.Run {
	f.Helper()
	runs, err := f.store.Runs(f.Context(), name, limit)
	must(f.T, err)
	return runs
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
