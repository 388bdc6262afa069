package pairs

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/internal/prepared"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func graphWithHubs() *graph.Graph[int64] {
	return testgraph.PowerLaw(testgraph.Random(1), 5000, 20_000, 2.1).Hops(false)
}

// kept returns the value that a set holds under a key, or nil.
func kept[T any](set *algo.Prepared, key any) *T {
	value, _ := prepared.Get(set, key, func() (*T, error) { return nil, errors.New("not kept") })
	return value
}

func mustAdmit(t *testing.T, g *graph.Graph[int64], q Query, opts algo.Options) *job[int64] {
	t.Helper()
	j, err := bidirectional[int64]().admit(g, q, opts)
	if err != nil {
		t.Fatal(err)
	}
	return j
}

// probesAgain reports whether the job would have to run its probe.
func probesAgain(j *job[int64]) bool {
	_, err := j.probeOnce(j.samplePairs(), j.hubsWorthFinding(), func() (probed, error) { return probed{}, errors.New("not kept") })
	return err != nil
}

func TestARunTakesOverWhatTheEstimatesFound(t *testing.T) {
	g, opts := graphWithHubs(), algo.Options{Prepared: &algo.Prepared{}}
	q := randomPairs(g.Nodes(), 500)
	if _, err := hubLabels[int64]().Estimate(t.Context(), g, q, opts); err != nil {
		t.Fatal(err)
	}
	reachKey, hubKey := reachabilityKey{&g.Topology}, hubsKey{&g.Topology, leastHubDegree * int(g.Arcs()/int64(g.Nodes())+1)}
	reach, known := kept[reachability](opts.Prepared, reachKey), kept[hubs](opts.Prepared, hubKey)
	if reach == nil || known == nil || probesAgain(mustAdmit(t, g, q, opts)) {
		t.Fatal("the estimate has not kept the reachability, the hubs and its probe")
	}

	m := bidirectional[int64]()
	prepare := m.prepare
	m.prepare = func(ctx context.Context, j *job[int64]) (solver[int64], error) {
		if j.hubsWorthFinding() != known {
			t.Error("the hubs are found again")
		}
		return prepare(ctx, j)
	}
	// A shard keeps its session, which shows the reachability that the run used.
	opts.Shard = &algo.Shard{End: q.Len(), Shared: &algo.Shared{}}
	err := m.Run(t.Context(), g, q, opts, func(*Answers[int64]) error {
		if kept[reachability](opts.Prepared, reachKey) != nil || kept[hubs](opts.Prepared, hubKey) != nil {
			t.Error("the set still holds its values while the run answers")
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	s, err := algo.Keep(opts.Shard, m.Name, func() (*session[int64], error) { return nil, errors.New("no session") })
	if err != nil || s.reach != reach {
		t.Errorf("the reachability is found again: %v", err)
	}
}

func TestPreparedWorkServesNoOtherQuestion(t *testing.T) {
	g, set := graphWithHubs(), &algo.Prepared{}
	q, opts := randomPairs(g.Nodes(), 500), algo.Options{Prepared: set}
	if _, err := bidirectional[int64]().Estimate(t.Context(), g, q, opts); err != nil {
		t.Fatal(err)
	}
	first, otherGraph := mustAdmit(t, g, q, opts), mustAdmit(t, graphWithHubs(), q, opts)
	if reach, err := otherGraph.reachability(t.Context()); err != nil || reach == kept[reachability](set, reachabilityKey{&g.Topology}) {
		t.Errorf("the reachability serves another graph: %v", err)
	}
	if otherGraph.hubsWorthFinding() == first.hubsWorthFinding() || first.hubs(2) == first.hubsWorthFinding() {
		t.Error("the hubs serve another graph or another degree")
	}
	for name, j := range map[string]*job[int64]{
		"graph":  otherGraph,
		"limit":  mustAdmit(t, g, q, algo.Options{Prepared: set, MaxDistance: new(2.0)}),
		"sample": mustAdmit(t, g, q, algo.Options{Prepared: set, Seed: 1}),
		"set":    mustAdmit(t, g, q, algo.Options{}),
	} {
		if !probesAgain(j) {
			t.Errorf("a probe serves another %s", name)
		}
	}
}

func TestAnEstimateWithoutASetProbesOnce(t *testing.T) {
	g := graphWithHubs()
	j := mustAdmit(t, g, randomPairs(g.Nodes(), 500), algo.Options{})
	if _, err := estimateBidirectional(t.Context(), j); err != nil || probesAgain(j) {
		t.Errorf("the job would probe a second time: %v", err)
	}
}

func TestPreparedWorkChangesNoEstimateAndNoAnswer(t *testing.T) {
	graphs := []*graph.Graph[int64]{testgraph.PowerLaw(testgraph.Random(1), 300, 900, 2.1).Hops(false), roadLike(12), testgraph.Ring(50).Hops(true)}
	q, with := everyPair(20), algo.Options{Prepared: &algo.Prepared{}}
	for _, g := range graphs {
		for _, m := range serving(g, q, with) {
			// The set also holds the work for the other graphs, which must not get in the way.
			for _, estimated := range graphs {
				want, wantErr := m.Estimate(t.Context(), estimated, q, algo.Options{})
				if got, err := m.Estimate(t.Context(), estimated, q, with); got != want || !errors.Is(err, wantErr) {
					t.Errorf("%s is estimated at %+v (%v) with a set, and at %+v (%v) without", m.Name, got, err, want, wantErr)
				}
			}
			if !reflect.DeepEqual(verify(t, m, g, q, with), collect(t, m, g, q, algo.Options{})) {
				t.Errorf("%s gives other answers with a set than without", m.Name)
			}
		}
	}
}
