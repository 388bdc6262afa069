package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

var publicGraphs = []struct{ file, flags string }{
	{"flights.csv.gz", "--weight km --directed"},
	{"rome99.gr.gz", ""},
	{"facebook_combined.txt.gz", ""},
	{"wiki-Vote.txt.gz", "--directed"},
	{"email-Enron.txt.gz", ""},
	{"p2p-Gnutella31.txt.gz", "--directed"},
}

// input is a graph, with the flags that read it.
type input struct {
	name     string
	flags    []string
	isPublic bool
	// unit is about the length of an edge.
	unit int
	keys func() []string
}

// inputs returns the public graphs that are present, and each family at each size, with and
// without weights.
var inputs = sync.OnceValue(func() (all []input) {
	for _, g := range publicGraphs {
		if path, found := harness.Public(g.file); found {
			all = append(all, newInput(strings.TrimSuffix(g.file, ".gz"), true, 1, append([]string{"--from", path}, strings.Fields(g.flags)...)))
		}
	}
	for size := range strings.SplitSeq(*sizes, ",") {
		for _, family := range testgraph.Families() {
			flags := []string{"--from", writeFamily(family, harness.Must(strconv.Atoi(size)))}
			if family.Directed {
				flags = append(flags, "--directed")
			}
			name := family.Name + " " + size
			all = append(all, newInput(name, false, 1, flags), newInput(name+", weights", false, 50, append(slices.Clone(flags), "--weight", "w")))
		}
	}
	return all
})

func newInput(name string, isPublic bool, unit int, flags []string) input {
	return input{name, flags, isPublic, unit, sync.OnceValue(func() []string { return keysOf(flags) })}
}

// writeFamily gives each edge a weight from 1 to 100, and one of six capacities.
func writeFamily(family testgraph.Family, nodes int) (path string) {
	random := testgraph.Random(*seed)
	sketch, text := family.Sketch(random, nodes), []byte("source,target,w,capacity\n")
	for i, tail := range sketch.Tails {
		text = fmt.Appendf(text, "%d,%d,%d,%d\n", tail, sketch.Heads[i], 1+random.IntN(100), 1+random.IntN(6))
	}
	path = harness.Scratch(fmt.Sprint(family.Name, nodes, ".csv"))
	harness.Check(os.WriteFile(path, text, 0o600))
	return path
}

// keysOf takes a graph's keys from a result that lists them.
func keysOf(flags []string) (keys []string) {
	path := harness.Scratch("nodes.csv")
	harness.Graphdist(slices.Concat([]string{"cycles", "--max-distance", "0", "--raw-csv", "--to", path}, flags)...)
	for _, row := range harness.Must(csv.NewReader(bytes.NewReader(harness.Must(os.ReadFile(path)))).ReadAll())[1:] {
		keys = append(keys, row[0])
	}
	return keys
}

// list writes a file with a row of random keys for every so many nodes, and returns its path.
func (g input) list(header string, nodesPerRow int) (path string) {
	random, keys, rows := testgraph.Random(*seed), g.keys(), [][]string{strings.Split(header, ",")}
	for range len(keys)/nodesPerRow + 1 {
		row := make([]string, len(rows[0]))
		for i := range row {
			row[i] = keys[random.IntN(len(keys))]
		}
		rows = append(rows, row)
	}
	var text bytes.Buffer
	harness.Check(csv.NewWriter(&text).WriteAll(rows))
	path = harness.Scratch("list.csv")
	harness.Check(os.WriteFile(path, text.Bytes(), 0o600))
	return path
}
