package main

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

// phases are the first words of a run's log lines, in order. Nothing logs the first.
var phases = []string{"starting", "waiting", "reading", "planning", "computing", "publishing"}

// run is a graphdist process, followed through its log.
type run struct {
	command *exec.Cmd
	stdin   io.WriteCloser
	started time.Time
	// ended and failure are set once exited is closed.
	exited  chan struct{}
	ended   time.Time
	failure string

	mutex sync.Mutex
	phase string
}

func start(args []string) *run {
	r := &run{command: harness.Command(append(args, "--log-format", "json")...), exited: make(chan struct{}), phase: phases[0]}
	r.stdin = harness.Must(r.command.StdinPipe())
	stderr := harness.Must(r.command.StderrPipe())
	r.started = time.Now()
	harness.Check(r.command.Start())
	go func() {
		defer close(r.exited)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			r.note(lines.Bytes())
		}
		_ = r.command.Wait() // the log tells more
		r.ended = time.Now()
	}()
	return r
}

func (r *run) note(line []byte) {
	var entry struct{ Msg, Error string }
	harness.Check(json.Unmarshal(line, &entry))
	if r.failure = entry.Error; r.failure == "" {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.phase, _, _ = strings.Cut(entry.Msg, " ")
	}
}

// latest returns the last phase to begin, or the status of a run that succeeded.
func (r *run) latest() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.phase
}

// await polls until something is so, or the run has ended.
func (r *run) await(isSo func() bool) {
	for !isSo() {
		select {
		case <-r.exited:
			return
		case <-time.After(2 * time.Millisecond):
		}
	}
}

func (r *run) reach(phase string) { r.await(func() bool { return r.latest() == phase }) }

func (r *run) stop(signal os.Signal) {
	_ = r.command.Process.Signal(signal) // it may have ended
	<-r.exited
}
