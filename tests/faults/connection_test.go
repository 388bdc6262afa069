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

// breakRun starts the job on version 2 of the graph through a proxy, and injects a fault
// when the trigger fires.
func breakRun(t *testing.T, s postgresFixture, at trigger, fault func(*tcpProxy), flags ...string) *process {
	t.Helper()
	plain, err := url.Parse(s.direct)
	must(t, err)
	plain.RawQuery = "sslmode=disable"
	proxy := newTCPProxy(t, plain.String(), at)
	s.jobURL = proxy.address
	return proxy.injectFault(start(t, apsp(s.flags(2), with("--layout", "rows"), flags)), fault)
}

func TestPostgresLostInMidWrite(t *testing.T) {
	cluster := testpostgres.NewCluster(t)
	s := newPostgres(t, cluster.Database(t))
	publish(t, s, 1, "--layout", "rows")
	clean := s.inventory()
	for name, fault := range map[string]func(*tcpProxy){"cut": (*tcpProxy).disconnect, "restart": func(*tcpProxy) { cluster.Restart(t) }} {
		t.Log(name)
		breakRun(t, s, midWrite, fault, "--retries", "0").ExpectExit(exitFailed)
		expectPublished(t, s, 1)
		expectRecovery(t, s, 1, clean, "--layout", "rows")

		breakRun(t, s, midWrite, fault, "--retries", "8").ExpectExit(exitDone, "retrying")
		expectPublished(t, s, 2)
		expectRecovery(t, s, 1, clean, "--layout", "rows")
	}
}

func TestAnswerToTheSwitchIsLost(t *testing.T) {
	s := newPostgres(t, testpostgres.Database(t))
	publish(t, s, 1, "--layout", "rows")
	clean := s.inventory()
	breakRun(t, s, atSwitchCommit, (*tcpProxy).disconnect).ExpectExit(exitDone, "retrying")
	expectPublished(t, s, 2)
	if statuses := testpostgres.Value[string](t, s.direct, "SELECT string_agg(status, ' ') FROM graphdist.runs"); statuses != "ok ok" {
		t.Errorf("the runs are on record as %q; want two that are ok", statuses)
	}
	expectRecovery(t, s, 1, clean, "--layout", "rows")
}
