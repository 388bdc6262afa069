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

// obstacle keeps one run in a phase for as long as it stands.
type obstacle struct {
	phase string
	flags []string
	// isMet reports whether the run has come to it. If nil, the phase is too short to tell.
	isMet func() bool
	// remove, if not nil, takes it away.
	remove func()
	// keepsBusy is set if the obstacle itself has a transaction open on the server.
	keepsBusy bool
	// leavesPartial is set if the run has published in part by then.
	leavesPartial bool
}

// afterAMoment gives work that cannot be seen the time to start.
func afterAMoment() bool {
	time.Sleep(150 * time.Millisecond)
	return true
}

func anotherRun(t *testing.T, s database) obstacle {
	t.Helper()
	holder := start(t, apsp(s.flags(2), with("--edges", s.slowEdges(), "--wait")))
	holder.reach(reading)
	return obstacle{phase: waiting, flags: with("--wait"), isMet: afterAMoment, keepsBusy: true, remove: func() {
		holder.Signal(os.Interrupt)
		holder.ExpectExit(exitFailed)
	}}
}

func TestStopInEachPhase(t *testing.T) {
	eachDatabase(t, func(t *testing.T, s database) {
		stopAtEach(t, s,
			func() obstacle { return anotherRun(t, s) },
			func() obstacle {
				return obstacle{phase: reading, flags: with("--edges", s.slowEdges()), isMet: s.isStalled}
			},
			func() obstacle { return obstacle{phase: planning, flags: s.longJob()} },
			func() obstacle { return obstacle{phase: computing, flags: s.longJob(), isMet: afterAMoment} },
			func() obstacle { return obstacle{phase: publishing, remove: s.stallSwitch(), isMet: s.isStalled} },
		)
	})
}

// stopAtEach stops a run at each obstacle by SIGINT, by SIGTERM and by --timeout.
func stopAtEach(t *testing.T, s database, obstacles ...func() obstacle) {
	t.Helper()
	publish(t, s, 1)
	clean := s.inventory()
	for _, place := range obstacles {
		for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, nil} {
			// A stopping run gives its record only a moment, which a busy machine may miss.
			for tries := 1; !stopAt(t, s, place, signal); tries++ {
				if tries == 5 {
					t.Fatal("no run was on record as stopped")
				}
				expectRecovery(t, s, 1, clean)
			}
			expectRecovery(t, s, 1, clean)
		}
	}
}

// stopAt sends a signal or, if that is nil, lengthens a timeout until the run
// lasts as far as the obstacle. It reports whether the stop is on record.
func stopAt(t *testing.T, s database, place func() obstacle, signal os.Signal) (isRecorded bool) {
	t.Helper()
	for timeout := 500 * time.Millisecond; ; timeout *= 2 {
		o := place()
		commandLine, cause := apsp(s.flags(2), o.flags, with("--wait")), "stopped: "
		if signal == nil {
			commandLine = append(commandLine, "--timeout", timeout.String())
			cause += "the run passed its --timeout"
		} else {
			cause += signal.String()
		}
		p := start(t, commandLine)
		met := p.meets(o)
		if signal != nil {
			p.Signal(signal)
		}
		p.ExpectExit(exitFailed, cause)
		o.clear(s)
		if met {
			t.Logf("%s, %s", o.phase, cause)
			return expectStopped(t, s, o, cause)
		}
		if o.leavesPartial { // so that the next try is not judged by this one's mark
			publish(t, s, 1)
		}
	}
}

// meets waits for a run to come to an obstacle, and reports whether it did before it ended.
func (p *process) meets(o obstacle) (met bool) {
	p.t.Helper()
	await(p.t, "the run to get to "+o.phase, func() bool {
		ended := p.hasExited()
		_, began := p.logged(o.phase)
		met = began && (o.isMet == nil || o.isMet() && !p.hasExited())
		return met || ended
	})
	return met
}

// clear removes an obstacle, once the server has given up the run's work with it still in place.
func (o obstacle) clear(s database) {
	if !o.keepsBusy {
		s.expectIdle()
	}
	if o.remove != nil {
		o.remove()
		s.expectIdle()
	}
}

func expectStopped(t *testing.T, s database, o obstacle, cause string) (isRecorded bool) {
	t.Helper()
	result, status := night(1), jobs.StatusFailed
	if o.leavesPartial {
		result, status = markedPartial, "publishing"
	}
	expectPublished(t, s, result)
	if o.phase == waiting { // only the name's holder writes records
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
