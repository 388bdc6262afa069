package main

import (
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// batchRows is the size of a hand-written batch.
const batchRows = 20_000

// input is a public graph, with the size of the power-law graph that stands in for it where it is absent.
type input struct {
	name         string
	nodes, edges int
	directed     bool
}

var (
	gowalla  = input{"gowalla", 100_000, 400_000, false}
	gnutella = input{"p2p-Gnutella31", 60_000, 150_000, true}
	facebook = input{"facebook_combined", 4000, 88_000, false}
	enron    = input{"email-Enron", 36_000, 70_000, false}
)

// generate also joins an undirected graph's nodes in a row, so that every pair has a distance.
func (in input) generate() *graph.Graph[int64] {
	sketch := testgraph.PowerLaw(testgraph.Random(1), in.nodes, in.edges, 2.5)
	for node := 1; node < in.nodes && !in.directed; node++ {
		sketch.Join(node-1, node)
	}
	return sketch.Hops(in.directed)
}

// stored is a graph whose nodes have a label and the key id, and whose
// relationships have the label's name as their type.
type stored struct {
	*graph.Graph[int64]
	title, label string
}

// storeNodes makes the nodes of a graph, with an index.
func (in input) storeNodes(label string) stored {
	g := stored{title: in.name, label: label}
	if path, found := harness.Public(in.name + ".txt.gz"); found {
		g.Graph = harness.Load[int64](path, load.Options{Directed: in.directed})
	} else {
		g.title = fmt.Sprintf("Power law, %d nodes", in.nodes)
		g.Graph = in.generate()
	}
	query("UNWIND range(0, $last) AS id CREATE (:"+label+" {id: id})", params{"last": g.Nodes() - 1})
	query("CREATE INDEX FOR (n:"+label+") ON (n.id)", nil)
	query("CALL db.awaitIndexes()", nil)
	return g
}

// store makes the nodes and the relationships of a graph, an undirected edge once.
func (in input) store(label string) stored {
	g := in.storeNodes(label)
	var edges [][]int64
	for tail := range int32(g.Nodes()) {
		for _, head := range g.Neighbors(tail) {
			if in.directed || tail < head {
				edges = append(edges, []int64{int64(tail), int64(head)})
			}
		}
	}
	g.link(edges, "[:"+label+"]")
	return g
}

// onNodes gives a graph's nodes to Neo4j and its edges to a file, and returns the flags that read that.
func (in input) onNodes(label string) (g stored, flags []string) {
	g, path := in.storeNodes(label), harness.Scratch(label+".txt")
	harness.WriteEdges(path, g.Graph)
	return g, []string{"--from", path}
}

// link is the usual batched UNWIND. Each row starts with the keys of two nodes.
func (g stored) link(rows [][]int64, relationship string) {
	cypher := fmt.Sprintf("UNWIND $rows AS row MATCH (a:%s {id: row[0]}), (b:%[1]s {id: row[1]}) CREATE (a)-%s->(b)", g.label, relationship)
	for batch := range slices.Chunk(rows, batchRows) {
		query(cypher, params{"rows": batch})
	}
}
