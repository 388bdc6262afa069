package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
)

const (
	plotPath = "docs/benchmarks/approximations.svg"
	// A method that takes longer than this is not tried on the next size.
	patienceSeconds = 1.2
)

var sizes = []int{1500, 3000, 6000, 12_000}

type curve struct {
	Family  string    `json:"family"`
	Method  string    `json:"method"`
	Nodes   []int     `json:"nodes"`
	Seconds []float64 `json:"seconds"`
}

func growth() {
	var all []*curve
	columns, cells := []string{"Time at n = 12,000, exponent"}, map[string][]string{}
	var methods []string
	for column, f := range families {
		curves := measureGrowth(f)
		all, columns = append(all, curves...), append(columns, f.name)
		for i, c := range curves {
			name := c.Method
			if i == 0 {
				name = "exact"
			}
			if cells[name] == nil {
				methods, cells[name] = append(methods, name), make([]string, len(families))
			}
			cells[name][column] = c.describe(curves[0])
		}
	}
	harness.Heading(columns...)
	for _, method := range methods {
		harness.Row(append([]string{"`" + method + "`"}, cells[method]...)...)
	}
	points := harness.Scratch("curves.json")
	harness.Check(os.WriteFile(points, harness.Must(json.Marshal(all)), 0o600))
	harness.Peer(new(any), "plot_growth.py", points, plotPath)
}

func measureGrowth(f family) (curves []*curve) {
	for _, nodes := range sizes {
		g := f.build(nodes)
		for i, method := range contenders(g) {
			if i == len(curves) {
				curves = append(curves, &curve{Family: f.name, Method: method})
			}
			if c := curves[i]; c.Seconds == nil || c.Seconds[len(c.Seconds)-1] < patienceSeconds {
				c.Nodes, c.Seconds = append(c.Nodes, nodes), append(c.Seconds, allpairs.Time(g, method, algo.Options{}, tries))
			}
		}
	}
	return curves
}

// describe gives the last time, the exponent and, where it wins, the lead over exact.
func (c *curve) describe(exact *curve) string {
	last := len(c.Seconds) - 1
	text := harness.Time(c.Seconds[last])
	if last < len(sizes)-1 {
		text += fmt.Sprintf(" at %d", c.Nodes[last])
	}
	if last > 0 {
		text += fmt.Sprintf(", %.1f", c.exponent())
	}
	if both := min(last, len(exact.Seconds)-1); c.Seconds[both] < exact.Seconds[both] {
		text += " **" + harness.Ratio(exact.Seconds[both], c.Seconds[both]) + "**"
	}
	return text
}

// exponent is the slope of the least-squares line through the logarithms.
func (c *curve) exponent() float64 {
	var x, y, xx, xy float64
	for i, nodes := range c.Nodes {
		logNodes, logSeconds := math.Log(float64(nodes)), math.Log(c.Seconds[i])
		x, y, xx, xy = x+logNodes, y+logSeconds, xx+logNodes*logNodes, xy+logNodes*logSeconds
	}
	count := float64(len(c.Nodes))
	return (count*xy - x*y) / (count*xx - x*x)
}
