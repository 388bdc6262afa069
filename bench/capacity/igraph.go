package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/capacity"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
)

// With more distinct limits than mostLimits, igraph runs at sampledLimits of them.
const mostLimits, sampledLimits = 20, 8

// answer sums up all pairs at one limit.
type answer struct{ Connected, Sum int64 }

func againstIgraph() {
	path, found := harness.Public(flights)
	if !found {
		return
	}
	harness.Heading("Limit", "Distinct limits", "Timed in igraph", "graphdist", "igraph", "Ratio", "Bar")
	for _, q := range questions {
		net, limits := q.load(path)
		sample := evenSample(limits)
		args := []string{path, q.column}
		for _, limit := range sample {
			args = append(args, fmt.Sprint(limit))
		}
		var runs []struct {
			answer
			Seconds float64
		}
		harness.Peer(&runs, "capacity_igraph.py", args...)
		var theirs float64
		for i, ours := range answersAt(net, sample) {
			harness.Agree(fmt.Sprint("pairs at limit ", sample[i]), ours, runs[i].answer)
			theirs += runs[i].Seconds * float64(len(limits)) / float64(len(sample))
		}
		ours := q.run(path, 1).Seconds.Compute
		harness.Row(q.String(), fmt.Sprint(len(limits)), fmt.Sprint(len(sample)), harness.Time(ours), harness.Time(theirs),
			harness.Ratio(theirs, ours), q.bar)
	}
}

// load returns the network and its distinct limits.
func (q question) load(path string) (*capacity.Network[int64], []float64) {
	source := harness.Must(files.OpenSource(path, files.Options{}))
	defer func() { harness.Check(source.Close()) }()
	listed := harness.Must(load.Read(context.Background(), load.List{Source: source}, nil,
		load.Options{Directed: true, Weight: "km", Capacity: q.column}))
	limits := slices.Compact(slices.Sorted(slices.Values(listed.Capacities)))
	if q.column == "km" {
		listed.Capacities = nil
	}
	net, _, err := capacity.NewNetwork(graph.Edges[int64]{
		Nodes: listed.Keys.Len(), Directed: true, Tails: listed.Tails, Heads: listed.Heads, Weights: listed.Ints,
	}, listed.Capacities)
	return harness.Must(net, err), limits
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

// answersAt looks up every pair at each limit: its first step that the limit allows.
func answersAt(net *capacity.Network[int64], limits []float64) []answer {
	answers := make([]answer, len(limits))
	pareto := capacity.Methods[int64]()[0]
	harness.Check(pareto.Run(context.Background(), net, capacity.Query{}, algo.Options{}, func(steps *capacity.Steps[int64]) error {
		allows := func(row int, limit float64) bool {
			if steps.Legs != nil {
				return float64(steps.Legs[row]) <= limit
			}
			return steps.Capacities[row] >= limit
		}
		for row, distance := range steps.Distances {
			first := row == 0 || steps.Sources[row] != steps.Sources[row-1] || steps.Targets[row] != steps.Targets[row-1]
			for i, limit := range limits {
				if allows(row, limit) && (first || !allows(row-1, limit)) {
					answers[i].Connected++
					answers[i].Sum += distance
				}
			}
		}
		return nil
	}))
	return answers
}
