//go:build unix

package faults

import (
	"bytes"
	"net/url"
	"testing"

	"github.com/graphdist/graphdist/internal/testpostgres"
)

func midWrite(sent []byte) bool { return len(sent) > 500_000 }

func atSwitchCommit(sent []byte) bool {
	_, after, ok := bytes.Cut(sent, []byte(" VIEW "))
	return ok && bytes.Contains(bytes.ToUpper(after), []byte("COMMIT\x00"))
}

// breakRun starts night 2's job, and does damage when it reaches a point.
func breakRun(t *testing.T, s postgresSite, at point, damage func(*relay), flags ...string) *process {
	t.Helper()
	plain, err := url.Parse(s.direct)
	must(t, err)
	plain.RawQuery = "sslmode=disable"
	r := newRelay(t, plain.String(), at)
	s.through = r.address
	return r.strike(start(t, apsp(s.flags(2), with("--layout", "rows"), flags)), damage)
}

func TestPostgresLostInMidWrite(t *testing.T) {
	cluster := testpostgres.NewCluster(t)
	s := newPostgres(t, cluster.Database(t))
	publish(t, s, 1, "--layout", "rows")
	clean := s.inventory()
	for name, damage := range map[string]func(*relay){"cut": (*relay).cut, "restart": func(*relay) { cluster.Restart(t) }} {
		t.Log(name)
		breakRun(t, s, midWrite, damage, "--retries", "0").ExpectExit(exitFailed)
		expectPublished(t, s, 1)
		expectRecovery(t, s, 1, clean, "--layout", "rows")

		breakRun(t, s, midWrite, damage, "--retries", "8").ExpectExit(exitDone, "retrying")
		expectPublished(t, s, 2)
		expectRecovery(t, s, 1, clean, "--layout", "rows")
	}
}

func TestAnswerToTheSwitchIsLost(t *testing.T) {
	s := newPostgres(t, testpostgres.Database(t))
	publish(t, s, 1, "--layout", "rows")
	clean := s.inventory()
	breakRun(t, s, atSwitchCommit, (*relay).cut).ExpectExit(exitDone, "retrying")
	expectPublished(t, s, 2)
	if statuses := testpostgres.Value[string](t, s.direct, "SELECT string_agg(status, ' ') FROM graphdist.runs"); statuses != "ok ok" {
		t.Errorf("the runs are on record as %q; want two that are ok", statuses)
	}
	expectRecovery(t, s, 1, clean, "--layout", "rows")
}
