//go:build unix

package faults

import (
	"os"
	"syscall"
	"testing"
	"time"
)

// holdIn returns the flags of a run that stays in a phase, and what ends that.
func holdIn(t *testing.T, s database, phase string) (flags []string, undo func()) {
	t.Helper()
	switch phase {
	case waiting:
		holder := start(t, apsp(s.flags(2), with("--edges", s.slowEdges())))
		holder.reach(reading)
		return with("--wait"), func() {
			holder.signal(os.Interrupt)
			holder.expectExit(exitFailed)
		}
	case reading:
		return with("--edges", s.slowEdges()), func() {}
	case publishing:
		return nil, s.stallSwitch()
	default:
		// A hundred million rows outlast the test.
		return with("--edges", night(2).edges(10_000), "--layout", "rows", "--max-result-size", "100GB"), func() {}
	}
}

func TestStopInEachPhase(t *testing.T) {
	eachDatabase(t, func(t *testing.T, s database) {
		t.Helper()
		publish(t, s, 1)
		clean := s.inventory()
		for _, phase := range []string{waiting, reading, planning, computing, publishing} {
			flags, undo := holdIn(t, s, phase)
			for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
				stopBySignal(t, s, apsp(s.flags(2), flags), phase, signal)
			}
			// Planning is over too soon to aim a timeout at.
			if phase != planning {
				stopByTimeout(t, s, apsp(s.flags(2), flags), phase)
			}
			undo()
			s.expectIdle()
			expectPublished(t, s, 1)
			expectRecovery(t, s, 1, clean)
		}
	})
}

func stopBySignal(t *testing.T, s database, commandLine []string, phase string, signal os.Signal) {
	t.Helper()
	p := start(t, commandLine)
	p.reach(phase)
	switch phase {
	case reading, publishing:
		s.awaitStall()
	case computing:
		time.Sleep(200 * time.Millisecond) // By then it is writing too.
	}
	sent := time.Now()
	p.signal(signal)
	p.expectExit(exitFailed, "stopped: "+signal.String())
	t.Logf("%s, %s: stopped in %v", phase, signal, time.Since(sent))
	if phase != waiting {
		s.expectIdle()
	}
}

// stopByTimeout lengthens the timeout until the run gets as far as the phase.
func stopByTimeout(t *testing.T, s database, commandLine []string, phase string) {
	t.Helper()
	for timeout, reached := 400*time.Millisecond, false; !reached; timeout *= 2 {
		p := start(t, append(commandLine, "--timeout", timeout.String())).expectExit(exitFailed, "--timeout")
		_, reached = p.logged(phase)
		if phase != waiting {
			s.expectIdle()
		}
	}
}

func TestTwoRunsOfOneName(t *testing.T) {
	eachDatabase(t, func(t *testing.T, s database) {
		t.Helper()
		publish(t, s, 1)
		clean := s.inventory()
		first := start(t, apsp(s.flags(2), with("--edges", s.slowEdges())))
		first.reach(reading)
		s.awaitStall()

		start(t, apsp(s.flags(2))).expectExit(exitBusy, "--wait")
		queued := start(t, apsp(s.flags(2), with("--wait")))
		queued.reach(waiting)
		start(t, apsp(s.flags(2), with("--name", "other", "--layout", "labels"))).expectExit(exitDone)
		if _, began := queued.logged(reading); began {
			t.Fatalf("a run began while another held its name:\n%s", queued)
		}
		expectPublished(t, s, 1)

		first.signal(os.Kill)
		queued.expectExit(exitDone)
		expectPublished(t, s, 2)
		s.expectIdle()
		start(t, with(binary, "drop", "other", "--in", s.flags(2)[1])).expectExit(exitDone)

		var crowd []*process
		for _, n := range []night{1, 2, 1, 2} {
			crowd = append(crowd, start(t, apsp(s.flags(n), with("--wait", "--force"))))
		}
		for _, p := range crowd {
			p.expectExit(exitDone)
		}
		expectPublished(t, s, 1, 2)
		expectRecovery(t, s, 1, clean)
	})
}
