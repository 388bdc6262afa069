// Command pairs measures distances for listed pairs: against NetworKit, and
// every method side by side. Start it with bench/run.
package main

import "github.com/graphdist/graphdist/bench/internal/harness"

func main() {
	harness.Main(
		harness.Section{Name: "Against NetworKit", Run: againstNetworKit},
		harness.Section{Name: "Every method on a social graph", Run: socialGraph},
		harness.Section{Name: "Every method on a road graph", Run: roadGraph},
		harness.Section{Name: "Every method on a dense graph", Run: denseGraph},
	)
}
