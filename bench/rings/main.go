// Command rings measures cycles under rules: against plain cycles, against Cypher, and at scale.
package main

import (
	"fmt"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

const bitcoin = "soc-sign-bitcoinotc.csv.gz"

func main() {
	harness.Main(
		harness.Section{Name: "Three edges or more", Run: threeEdges},
		harness.Section{Name: neo4jSection, Run: inNeo4j},
		harness.Section{Name: "Payments", Run: atScale},
	)
}

// fastest returns the quickest of several runs of a command. before, if set, precedes each but the first.
func fastest(tries int, before func(), args ...string) (best harness.Outcome) {
	for try := range tries {
		if try > 0 && before != nil {
			before()
		}
		if outcome := harness.Graphdist(args...); try == 0 || outcome.Wall < best.Wall {
			best = outcome
		}
	}
	return best
}

func phases(o harness.Outcome) string {
	s := o.Seconds
	return fmt.Sprintf("%s (read %s, search %s, check %s, write %s)",
		harness.Time(o.Wall), harness.Time(s.Read), harness.Time(searchSeconds(o)), harness.Time(s.Check), harness.Time(s.Write))
}

// searchSeconds includes planning, which prepares the graph for the searches.
func searchSeconds(o harness.Outcome) float64 { return o.Seconds.Plan + o.Seconds.Compute }

func threeEdges() {
	const tries = 7
	harness.Heading("Graph", "`cycles --directed`", "With `--min-edges 3`", "Ratio", "Of the searches alone", "`rings --min-edges 3`")
	for _, name := range []string{bitcoin, "p2p-Gnutella31.txt.gz"} {
		path, found := harness.Public(name)
		if !found {
			continue
		}
		flags := []string{"--from", path, "--directed", "--to", "none"}
		run := func(tries int, args ...string) harness.Outcome { return fastest(tries, nil, append(args, flags...)...) }
		plain, three, rings := run(tries, "cycles"), run(tries, "cycles", "--min-edges", "3"), run(tries, "rings", "--min-edges", "3")
		// This run compares every node with the reference search.
		checked := run(1, "cycles", "--min-edges", "3", "--check", fmt.Sprint(three.Nodes))
		harness.Agree("the sum of the lengths", three.Sum, checked.Sum)
		harness.Agree("nodes on a cycle", rings.OnCycle, checked.OnCycle)
		harness.Row(name, phases(plain), phases(three), harness.Ratio(three.Wall, plain.Wall),
			harness.Ratio(searchSeconds(three), searchSeconds(plain)), harness.Time(rings.Wall))
	}
}
