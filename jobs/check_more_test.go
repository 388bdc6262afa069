package jobs_test

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs"
)

// gridWithTrips returns the flags of a graph that is too large to be checked whole, and of a list of pairs.
func gridWithTrips(t *testing.T) (from, trips string) {
	sketch, random := testgraph.Grid(45, 45), testgraph.Random(1)
	edges, listed := []byte("source,target,km,tonnes\n"), []byte("source,target\n")
	for i, tail := range sketch.Tails {
		edges = fmt.Appendf(edges, "%d,%d,%d.%d,%d\n", tail, sketch.Heads[i], random.IntN(9), random.IntN(10), random.IntN(3))
		listed = fmt.Appendf(listed, "%d,%d\n", random.IntN(sketch.Nodes), random.IntN(sketch.Nodes))
	}
	return "--weight km --from " + writeFile(t, "edges.csv", string(edges)), " --pairs " + writeFile(t, "pairs.csv", string(listed))
}

func TestEveryKindChecksEnoughWhateverTheThreads(t *testing.T) {
	from, trips := gridWithTrips(t)
	few := nodeList(t, 100, 110)
	for _, c := range []struct {
		kind  config.Kind
		flags string
	}{
		{config.APSP, "--layout packed --directed"},
		{config.APSP, "--layout labels --method labels --stretch 3 --max-distance 40"},
		{config.APSP, "--layout rows --max-distance 7.3"},
		{config.APSP, "--layout rows --directed --targets " + few},
		{config.Pairs, "--paths" + trips},
		{config.Pairs, "--method thorup-zwick --max-distance 60" + trips},
		{config.Nearest, "--count 2 --targets " + few},
		{config.Nearest, "--count 3 --directed --inbound --max-distance 90 --targets " + few},
		{config.Reach, "--within 5.5 --max-distance 20"},
		{config.Capacity, "--capacity tonnes --method per-limit --stretch 1.1 --max-distance 90" + trips},
		{config.Cycles, "--max-distance 15"},
	} {
		one := mustRun(t, jobOf(t, c.kind, from, c.flags, "--to none --threads 1")).Check
		many := mustRun(t, jobOf(t, c.kind, from, c.flags, "--to none --threads 5")).Check
		if *one != *many || one.Values < min(one.Total, 1000) || one.Total < 100 || one.Stored > one.Total {
			t.Errorf("%s %s: one thread checks %+v, and five %+v", c.kind, c.flags, one, many)
		}
	}
}

func TestAResultThatWasCheckedLessIsComputedAgain(t *testing.T) {
	from, trips := gridWithTrips(t)
	to := " --to " + filepath.Join(t.TempDir(), "results.db")
	for _, c := range []struct {
		flags, status string
		stored        int64
	}{{"", jobs.StatusOK, 1}, {"--check 2000", jobs.StatusOK, 2000}, {"--check 2000", jobs.StatusUnchanged, 2000}, {"", jobs.StatusUnchanged, 2000}} {
		if got := mustRun(t, jobOf(t, config.Pairs, from, trips, to, c.flags)); got.Status != c.status || got.Check.Stored < c.stored {
			t.Errorf("%q: the status is %s, and the check %+v", c.flags, got.Status, got.Check)
		}
	}
}
