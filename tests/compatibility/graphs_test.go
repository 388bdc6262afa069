package compatibility

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// keyColumn is one of the two keys that every node has.
type keyColumn string

const (
	integerKeys keyColumn = "id"
	textKeys    keyColumn = "name"
)

// names holds the text keys. The integer key of a node is its index here, plus 1.
var names = []string{"Ayr", "Bath", "Cork", "Derry", "Ely", "Fécamp", "Goole", "Hull", "St Ives", "Troon"}

// of returns a node's key. A number beyond [names] gives a key that no node has.
func (c keyColumn) of(node int) string {
	switch {
	case c == integerKeys:
		return fmt.Sprint(node)
	case node > len(names):
		return "Nowhere"
	}
	return names[node-1]
}

type edge struct{ source, target, km, tonnes int }

// hours is the real weight. Sums of eighths are exact in any order.
func (e edge) hours() float64 { return float64(e.km) / 8 }

type graph struct {
	name  string
	edges []edge
}

// In both graphs, shortest paths by weight are unique, so that every correct
// version gives the same ones. From 1 to 4, the direct edge is the shortest way,
// and the way through 3 has more capacity and shorter legs. Nodes 7 and 8 are a
// component of their own.
var (
	original = graph{"original", []edge{
		{1, 2, 3, 5}, {2, 3, 5, 6}, {3, 1, 7, 9}, {3, 4, 11, 4}, {1, 4, 17, 2},
		{4, 5, 13, 7}, {5, 2, 38, 8}, {5, 6, 300, 3}, {7, 8, 2, 1},
	}}
	// Here nodes 9 and 10 are new, every weight differs, and node 5 has lost its cycles.
	changed = graph{"changed", []edge{
		{1, 9, 3, 7}, {9, 2, 3, 8}, {2, 3, 10, 6}, {3, 10, 4, 9}, {10, 1, 5, 9},
		{3, 4, 12, 5}, {1, 4, 20, 3}, {4, 5, 14, 7}, {5, 6, 310, 2}, {7, 8, 1, 1},
	}}
)

// askedPairs has, beside ordinary pairs, one that is far apart, one with no path, and an unknown node.
var askedPairs = [][2]int{{1, 2}, {1, 3}, {1, 4}, {2, 5}, {3, 3}, {1, 6}, {1, 7}, {1, 99}}

// sql returns the statements that store the graph as a table of its name.
func (g graph) sql() string {
	var rows []string
	for _, e := range g.edges {
		rows = append(rows, fmt.Sprintf("(%d, %d, '%s', '%s', %d, %g, %d)",
			e.source, e.target, textKeys.of(e.source), textKeys.of(e.target), e.km, e.hours(), e.tonnes))
	}
	return fmt.Sprintf(`CREATE TABLE %s (source_id integer, target_id integer, source_name text, target_name text,
		km integer, hours double precision, tonnes integer); INSERT INTO %[1]s VALUES %s;`, g.name, strings.Join(rows, ", "))
}

// fromTable returns the flags that read the graph from the table that [graph.sql] makes.
func (g graph) fromTable(address string, keys keyColumn) []string {
	return []string{"--from", address, "--edges", g.name, "--source", "source_" + string(keys), "--target", "target_" + string(keys)}
}

// fromFile writes the graph as CSV, and returns the flags that read it.
func (g graph) fromFile(t *testing.T, keys keyColumn) []string {
	t.Helper()
	text := "source,target,km,hours,tonnes\n"
	for _, e := range g.edges {
		text += fmt.Sprintf("%s,%s,%d,%g,%d\n", keys.of(e.source), keys.of(e.target), e.km, e.hours(), e.tonnes)
	}
	return []string{"--from", writeFile(t, "edges.csv", text)}
}

func pairsFile(t *testing.T, keys keyColumn) string {
	t.Helper()
	text := "source,target\n"
	for _, pair := range askedPairs {
		text += keys.of(pair[0]) + "," + keys.of(pair[1]) + "\n"
	}
	return writeFile(t, "pairs.csv", text)
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}
