package main

import (
	"fmt"
	"slices"
)

// job is a question that is put to each graph.
type job struct {
	name, kind string
	flags      func(input) []string
	// isExact is set if the question takes no tolerance, and generatedOnly if it needs to know the graph.
	isExact, generatedOnly bool
}

var allJobs = []job{
	{name: "apsp", kind: "apsp"},
	{name: "apsp --max-distance", kind: "apsp", isExact: true, generatedOnly: true, flags: func(g input) []string {
		return []string{"--max-distance", fmt.Sprint(2 * g.unit)}
	}},
	{name: "pairs", kind: "pairs", flags: func(g input) []string { return []string{"--pairs", g.list("source,target", 1)} }},
	{name: "pairs --paths", kind: "pairs", isExact: true, flags: func(g input) []string {
		return []string{"--paths", "--pairs", g.list("source,target", 20)}
	}},
	{name: "nearest", kind: "nearest", isExact: true, flags: func(g input) []string {
		return []string{"--count", "3", "--targets", g.list("node", 100)}
	}},
	{name: "reach", kind: "reach", isExact: true, flags: func(g input) []string { return []string{"--sources", g.list("node", 50)} }},
	{name: "cycles", kind: "cycles"},
	{name: "cycles --paths", kind: "cycles", isExact: true, flags: func(input) []string { return []string{"--paths"} }},
	{name: "rings", kind: "rings", isExact: true, flags: func(input) []string { return []string{"--min-edges", "3"} }},
	{name: "girth", kind: "girth"},
	{name: "capacity", kind: "capacity", isExact: true, generatedOnly: true, flags: func(g input) []string {
		return []string{"--capacity", "capacity", "--pairs", g.list("source,target", 200)}
	}},
}

func (j job) command(g input) []string {
	if j.flags == nil {
		return slices.Concat([]string{j.kind}, g.flags)
	}
	return slices.Concat([]string{j.kind}, g.flags, j.flags(g))
}

func (j job) tolerances(g input) []string {
	if j.isExact {
		return []string{""}
	}
	return []string{"", fmt.Sprint("--additive ", 4*g.unit), "--stretch 3"}
}
