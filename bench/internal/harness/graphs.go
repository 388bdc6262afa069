package harness

import (
	"bufio"
	"context"
	"errors"
	"os"
	"strconv"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

// Load reads a graph from a file as the command would. Whole weights also load as float64.
func Load[W graph.Length](path string, opts load.Options) *graph.Graph[W] {
	source := Must(storage.BuiltIn(files.Driver()).OpenSource(context.Background(), storage.Location{Address: path}))
	defer func() { Check(source.Close()) }()
	listed := Must(load.Read(context.Background(), load.List{Source: source}, nil, opts))
	edges := graph.Edges[W]{Nodes: listed.Keys.Len(), Directed: listed.Directed, Tails: listed.Tails, Heads: listed.Heads}
	switch {
	case listed.Ints != nil:
		edges.Weights = asLengths[W](listed.Ints)
	case listed.Reals != nil && graph.IsReal[W]():
		edges.Weights = asLengths[W](listed.Reals)
	case listed.Reals != nil:
		Check(errors.New(path + " has real weights: load it as float64"))
	}
	g, _, err := graph.Build(edges)
	return Must(g, err)
}

func asLengths[W, V graph.Length](values []V) []W {
	if same, ok := any(values).([]W); ok {
		return same
	}
	lengths := make([]W, len(values))
	for i, value := range values {
		lengths[i] = W(value)
	}
	return lengths
}

// WriteEdges writes a line "tail head" or "tail head weight" for each edge, with
// nodes numbered from 0 and an undirected edge once.
func WriteEdges[W graph.Length](path string, g *graph.Graph[W]) {
	file := Must(os.Create(path))
	out := bufio.NewWriter(file)
	var line []byte
	for tail := range int32(g.Nodes()) {
		for i, head := range g.Neighbors(tail) {
			if head < tail && !g.Directed() {
				continue
			}
			line = append(strconv.AppendInt(line[:0], int64(tail), 10), ' ')
			line = strconv.AppendInt(line, int64(head), 10)
			if g.Weighted() && graph.IsReal[W]() {
				line = strconv.AppendFloat(append(line, ' '), float64(g.Weights(tail)[i]), 'g', -1, 64)
			} else if g.Weighted() {
				line = strconv.AppendInt(append(line, ' '), int64(g.Weights(tail)[i]), 10)
			}
			Must(out.Write(append(line, '\n')))
		}
	}
	Check(errors.Join(out.Flush(), file.Close()))
}

// Undirected returns a weighted graph with its edges running both ways.
func Undirected[W graph.Length](g *graph.Graph[W]) *graph.Graph[W] {
	edges := graph.Edges[W]{Nodes: g.Nodes(), Weights: g.ArcWeights()}
	for tail := range int32(g.Nodes()) {
		for _, head := range g.Neighbors(tail) {
			edges.Tails, edges.Heads = append(edges.Tails, tail), append(edges.Heads, head)
		}
	}
	undirected, _, err := graph.Build(edges)
	return Must(undirected, err)
}
