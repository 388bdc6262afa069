// Command cluster measures how a job scales over workers, and projects a large
// cluster from measured rates.
package main

import (
	"fmt"
	"os"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func main() {
	harness.Main(harness.Section{Name: "Speed-up", Run: speedUp}, harness.Section{Name: "A hundred workers on a billion edges", Run: project})
}

// pairsJob returns the command for so many random pairs of a graph in the table "edges".
func pairsJob(db *harness.Postgres, g *graph.Graph[int64], pairs int) []string {
	random := testgraph.Random(1)
	text := []byte("source,target\n")
	for range pairs {
		text = fmt.Appendf(text, "%d,%d\n", random.IntN(g.Nodes()), random.IntN(g.Nodes()))
	}
	list := harness.Scratch("pairs.csv")
	harness.Check(os.WriteFile(list, text, 0o600))
	return []string{"pairs", "--from", db.URL, "--edges", "edges", "--pairs", list, "--method", "bidirectional", "--threads", "1", "--force"}
}
