package nearest_test

import (
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/algotest"
	"github.com/graphdist/graphdist/algo/nearest"
)

func TestSumsAreThoseOfThePathWhetherOrNotItIsKept(t *testing.T) {
	algotest.EachListCase(t, 40, checkSums[int64], checkSums[float64])
}

func checkSums[W graph.Length](t *rapid.T, c algotest.ListCase[W]) {
	q := nearest.Query{Sources: c.Sources, Targets: c.Targets, Count: rapid.IntRange(1, 4).Draw(t, "count"), Inbound: c.Inbound}
	c.Options.Sums = algotest.Sums()
	for _, method := range nearest.Methods[W]() {
		run := func(paths bool) (all []nearest.Match[W], seconds float64) {
			c.Options.Paths = paths
			err := method.Run(t.Context(), c.G, q, c.Options, func(_ int32, matches []nearest.Match[W]) error {
				all = append(all, matches...)
				return nil
			})
			cost, other := method.Estimate(t.Context(), c.G, q, c.Options)
			if err := errors.Join(err, other); err != nil {
				t.Fatal(err)
			}
			return all, cost.Seconds(2)
		}
		with, seconds := run(true)
		without, otherSeconds := run(false)
		if seconds != otherSeconds {
			t.Fatalf("%s should take %v s with paths, and %v s without", method.Name, seconds, otherSeconds)
		}
		for i, match := range with {
			if !algotest.SumsAgree(match.Path, match.Sums, without[i].Path, without[i].Sums) {
				t.Fatalf("%s gives %v with paths, and %v without", method.Name, match, without[i])
			}
		}
	}
}
