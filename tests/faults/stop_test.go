//go:build unix

package faults

import (
	"encoding/json"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/graphdist/graphdist/internal/testprogram"
	"github.com/graphdist/graphdist/jobs"
)

// blocker keeps a run in one phase until it is removed, so that the run can be stopped
// there.
type blocker struct {
	phase string
	flags []string
	// isReached reports whether the run has come to the blocker. It is nil if the phase is
	// too short to tell.
	isReached func() bool
	// remove, if not nil, takes it away.
	remove func()
	// keepsBusy is set if the blocker itself has a transaction open on the server.
	keepsBusy bool
	// leavesPartial is set if the run has published in part by then.
	leavesPartial bool
}

// afterAMoment gives work that cannot be seen the time to start.
func afterAMoment() bool {
	time.Sleep(150 * time.Millisecond)
	return true
}

func anotherRun(t *testing.T, s database) blocker {
	t.Helper()
	holder := start(t, apsp(s.flags(2), with("--edges", s.slowEdges(), "--wait")))
	holder.waitForPhase(reading)
	return blocker{phase: waiting, flags: with("--wait"), isReached: afterAMoment, keepsBusy: true, remove: func() {
		holder.Signal(os.Interrupt)
		holder.ExpectExit(exitFailed)
	}}
}

func TestStopInEachPhase(t *testing.T) {
	eachDatabase(t, func(t *testing.T, s database) {
		stopAtEach(t, s,
			func() blocker { return anotherRun(t, s) },
			func() blocker {
				return blocker{phase: reading, flags: with("--edges", s.slowEdges()), isReached: s.isStalled}
			},
			func() blocker { return blocker{phase: planning, flags: s.longJob()} },
			func() blocker { return blocker{phase: computing, flags: s.longJob(), isReached: afterAMoment} },
			func() blocker { return blocker{phase: publishing, remove: s.stallSwitch(), isReached: s.isStalled} },
		)
	})
}

// stopAtEach stops a run at each blocker by SIGINT, by SIGTERM and by --timeout.
func stopAtEach(t *testing.T, s database, blockers ...func() blocker) {
	t.Helper()
	publish(t, s, 1)
	clean := s.inventory()
	for _, newBlocker := range blockers {
		for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, nil} {
			// A stopping run allows only a moment for recording the stop, which a busy machine
			// may miss. So try again.
			for tries := 1; !stopAt(t, s, newBlocker, signal); tries++ {
				if tries == 5 {
					t.Fatal("no run was on record as stopped")
				}
				expectRecovery(t, s, 1, clean)
			}
			expectRecovery(t, s, 1, clean)
		}
	}
}

// stopAt stops a run at a blocker with a signal. If signal is nil it uses --timeout,
// which it doubles until the run gets as far as the blocker. It reports whether the stop
// is on record.
func stopAt(t *testing.T, s database, newBlocker func() blocker, signal os.Signal) (isRecorded bool) {
	t.Helper()
	for timeout := 500 * time.Millisecond; ; timeout *= 2 {
		b := newBlocker()
		commandLine, cause := apsp(s.flags(2), b.flags, with("--wait")), "stopped: "
		if signal == nil {
			commandLine = append(commandLine, "--timeout", timeout.String())
			cause += "the run passed its --timeout"
		} else {
			cause += signal.String()
		}
		p := start(t, commandLine)
		reached := p.waitForBlocker(b)
		if signal != nil {
			p.Signal(signal)
		}
		p.ExpectExit(exitFailed, cause)
		b.clear(s)
		if reached {
			t.Logf("%s, %s", b.phase, cause)
			return expectStopped(t, s, b, cause)
		}
		if b.leavesPartial { // so that the next try is not judged by this one's mark
			publish(t, s, 1)
		}
	}
}

// waitForBlocker waits for a run to come to a blocker, and reports whether it did before
// it ended.
func (p *process) waitForBlocker(b blocker) (reached bool) {
	p.t.Helper()
	await(p.t, "the run to get to "+b.phase, func() bool {
		ended := p.hasExited()
		_, began := p.logged(b.phase)
		reached = began && (b.isReached == nil || b.isReached() && !p.hasExited())
		return reached || ended
	})
	return reached
}

// clear removes a blocker. Unless the blocker itself keeps the server busy, clear first
// checks that the server has given up the run's work with the blocker still in place.
func (b blocker) clear(s database) {
	if !b.keepsBusy {
		s.expectIdle()
	}
	if b.remove != nil {
		b.remove()
		s.expectIdle()
	}
}

func expectStopped(t *testing.T, s database, b blocker, cause string) (isRecorded bool) {
	t.Helper()
	result, status := graphVersion(1), jobs.StatusFailed
	if b.leavesPartial {
		result, status = markedPartial, "publishing"
	}
	expectPublished(t, s, result)
	if b.phase == waiting { // only the lock's holder writes records
		return true
	}
	output := testprogram.Run(t, binary, "runs", "hops", "--in", addressOf(s), "--limit", "1", "--format", "json")
	var latest jobs.Summary
	must(t, json.Unmarshal([]byte(output), &latest))
	if latest.Status != status && latest.Status != "running" {
		t.Fatalf("the stopped run is on record as %q; want %q", latest.Status, status)
	}
	return latest.Status == status && strings.HasPrefix(latest.Error, cause)
}

func addressOf(s database) string { return s.flags(1)[1] }
