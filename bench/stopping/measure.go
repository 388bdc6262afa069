package main

import (
	"encoding/json"
	"log"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

const (
	// name is the result of every run.
	name = "stopped"
	// anySize lets a job begin that could never finish.
	anySize = "--max-result-size 1000TB"
)

var signals = map[string]os.Signal{"SIGINT": os.Interrupt, "SIGTERM": syscall.SIGTERM}

// moment is a point in a run at which to stop it.
type moment struct {
	title string
	// command is split at spaces, and query is its --edges if it has one.
	command, query string
	phase          string
	// arrive, if set, is called once the phase has begun, and returns at the moment.
	arrive func(*run)
	// obstruct, if set, puts something in the way of one run.
	obstruct func() (remove func())
	// isBrief is set if the moment is too short to aim a deadline at.
	isBrief bool
}

func after(delay time.Duration) func(*run) { return func(*run) { time.Sleep(delay) } }

// table measures moments, and prints a row for each.
type table struct {
	// store is where runs are recorded, if anywhere.
	store string
	// isBusy, if there is a server, reports whether it is at work for a run.
	isBusy func() bool
}

// stop is what one stop took, in seconds from the signal or the deadline.
type stop struct {
	exit, idle float64
	isRecorded bool
}

func (t table) print(moments ...moment) {
	harness.Heading(t.cells("Stopped while", "Signal", "Exit after it", "Exit after `--timeout`", "Server idle", "On record")...)
	for i, m := range moments {
		signal := []string{"SIGINT", "SIGTERM"}[i%2]
		signalled, when := t.bySignal(m, signals[signal])
		timedOut, timeout := signalled, ""
		if !m.isBrief {
			timedOut = t.byTimeout(m, when)
			timeout = harness.Time(timedOut.exit)
		}
		recorded := "no"
		if signalled.isRecorded && timedOut.isRecorded {
			recorded = "yes"
		}
		idle := harness.Time(max(signalled.idle, timedOut.idle))
		harness.Row(t.cells(m.title, signal, harness.Time(signalled.exit), timeout, idle, recorded)...)
	}
}

// cells leaves out the columns that the table has no figures for.
func (t table) cells(title, signal, exit, timeout, idle, recorded string) []string {
	cells := []string{title, signal, exit, timeout}
	if t.isBusy != nil {
		cells = append(cells, idle)
	}
	if t.store != "" {
		cells = append(cells, recorded)
	}
	return cells
}

// bySignal also returns how long after its start the run came to the moment.
func (t table) bySignal(m moment, signal os.Signal) (stop, time.Duration) {
	r, remove := m.start()
	m.follow(r)
	sent := time.Now()
	r.stop(signal)
	if r.latest() != m.phase || !strings.HasPrefix(r.failure, "stopped") {
		log.Panicf("%s: the run ended at %q with the error %q", m.title, r.latest(), r.failure)
	}
	return t.finish(r, sent, remove), sent.Sub(r.started)
}

// byTimeout moves the deadline until it falls in the moment's phase.
func (t table) byTimeout(m moment, timeout time.Duration) stop {
	for range 8 {
		r, remove := m.start("--timeout", timeout.String())
		m.follow(r)
		<-r.exited
		took := t.finish(r, r.started.Add(timeout), remove)
		switch reached := slices.Index(phases, r.latest()); {
		case r.failure != "" && !strings.Contains(r.failure, "--timeout"):
			log.Panicf("%s: %s", m.title, r.failure)
		case r.latest() == m.phase:
			return took
		case 0 <= reached && reached < slices.Index(phases, m.phase):
			timeout += timeout / 4
		default:
			timeout -= timeout / 6
		}
	}
	panic(m.title + ": no deadline fell in the phase")
}

func (m moment) args() []string {
	args := append(strings.Fields(m.command), "--name", name, "--force", "--wait", "--max-shrink", "1")
	if m.query != "" {
		args = append(args, "--edges", m.query)
	}
	return args
}

func (m moment) start(flags ...string) (r *run, remove func()) {
	remove = func() {}
	if m.obstruct != nil {
		remove = m.obstruct()
	}
	return start(append(m.args(), flags...)), remove
}

func (m moment) follow(r *run) {
	if r.reach(m.phase); m.arrive != nil {
		m.arrive(r)
	}
}

// finish times a run that has exited. An obstacle goes first, since it keeps the server busy itself.
func (t table) finish(r *run, stopped time.Time, remove func()) stop {
	took := stop{exit: r.ended.Sub(stopped).Seconds()}
	remove()
	for t.isBusy != nil && t.isBusy() {
		if time.Sleep(5 * time.Millisecond); time.Since(stopped) > time.Minute {
			log.Panicf("the server still works for %s", r.command.Args[1])
		}
	}
	took.idle = time.Since(stopped).Seconds()
	if t.store != "" {
		var latest struct {
			Error   string
			Started time.Time
		}
		output := harness.Must(harness.Command("runs", name, "--in", t.store, "--limit", "1", "--format", "json").Output())
		harness.Check(json.Unmarshal(output, &latest))
		took.isRecorded = latest.Error == r.failure && latest.Started.After(r.started)
	}
	return took
}

// succeed runs a command to its end.
func succeed(command string) {
	r := start(moment{command: command}.args())
	if <-r.exited; r.failure != "" {
		log.Panic(r.failure)
	}
}

// waiting is the moment at which another run, which gets no input, holds the name.
func waiting(to string) moment {
	m := moment{title: "waiting for the name", command: "apsp --from - --to " + to, phase: "waiting", arrive: after(300 * time.Millisecond)}
	holder := m.args()
	m.obstruct = func() func() {
		r := start(holder)
		r.reach("reading")
		return func() { r.stop(os.Interrupt) }
	}
	return m
}
