package main

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"time"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

const childCommand = "load-one"

// outcome is what one loading took. Edges are those of the simple graph.
type outcome struct {
	// Seconds includes Reading, and building the graph.
	Reading, Seconds   float64
	Nodes, Edges, Peak int64
}

// measure loads a list in a process of its own, so that the peak is that list's alone.
func measure(path string, directed, weighted bool) (got outcome) {
	command := exec.CommandContext(context.Background(), harness.Must(os.Executable()),
		childCommand, path, strconv.FormatBool(directed), strconv.FormatBool(weighted))
	command.Stderr = os.Stderr
	harness.Check(json.Unmarshal(harness.Must(command.Output()), &got))
	return got
}

func child(args []string) {
	opts := load.Options{Directed: args[1] == "true"}
	if args[2] == "true" {
		opts.Weight = "3"
	}
	start := time.Now()
	source := harness.Must(storage.BuiltIn(files.Driver()).OpenSource(context.Background(), storage.Location{Address: args[0]}))
	listed := harness.Must(load.Read(context.Background(), load.List{Source: source}, nil, opts))
	reading, keys := time.Since(start), listed.Keys
	g, _, err := graph.Build(graph.Edges[float64]{
		Nodes: keys.Len(), Directed: listed.Directed, Tails: listed.Tails, Heads: listed.Heads, Weights: listed.Reals,
	})
	harness.Check(err)
	harness.Check(json.NewEncoder(os.Stdout).Encode(outcome{
		Reading: reading.Seconds(), Seconds: time.Since(start).Seconds(),
		Nodes: int64(keys.Len()), Edges: g.Edges(), Peak: peakMemory(),
	}))
}

// peakMemory returns the largest resident size of this process, as Linux counts it.
func peakMemory() int64 {
	status := harness.Must(os.ReadFile("/proc/self/status"))
	kilobytes := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]
	return 1024 * harness.Must(strconv.ParseInt(string(kilobytes), 10, 64))
}
