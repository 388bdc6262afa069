package harness

import (
	"bytes"
	"context"
	"encoding/json"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// Outcome is what one graphdist command took and reported.
type Outcome struct {
	// Wall is the whole command's time in seconds, and PeakMemory its largest
	// resident size in bytes.
	Wall       float64
	PeakMemory int64

	Method, Layout     string
	Nodes, Edges, Rows int64
	Bytes              int64
	Sum, Max           json.Number
	Seconds            struct{ Read, Compute, Write, Total float64 }
}

// Graphdist runs the built binary with the given arguments and reads its summary.
func Graphdist(args ...string) Outcome {
	// A direct child would inherit this process's peak as its own; GNU time's does not.
	peakFile := Scratch("peak-memory")
	timed := append([]string{"-f", "%M", "-o", peakFile, fromRunScript("GRAPHDIST_BENCH_BINARY")}, args...)
	var outcome Outcome
	start := time.Now()
	run(&outcome, "time", append(timed, "--summary", "-")...)
	outcome.Wall = time.Since(start).Seconds()
	kilobytes := strings.TrimSpace(string(Must(os.ReadFile(peakFile))))
	outcome.PeakMemory = 1024 * Must(strconv.ParseInt(kilobytes, 10, 64))
	return outcome
}

// Peer runs a script of bench/peers and decodes the JSON that it prints into result.
func Peer(result any, script string, args ...string) {
	run(result, fromRunScript("GRAPHDIST_BENCH_PYTHON"), append([]string{filepath.Join("bench", "peers", script)}, args...)...)
}

func run(result any, program string, args ...string) {
	var messages bytes.Buffer
	command := exec.CommandContext(context.Background(), program, args...)
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		log.Panicf("%s: %v\n%s", command, err, &messages)
	}
	Check(json.Unmarshal(output, result))
}
