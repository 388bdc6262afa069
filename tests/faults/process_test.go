//go:build unix

package faults

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// patience is how long a process may take over anything. Stalls last longer.
const patience = time.Minute

// The exit codes, and what stands for one if a signal ended the process.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
	exitBusy   = 75
	killed     = -1
)

// The phases, by the first word of their log lines. Nothing logs the first.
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
	binary = filepath.Join(folder, "graphdist")
	if output, err := exec.Command("go", "build", "-o", binary, "../../cmd/graphdist").CombinedOutput(); err != nil {
		return fmt.Errorf("building graphdist: %w\n%s", err, output)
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

// process is a running graphdist, followed through its log.
type process struct {
	t       *testing.T
	command *exec.Cmd
	exited  chan struct{}

	mutex  sync.Mutex
	log    strings.Builder
	events []event
}

// event is a log line, by the first word of its message.
type event struct {
	word string
	at   time.Time
}

// apsp returns the command line of the all-pairs job named hops.
func apsp(flags ...[]string) []string {
	return append([]string{binary, "apsp", "--name", "hops", "--log-format", "json", "--max-shrink", "1"}, slices.Concat(flags...)...)
}

func with(flags ...string) []string { return flags }

func start(t *testing.T, commandLine []string) *process {
	t.Helper()
	p := &process{t: t, command: exec.Command(commandLine[0], commandLine[1:]...), exited: make(chan struct{})}
	stderr, err := p.command.StderrPipe()
	must(t, err)
	must(t, p.command.Start())
	p.events = []event{{starting, time.Now()}}
	go func() {
		defer close(p.exited)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			p.note(lines.Text())
		}
		_ = p.command.Wait() // The exit code tells more.
	}()
	t.Cleanup(func() {
		p.signal(os.Kill)
		<-p.exited
	})
	return p
}

func (p *process) note(line string) {
	var entry struct{ Msg string }
	_ = json.Unmarshal([]byte(line), &entry) // A panic is not JSON.
	word, _, _ := strings.Cut(entry.Msg, " ")
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.log.WriteString(line + "\n")
	p.events = append(p.events, event{word, time.Now()})
}

func (p *process) String() string {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.log.String()
}

// logged reports whether a phase began, and how long it lasted if it ended.
func (p *process) logged(word string) (lasted time.Duration, ok bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	i := slices.IndexFunc(p.events, func(e event) bool { return e.word == word })
	if i >= 0 && i+1 < len(p.events) {
		lasted = p.events[i+1].at.Sub(p.events[i].at)
	}
	return lasted, i >= 0
}

func (p *process) hasExited() bool { return isClosed(p.exited) }

func isClosed(signal <-chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

// await polls until something is so.
func await(t *testing.T, what string, isSo func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !isSo(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}

// reach waits for a phase to begin.
func (p *process) reach(phase string) {
	p.t.Helper()
	for begun, deadline := time.Now(), time.Now().Add(patience); ; time.Sleep(max(200*time.Microsecond, time.Since(begun)/1000)) {
		over := p.hasExited() || time.Now().After(deadline)
		if _, ok := p.logged(phase); ok {
			return
		} else if over {
			p.t.Fatalf("the run never logged %q:\n%s", phase, p)
		}
	}
}

func (p *process) signal(signal os.Signal) {
	_ = p.command.Process.Signal(signal) // It may have exited.
}

func (p *process) wait() int {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(patience):
		p.t.Fatalf("the run does not end:\n%s", p)
	}
	return p.command.ProcessState.ExitCode()
}

// expectExit also looks for words in the log.
func (p *process) expectExit(want int, words ...string) *process {
	p.t.Helper()
	if got := p.wait(); got != want || slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(p.String(), word) }) {
		p.t.Fatalf("exit code %d; want %d and the words %q:\n%s", got, want, words, p)
	}
	return p
}
