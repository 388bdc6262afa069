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
	OneWay, TwoWay, NodeKey         string
	// EdgeKey, Sums and Time name the [EdgeColumns].
	EdgeKey, Time string
	Sums          []string
	// Via is a column in place of Target, unless the list has a [storage.Request.ViaLabel].
	Via string
	// NullCapacity, if set, is what a null capacity stands for.
	NullCapacity *float64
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
	// Columns, if set, are the key columns of a list of nodes or pairs. KeyFlag is the
	// flag that names the column of a node list, if that is not --node-key.
	Columns []string
	KeyFlag string
	// Mass, if set, is a column of numbers in a node list.
	Mass string
}

// Edges is a graph as it was listed, with self-loops and parallel edges. Nodes
// are numbered in the order of their keys.
type Edges struct {
	Keys *storage.Keys
	// Via counts the nodes that paths cross and results do not list. They are numbered
	// after the others, and have no entry in Keys.
	Via          int32
	Directed     bool
	Tails, Heads []int32
	// Ints or Reals holds the weights. Both are nil if distances are hops.
	Ints  []int64
	Reals []float64
	// Fractional is set if the weights' declared type has numbers that are not whole.
	Fractional bool
	// Capacities is nil unless a capacity column was chosen.
	Capacities []float64
	// FirstThrough is [storage.Declared.FirstThrough].
	FirstThrough int64
	EdgeColumns
	// Rows counts the rows of the edge list, bad ones too, and Skipped the bad
	// rows of both lists.
	Rows, Skipped int64
	// Readings say how the edge list and any node list were understood.
	Readings []Reading
}

// Bytes returns the memory that the rows take, without their keys.
func (e *Edges) Bytes() int64 {
	return 8*int64(len(e.Tails)+len(e.Ints)+len(e.Reals)+len(e.Capacities)) + e.ColumnBytes()
}

// Read loads an edge list and, if nodes is not nil, the node list that adds
// isolated nodes to it. A list with no rows is no error.
func Read(ctx context.Context, edges List, nodes *List, opts Options) (*Edges, error) {
	keys := new(keySet)
	reader := &edgeReader{scan: newScan(ctx, storage.EdgeList, edges, opts), keys: keys, directed: opts.Directed}
	reader.checkSize, reader.knows = func() error { return reader.checkLimits(&reader.scan, len(reader.deferred)) }, keys.has
	if err := reader.run(reader, reader.addDeferred); err != nil {
		return nil, err
	}
	if nodes == nil {
		return reader.finish(nil)
	}
	more := newNodeReader(ctx, *nodes, reader)
	if err := more.run(more, more.addDeferred); err != nil {
		return nil, err
	}
	return reader.finish(more)
}
