package harness

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/graphdist/graphdist/jobs"
)

// Outcome is what one graphdist command took and reported.
type Outcome struct {
	// Wall is the whole command's time in seconds, and PeakMemory its largest
	// resident size in bytes.
	Wall       float64
	PeakMemory int64

	Error              string
	Method, Layout     string
	Nodes, Edges, Rows int64
	Bytes              int64
	OnCycle            int64 `json:"on_cycle"`
	Sum, Max           json.Number
	Seconds            jobs.Seconds
	Plan               []jobs.Candidate
	Check              jobs.Check
}

// Graphdist runs the built binary with the given arguments and reads its summary.
func Graphdist(args ...string) Outcome {
	outcome := TryGraphdist(args...)
	if outcome.Error != "" {
		log.Panicf("graphdist %s: %s", args[0], outcome.Error)
	}
	return outcome
}

// TryGraphdist is [Graphdist] for a job that may fail.
func TryGraphdist(args ...string) Outcome {
	// A direct child would inherit this process's peak as its own; GNU time's does not.
	peakFile := Scratch("peak-memory")
	timed := append([]string{"-q", "-f", "%M", "-o", peakFile, fromRunScript("GRAPHDIST_BENCH_BINARY")}, args...)
	var outcome Outcome
	start := time.Now()
	if err := run(&outcome, "time", append(timed, "--summary", "-")...); outcome.Error == "" {
		Check(err)
	}
	outcome.Wall = time.Since(start).Seconds()
	kilobytes := strings.TrimSpace(string(Must(os.ReadFile(peakFile))))
	outcome.PeakMemory = 1024 * Must(strconv.ParseInt(kilobytes, 10, 64))
	return outcome
}

// Command returns the built binary with the given arguments, not yet started.
func Command(args ...string) *exec.Cmd {
	return exec.CommandContext(context.Background(), fromRunScript("GRAPHDIST_BENCH_BINARY"), args...)
}

// RunBesideNeo4j runs a section again with a Neo4j server of its own, so that the server takes no
// time from the other sections. The options are those of scripts/with-neo4j.
func RunBesideNeo4j(section string, options ...string) {
	command := exec.CommandContext(context.Background(), "scripts/with-neo4j", append(options, os.Args[0], "-only", section)...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	_, figures, _ := strings.Cut(string(output), section+"\n\n")
	fmt.Print(figures)
	Check(err)
}

// Peer runs a script of bench/peers and decodes the JSON that it prints into result.
func Peer(result any, script string, args ...string) {
	Check(run(result, fromRunScript("GRAPHDIST_BENCH_PYTHON"), append([]string{filepath.Join("bench", "peers", script)}, args...)...))
}

// run decodes what a program prints, even if it then fails.
func run(result any, program string, args ...string) error {
	var messages bytes.Buffer
	command := exec.CommandContext(context.Background(), program, args...)
	command.Stderr = &messages
	output, err := command.Output()
	if err := errors.Join(err, json.Unmarshal(output, result)); err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, &messages)
	}
	return nil
}
