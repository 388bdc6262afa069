// Command approximations compares every approximate all-pairs method with the exact ones.
package main

import (
	"fmt"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
)

const (
	standardNodes = 5000
	// Errors are taken over the rows of every step-th node.
	step  = 50
	tries = 3
)

func main() {
	harness.Main(
		harness.Section{Name: "Against a plain search", Run: againstPlainSearch},
		harness.Section{Name: "Time, memory and error", Run: everyMethod},
		harness.Section{Name: "Growth", Run: growth},
	)
}

func againstPlainSearch() {
	harness.Heading("Graph", "Plain search", "Method", "+2", "+4", "+6", "+8")
	for _, f := range surveyFamilies {
		g := f.build(standardNodes)
		truth, plain := allpairs.PlainSearch(g, step)
		for _, method := range []string{"acim", "euler", "clusters", "clusters-joint"} {
			cells := []string{f.name, harness.Time(plain), "`" + method + "`"}
			for additive := 2.0; additive <= 8; additive += 2 {
				want := algo.Tolerance{Stretch: 1, Additive: additive}
				if promise := harness.Must(allpairs.Named(method).Admit(algo.ShapeOf(g), &want)); promise != want {
					cells = append(cells, "")
					continue
				}
				opts := algo.Options{Tolerance: &want}
				allpairs.Errors(allpairs.SampledRows(g, method, opts, step), truth, want)
				cells = append(cells, harness.Ratio(plain, allpairs.Time(g, method, opts, tries)))
			}
			harness.Row(cells...)
		}
	}
}

// contenders returns the exact method for g, and then each approximation that takes it.
func contenders(g *graph.Graph[int64]) []string {
	names := []string{"bfs"}
	if g.Weighted() {
		names[0] = "dijkstra"
	}
	for _, method := range apsp.Methods[int64]() {
		if promise, err := method.Admit(algo.ShapeOf(g), nil); err == nil && !promise.IsExact() {
			names = append(names, method.Name)
		}
	}
	return names
}

func everyMethod() {
	var columns, methods []string
	times, memories, errors := map[[2]string]string{}, map[[2]string]string{}, map[[2]string]string{}
	for _, f := range append(publicGraphs(), families...) {
		g := f.build(standardNodes)
		truth, _ := allpairs.PlainSearch(g, step)
		columns = append(columns, f.name)
		for i, method := range contenders(g) {
			cell := [2]string{method, f.name}
			if i == 0 {
				cell[0] = "exact"
			}
			if len(columns) == 1 {
				methods = append(methods, cell[0])
			}
			promise := harness.Must(allpairs.Named(method).Admit(algo.ShapeOf(g), nil))
			mean, largest := allpairs.Errors(allpairs.SampledRows(g, method, algo.Options{}, step), truth, promise)
			errors[cell] = fmt.Sprintf("%s / %d", harness.Number(mean), largest)
			seconds, bytes := allpairs.Measure(g, method, algo.Options{}, tries)
			times[cell], memories[cell] = harness.Time(seconds), harness.Size(bytes)
		}
	}
	for _, table := range []struct {
		title string
		cells map[[2]string]string
	}{{"Time", times}, {"Memory", memories}, {"Mean / largest error", errors}} {
		harness.Heading(append([]string{table.title}, columns...)...)
		for _, method := range methods {
			row := []string{"`" + method + "`"}
			for _, column := range columns {
				row = append(row, table.cells[[2]string{method, column}])
			}
			harness.Row(row...)
		}
		fmt.Println()
	}
}
