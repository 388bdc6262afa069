package conformance

import (
	"crypto/rand"
	"errors"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// suite is a test of a connector.
type suite struct {
	*testing.T
	newSite func(*testing.T) Site
}

func (s suite) run(name string, test func(suite)) {
	s.Run(name, func(t *testing.T) { test(suite{t, s.newSite}) })
}

// trial is one test's site, with a store open on it and nodes for its keys.
type trial struct {
	suite
	site       Site
	store      storage.Store
	keys       *storage.Keys
	label, key string
}

func (s suite) newTrial(keys *storage.Keys) trial {
	s.Helper()
	x := trial{suite: s, site: s.newSite(s.T), keys: keys}
	if x.site.AddNodes != nil {
		x.label, x.key = x.site.AddNodes(keys)
	}
	x.store = x.open()
	return x
}

func (x trial) open() storage.Store {
	x.Helper()
	store, err := x.site.OpenStore()
	must(x.T, err)
	x.Cleanup(func() { must(x.T, store.Close()) })
	return store
}

// each runs a subtest on the same site.
func (x trial) each(name string, test func(trial)) {
	x.run(name, func(s suite) {
		x.suite = s
		test(x)
	})
}

func freshName() string { return "r_" + strings.ToLower(rand.Text()[:10]) }

// named fits a sample to the site.
func (x trial) named(name string, sample Sample) Sample {
	sample.Result.Name, sample.Result.NodeLabel, sample.Result.NodeKey = name, x.label, x.key
	return sample
}

func (x trial) sample(name, kind string) Sample {
	return x.named(name, Samples(x.keys)[kind])
}

func (x trial) publish(sample Sample) (storage.Receipt, storage.Run) {
	x.Helper()
	receipt, run, err := Publish(x.Context(), x.store, sample)
	must(x.T, err)
	return receipt, run
}

// claim holds a name until it is released or the test ends.
func (x trial) claim(name string) (claim storage.Lock, release func()) {
	x.Helper()
	claim, err := x.store.Lock(x.Context(), name)
	must(x.T, err)
	held := true
	release = func() {
		if held {
			held = false
			must(x.T, claim.Release())
		}
	}
	x.Cleanup(release)
	return claim, release
}

// stage writes a sample without publishing it.
func (x trial) stage(claim storage.Lock, sample Sample) storage.Stage {
	x.Helper()
	stage, err := claim.Stage(x.Context(), sample.Result)
	must(x.T, err)
	x.Cleanup(func() { must(x.T, stage.Discard()) })
	must(x.T, write(x.Context(), stage, sample.Batches))
	return stage
}

func (x trial) lookUp(lookup storage.Lookup) Answer {
	x.Helper()
	var answer Answer
	lookup.Shapes = Shapes()
	must(x.T, x.store.Query(x.Context(), lookup, &answer))
	return answer
}

func (x trial) expect(lookup storage.Lookup, want [][]any) {
	x.Helper()
	if diff := Diff(want, x.lookUp(lookup).Rows); diff != "" {
		x.Errorf("rows of %q for the keys %q: %s", lookup.Name, lookup.Keys, diff)
	}
}

func (x trial) expectWhole(sample Sample) {
	x.Helper()
	x.expect(storage.Lookup{Name: sample.Result.Name}, sample.Rows)
}

func (x trial) expectAbsent(name string) {
	x.Helper()
	x.expectError(x.store.Query(x.Context(), Lookup(name), &Answer{}), fault.ErrInput)
}

func (x trial) expectError(got, want error) {
	x.Helper()
	if !errors.Is(got, want) {
		x.Errorf("got the error %v; want one of the kind %q", got, want)
	}
}

// expectCurrent takes "" for no run.
func (x trial) expectCurrent(claim storage.Lock, id string) {
	x.Helper()
	current, err := claim.Current(x.Context())
	must(x.T, err)
	if current == nil && id != "" || current != nil && current.ID != id {
		x.Errorf("the current run is %+v; want %q", current, id)
	}
}

func (x trial) runs(name string, limit int) []storage.Run {
	x.Helper()
	runs, err := x.store.Runs(x.Context(), name, limit)
	must(x.T, err)
	return runs
}
