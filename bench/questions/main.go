// Command questions measures pairs on roads, matrices, catchments, nearest and reach
// against pgRouting, pandana, RoutingKit, the graph libraries and GDS.
package main

import (
	"context"
	"encoding/csv"
	"log"
	"math"
	"os"
	"strconv"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

var background = context.Background()

// tries is how often short work is timed, of which the best counts.
const tries = 3

func main() {
	harness.Main(
		harness.Section{Name: "Matrix", Run: matrix},
		harness.Section{Name: "Catchments", Run: catchments},
		roadsAgainst("pandana", "pandana"),
		roadsAgainst("RoutingKit", "routingkit-cch", "pyroutingkit"),
		roadsAgainst("SciPy", "SciPy"),
		harness.Section{Name: "Accessibility", Run: accessibility},
		harness.Section{Name: "Centrality", Run: centrality},
		harness.Section{Name: neo4jSection, Run: inNeo4j},
	)
}

// quickest computes a result several times without storing it.
func quickest(tries int, args []string) (best harness.Outcome) {
	for try := range tries {
		if outcome := harness.Graphdist(append([]string{args[0], "--to", "none"}, args[1:]...)...); try == 0 || outcome.Seconds.Compute < best.Seconds.Compute {
			best = outcome
		}
	}
	return best
}

// table is a result's columns by name. A null is 0.
type table map[string][]float64

// toTable runs a command into a file, and reads that.
func toTable(args []string) (harness.Outcome, table) {
	path := harness.Scratch(args[0] + ".csv")
	outcome := harness.Graphdist(append([]string{args[0], "--to", path}, args[1:]...)...)
	file := harness.Must(os.Open(path))
	rows := harness.Must(csv.NewReader(file).ReadAll())
	harness.Check(file.Close())
	harness.Check(os.Remove(path))
	columns := table{}
	for i, name := range rows[0] {
		values := make([]float64, len(rows)-1)
		for at, row := range rows[1:] {
			if row[i] != "" {
				values[at] = harness.Must(strconv.ParseFloat(row[i], 64))
			}
		}
		columns[name] = values
	}
	return outcome, columns
}

// byNode orders a column of a reach result by the nodes' keys, which count from 0.
func (t table) byNode(column string) []float64 {
	values := make([]float64, len(t["node"]))
	for row, node := range t["node"] {
		values[int(node)] = t[column][row]
	}
	return values
}

func (t table) sum(column string) (total float64) {
	for _, value := range t[column] {
		total += value
	}
	return total
}

// agreeClosely ends the benchmark if two lists differ by more than a relative error.
func agreeClosely(what string, ours, theirs []float64, relative float64) {
	harness.Agree("the number of "+what, len(ours), len(theirs))
	for i, value := range ours {
		if !(math.Abs(value-theirs[i]) <= relative*math.Abs(value)) {
			log.Panicf("%s, at %d: graphdist gives %v, the other side %v", what, i, value, theirs[i])
		}
	}
}
