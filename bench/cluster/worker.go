package main

import (
	"bufio"
	"fmt"
	"log"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

// worker is a one-thread graphdist worker, followed through its log.
type worker struct {
	command *exec.Cmd
	lines   chan logLine
}

type logLine struct {
	text string
	at   time.Time
}

func startWorker(db *harness.Postgres) *worker {
	const room = 1 << 12 // for all the lines of a job, so that nobody need read them
	w := &worker{harness.Command("worker", "--cluster", db.URL, "--threads", "1"), make(chan logLine, room)}
	stderr := harness.Must(w.command.StderrPipe())
	harness.Check(w.command.Start())
	go func() {
		defer close(w.lines)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			w.lines <- logLine{lines.Text(), time.Now()}
		}
	}()
	w.await("serving")
	return w
}

// await returns the time at which the worker logs a message.
func (w *worker) await(message string) time.Time {
	for line := range w.lines {
		if strings.Contains(line.text, message) {
			return line.at
		}
	}
	log.Panicf("the worker ended without logging %q", message)
	return time.Time{}
}

func (w *worker) peakMemory() int64 {
	var kilobytes int64
	_, status, _ := strings.Cut(string(harness.Must(os.ReadFile(fmt.Sprintf("/proc/%d/status", w.command.Process.Pid)))), "VmHWM:")
	harness.Must(fmt.Sscan(status, &kilobytes))
	return 1024 * kilobytes
}

func (w *worker) stop() {
	harness.Check(w.command.Process.Signal(os.Interrupt))
	harness.Check(w.command.Wait())
}
