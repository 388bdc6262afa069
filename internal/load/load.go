// Package load turns the rows of any source into numbered edges, and lists of
// keys into node numbers. It applies the graph rules: which columns count, what
// type keys and weights have, and what makes a row bad.
package load

import (
	"context"

	"github.com/graphdist/graphdist/internal/storage"
)

// Limits of what is read.
const (
	MaxNodes     = 2_000_000_000
	MaxEdges     = 2_000_000_000
	MaxKeyLength = 64 << 10
)

// NoWeight is the value of [Options.Weight] that asks for hop counts even if the file's
// format declares weights.
const NoWeight = "none"

// Options says how to read lists. A column is a name or a position from 1.
type Options struct {
	Source, Target                  string
	Weight, ReverseWeight, Capacity string
	NodeKey                         string
	// Decimal is "point" or "comma" to say which mark starts the fraction of a
	// number written as text. Otherwise each column's values decide.
	Decimal               string
	Directed, SkipBadRows bool
	// MaxMemory, if not 0, is the most bytes that loading and building the graph
	// may need, together with the HeldMemory that the process has in use already.
	MaxMemory, HeldMemory int64
	// Progress, if set, is told now and then how many rows of a list were read.
	Progress func(rows int64)
}

// List is a list of edges, nodes or pairs in a source.
type List struct {
	Source  storage.Source
	Request storage.Request
}

// Edges is a graph as it was listed, with self-loops and parallel edges. Nodes
// are numbered in the order of their keys.
type Edges struct {
	Keys         *storage.Keys
	Directed     bool
	Tails, Heads []int32
	// Ints or Reals holds the weights. Both are nil if distances are hops.
	Ints  []int64
	Reals []float64
	// Capacities is nil unless a capacity column was chosen.
	Capacities []float64
	// Rows counts the rows of the edge list, bad ones too, and Skipped the bad
	// rows of both lists.
	Rows, Skipped int64
}

// Bytes returns the memory that the rows take, without their keys.
func (e *Edges) Bytes() int64 {
	return 8 * int64(len(e.Tails)+len(e.Ints)+len(e.Reals)+len(e.Capacities))
}

// Read loads an edge list and, if nodes is not nil, the node list that adds
// isolated nodes to it. A list with no rows is no error.
func Read(ctx context.Context, edges List, nodes *List, opts Options) (*Edges, error) {
	keys := new(keySet)
	reader := &edgeReader{scan: newScan(ctx, storage.EdgeList, edges, opts), keys: keys, directed: opts.Directed}
	reader.checkSize, reader.knows = func() error { return reader.checkLimits(&reader.scan, len(reader.deferred)) }, keys.has
	if err := reader.run(reader); err != nil {
		return nil, err
	}
	if err := reader.deferred.resolve(&reader.scan, keys, 2, reader.add); err != nil {
		return nil, err
	}
	skipped := reader.skipped
	if nodes != nil {
		more := &nodeReader{scan: newScan(ctx, storage.NodeList, *nodes, opts), keys: keys, edgeKeys: keys.hashed.flush().size}
		more.checkSize, more.knows = func() error { return reader.checkLimits(&more.scan, len(more.deferred)) }, keys.has
		more.used = reader.used
		if err := more.run(more); err != nil {
			return nil, err
		}
		if err := more.deferred.resolve(&more.scan, keys, 1, more.add); err != nil {
			return nil, err
		}
		skipped += more.skipped
	}
	result, err := reader.finish()
	if err != nil {
		return nil, err
	}
	result.Skipped = skipped
	return result, nil
}
