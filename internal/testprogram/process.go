package testprogram

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// Timeout is how long [Process.Wait] waits.
const Timeout = time.Minute

// Process is a program that runs in the background.
type Process struct {
	tb      testing.TB
	command *exec.Cmd
	exited  chan struct{}
	stdout  strings.Builder

	mutex sync.Mutex
	log   []Line
}

// Line is a line of standard error, and when it arrived.
type Line struct {
	Text string
	At   time.Time
}

// Run runs a command line to its end, and returns its standard output. The test
// fails unless the exit code is 0.
func Run(tb testing.TB, commandLine ...string) string {
	tb.Helper()
	return Start(tb, commandLine...).ExpectExit(0).Stdout()
}

// Start starts a command line. The process is killed when the test ends.
func Start(tb testing.TB, commandLine ...string) *Process {
	tb.Helper()
	p := &Process{tb: tb, command: exec.Command(commandLine[0], commandLine[1:]...), exited: make(chan struct{})}
	p.command.Stdout = &p.stdout
	stderr, err := p.command.StderrPipe()
	if err == nil {
		err = p.command.Start()
	}
	if err != nil {
		tb.Fatal(err)
	}
	go func() {
		defer close(p.exited)
		p.record(stderr)
		_ = p.command.Wait() // The exit code tells more.
	}()
	tb.Cleanup(func() {
		p.Signal(os.Kill)
		<-p.exited
	})
	return p
}

func (p *Process) record(stderr io.Reader) {
	for reader := bufio.NewReader(stderr); ; {
		text, err := reader.ReadString('\n')
		if text != "" {
			p.mutex.Lock()
			p.log = append(p.log, Line{strings.TrimSuffix(text, "\n"), time.Now()})
			p.mutex.Unlock()
		}
		if err != nil {
			return
		}
	}
}

// Log returns the lines of standard error so far.
func (p *Process) Log() []Line {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return slices.Clone(p.log)
}

// Stderr returns [Process.Log] as one text.
func (p *Process) Stderr() string {
	var text strings.Builder
	for _, line := range p.Log() {
		text.WriteString(line.Text + "\n")
	}
	return text.String()
}

// Stdout waits for the process to end, and returns its standard output.
func (p *Process) Stdout() string {
	p.tb.Helper()
	p.Wait()
	return p.stdout.String()
}

// Signal sends a signal, unless the process has ended.
func (p *Process) Signal(signal os.Signal) { _ = p.command.Process.Signal(signal) }

// Exited returns a channel that is closed once the process has ended and its log is complete.
func (p *Process) Exited() <-chan struct{} { return p.exited }

// Wait returns the exit code, which is -1 if a signal ended the process. The
// test fails after [Timeout].
func (p *Process) Wait() int {
	p.tb.Helper()
	select {
	case <-p.exited:
	case <-time.After(Timeout):
		p.tb.Fatalf("%s still runs after %v:\n%s", p.name(), Timeout, p.Stderr())
	}
	return p.command.ProcessState.ExitCode()
}

// ExpectExit waits, and fails the test unless the process ends with the given
// code and has written each of the words to standard error.
func (p *Process) ExpectExit(want int, words ...string) *Process {
	p.tb.Helper()
	got, stderr := p.Wait(), p.Stderr()
	if got != want {
		p.tb.Fatalf("%s: exit code %d, want %d:\n%s", p.name(), got, want, stderr)
	}
	for _, word := range words {
		if !strings.Contains(stderr, word) {
			p.tb.Fatalf("%s: standard error lacks %q:\n%s", p.name(), word, stderr)
		}
	}
	return p
}

// name leaves out all arguments but the first, since a URL may hold a password.
func (p *Process) name() string {
	return strings.Join(p.command.Args[:min(2, len(p.command.Args))], " ")
}
