//go:build unix

package faults

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/graphdist/graphdist/internal/testprogram"
)

// moduleRoot is the source tree from which the program is built.
const moduleRoot = "../.."

// These are graphdist's exit codes. killed is what Wait returns if a signal ended the
// process.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
	exitBusy   = 75
	killed     = -1
)

// Phases are named by the first word of their log lines. The first phase, starting, is
// not logged: it lasts from the start of the process to its first line.
const (
	starting   = "starting"
	waiting    = "waiting"
	reading    = "reading"
	planning   = "planning"
	computing  = "computing"
	publishing = "publishing"
)

var binary string

func TestMain(m *testing.M) {
	if err := withBinary(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func withBinary(m *testing.M) error {
	folder, err := os.MkdirTemp("", "graphdist-faults-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	if binary, err = testprogram.Build(context.Background(), moduleRoot, folder); err != nil {
		return err
	}
	m.Run()
	return nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// process is a running graphdist whose phases can be followed through its JSON log.
type process struct {
	*testprogram.Process
	t       *testing.T
	started time.Time
}

// apsp returns the command line of the all-pairs job named hops.
func apsp(flags ...[]string) []string {
	return append([]string{binary, "apsp", "--name", "hops", "--log-format", "json", "--max-shrink", "1"}, slices.Concat(flags...)...)
}

func with(flags ...string) []string { return flags }

func start(t *testing.T, commandLine []string) *process {
	t.Helper()
	running := testprogram.Start(t, commandLine...)
	return &process{running, t, time.Now()}
}

// logged reports whether a phase has begun. If another line has been logged since,
// it also returns how long the phase lasted.
func (p *process) logged(phase string) (lasted time.Duration, ok bool) {
	lines := slices.Insert(p.Log(), 0, testprogram.Line{At: p.started})
	i := 0
	if phase != starting {
		i = slices.IndexFunc(lines, func(line testprogram.Line) bool { return phaseOf(line) == phase })
	}
	if i >= 0 && i+1 < len(lines) {
		lasted = lines[i+1].At.Sub(lines[i].At)
	}
	return lasted, i >= 0
}

// phaseOf returns the first word of a log line's message.
func phaseOf(line testprogram.Line) string {
	var entry struct{ Msg string }
	_ = json.Unmarshal([]byte(line.Text), &entry) // A panic is not JSON.
	word, _, _ := strings.Cut(entry.Msg, " ")
	return word
}

func (p *process) hasExited() bool { return isClosed(p.Exited()) }

func isClosed(signal <-chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

// await polls until a condition is true, and fails the test after [testprogram.Timeout].
func await(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(testprogram.Timeout); !condition(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

// waitForPhase waits for a phase to begin.
func (p *process) waitForPhase(phase string) {
	p.t.Helper()
	for begun, deadline := time.Now(), time.Now().Add(testprogram.Timeout); ; time.Sleep(max(200*time.Microsecond, time.Since(begun)/1000)) {
		over := p.hasExited() || time.Now().After(deadline)
		if _, ok := p.logged(phase); ok {
			return
		} else if over {
			p.t.Fatalf("the run never logged %q:\n%s", phase, p.Stderr())
		}
	}
}
