package main

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/reference"
)

const (
	// With more distinct limits than mostLimits, the peers run at sampledLimits of them.
	mostLimits, sampledLimits = 20, 3
	// sourceStep picks the sources that are checked, and that igraph and SciPy are timed on.
	sourceStep = 8
)

var peers = []string{"igraph", "SciPy", "NetworKit"}

// answer sums up the pairs of some sources.
type answer struct{ Count, Sum int64 }

// cut is the network at one limit, as the peers get it.
type cut struct {
	limit   float64
	file    string
	sources map[int32]bool
	ours    answer
}

func againstPeers() {
	harness.Heading(slices.Concat([]string{"Limit", "Distinct limits", "Timed in the peers", "graphdist"}, peers,
		[]string{"Against the fastest"})...)
	for _, q := range questions {
		f := q.load()
		var cuts []cut
		args := []string{fmt.Sprint(sourceStep)}
		for i, limit := range evenSample(f.limits) {
			cuts = append(cuts, f.cutAt(limit, harness.Scratch(fmt.Sprint("cut-", i))))
			args = append(args, cuts[i].file)
		}
		f.answer(cuts)
		ours := q.run(1).Seconds.Compute
		row := []string{q.String(), fmt.Sprint(len(f.limits)), fmt.Sprint(len(cuts)), harness.Time(ours)}
		fastest, least := "", math.Inf(1)
		for _, peer := range peers {
			seconds := timePeer(peer, args, cuts) * float64(len(f.limits)) / float64(len(cuts))
			if row = append(row, harness.Time(seconds)); seconds < least {
				fastest, least = peer, seconds
			}
		}
		harness.Row(append(row, harness.Ratio(least, ours))...)
		harness.Lead(q.lead, fastest, least/ours)
	}
}

// timePeer returns the seconds of a run on each cut, and checks the answers.
func timePeer(peer string, args []string, cuts []cut) (seconds float64) {
	var runs []struct {
		answer
		AllCores float64
	}
	harness.Peer(&runs, "capacity_limits.py", append([]string{strings.ToLower(peer)}, args...)...)
	for i, c := range cuts {
		harness.Agree(fmt.Sprint(peer, " at limit ", c.limit), c.ours, runs[i].answer)
		seconds += runs[i].AllCores
	}
	return seconds
}

// evenSample returns the middle limit of each of some equal ranges.
func evenSample(limits []float64) []float64 {
	if len(limits) <= mostLimits {
		return limits
	}
	sample := make([]float64, sampledLimits)
	for i := range sample {
		sample[i] = limits[(2*i+1)*len(limits)/(2*sampledLimits)]
	}
	return sample
}

// cutAt writes the edges that a limit allows, without the nodes that it isolates.
func (f flights) cutAt(limit float64, file string) cut {
	g, c := reference.AtLimit(f.edges, f.capacities, limit), cut{limit: limit, file: file, sources: map[int32]bool{}}
	var joined []int32
	for node := range int32(g.Nodes()) {
		if g.Degree(node)+g.Reverse().Degree(node) == 0 {
			continue
		}
		if len(joined)%sourceStep == 0 {
			c.sources[node] = true
		}
		joined = append(joined, node)
	}
	harness.WriteEdges(file, g.Induced(joined))
	return c
}

// answer looks up the pairs of each cut's sources: a pair's first step that the limit allows.
func (f flights) answer(cuts []cut) {
	var asked capacity.Query
	for _, c := range cuts {
		asked.Sources = slices.AppendSeq(asked.Sources, maps.Keys(c.sources))
	}
	harness.Check(pareto().Run(context.Background(), f.network, asked, algo.Options{}, func(steps *capacity.Steps[int64]) error {
		for i := range cuts {
			cuts[i].add(steps)
		}
		return nil
	}))
}

func (c *cut) add(steps *capacity.Steps[int64]) {
	var wanted, answered bool
	for row, source := range steps.Sources {
		if row == 0 || source != steps.Sources[row-1] {
			wanted, answered = c.sources[source], false
		} else if steps.Targets[row] != steps.Targets[row-1] {
			answered = false
		}
		if wanted && !answered && c.allows(steps, row) {
			c.ours, answered = answer{c.ours.Count + 1, c.ours.Sum + steps.Distances[row]}, true
		}
	}
}

func (c *cut) allows(steps *capacity.Steps[int64], row int) bool {
	if steps.Legs != nil {
		return float64(steps.Legs[row]) <= c.limit
	}
	return steps.Capacities[row] >= c.limit
}
