//go:build unix

package faults

import (
	"math/rand/v2"
	"os"
	"testing"
	"time"

	"github.com/graphdist/graphdist/internal/testpostgres"
)

var layouts = [][]string{{"--layout", "packed"}, {"--layout", "rows"}, {"--layout", "labels"}}

func TestKillSQLite(t *testing.T) {
	killRepeatedly(t, newSQLite(t, t.TempDir()), 50, layouts)
}

func TestKillPostgres(t *testing.T) {
	killRepeatedly(t, newPostgres(t, testpostgres.Database(t)), 50, layouts)
}

// The first run also sets the store up.
func TestKillFirstRun(t *testing.T) {
	for name, fresh := range map[string]func(*testing.T) fixture{
		"SQLite":   func(t *testing.T) fixture { t.Helper(); return newSQLite(t, t.TempDir()) },
		"Postgres": func(t *testing.T) fixture { t.Helper(); return newPostgres(t, testpostgres.Database(t)) },
	} {
		t.Run(name, func(t *testing.T) {
			baseline := fresh(t)
			setUp, _ := publish(t, baseline, 1).logged(starting)
			for _, share := range []float64{0.5, 0.6, 0.7, 0.8, 0.9} {
				s := fresh(t)
				for after := time.Duration(share * float64(setUp)); !kill(t, apsp(s.flags(1)), starting, after); after /= 2 {
					s = fresh(t)
				}
				expectRecovery(t, s, 1, baseline.inventory())
			}
		})
	}
}

// kill starts a run, and kills it the given time after a phase begins. It reports
// whether the run was still alive by then.
func kill(t *testing.T, commandLine []string, phase string, after time.Duration) bool {
	t.Helper()
	p := start(t, commandLine)
	p.waitForPhase(phase)
	time.Sleep(after)
	p.Signal(os.Kill)
	if p.Wait() == killed {
		return true
	}
	p.ExpectExit(exitDone)
	return false
}

// killRepeatedly kills runs at seeded random points of their phases, cycling through the
// variants of the job. Each run would change every distance except those between the
// nearest nodes, so a mix of old and new results shows.
func killRepeatedly(t *testing.T, s database, kills int, variants [][]string) {
	t.Helper()
	// The last whole run of a variant says how long its phases take.
	baselines, clean := make([]*process, len(variants)), make([]string, len(variants))
	for v, flags := range variants {
		baselines[v], clean[v] = publish(t, s, 1, flags...), s.inventory()
	}
	phases := []string{publishing, computing, starting, publishing, reading, planning, computing}
	random := rand.New(rand.NewPCG(8, 9))
	old, outcomes := graphVersion(1), map[string]int{}
	for i := range kills {
		v, phase, share := i%len(variants), phases[i%len(phases)], random.Float64()
		lasts, _ := baselines[v].logged(phase)
		after := time.Duration(share * float64(lasts))
		// A run that ends before the kill tests nothing, so the next one is killed sooner.
		for !kill(t, apsp(s.flags(old.next()), variants[v], with("--wait")), phase, after) {
			old, after = old.next(), after/2
		}
		s.expectIdle() // its last commit may still be under way
		switch got := s.published(); got {
		case old:
			outcomes["old"]++
		case old.next():
			outcomes["new"]++
		case markedPartial:
			outcomes["marked as publishing"]++
		default:
			t.Fatalf("kill %d, %v into %s with %q, left a broken result", i, after, phase, variants[v])
		}
		old = old.next()
		baselines[v] = expectRecovery(t, s, old, clean[v], variants[v]...)
	}
	t.Logf("results after the kills: %v", outcomes)
}
