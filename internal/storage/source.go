package storage

import (
	"context"
	"math"
	"strconv"
)

// Source reads lists of edges, nodes and pairs. All scans of one Source see the
// same snapshot, where the store has snapshots.
type Source interface {
	// Scan streams the rows of one list into a receiver.
	Scan(ctx context.Context, request Request, into Receiver) error
	Close() error
}

// Role says what a list holds.
type Role int

// The roles of a list.
const (
	EdgeList Role = iota
	NodeList
	PairList
)

// Request names a list.
type Request struct {
	Role Role
	// Relation is a table, a view or a query; in Neo4j, relationship types, a
	// label or Cypher; in a workbook, a sheet. It is empty for a plain file.
	Relation string
	// Flag is the flag that named the list, such as "--edges", for messages.
	Flag string
	// NodeLabel and NodeKey select nodes and their key in Neo4j.
	NodeLabel, NodeKey string
	// NodeKeyServesOthers is set if NodeKey may be meant for another list or for the
	// destination, so that the nodes of a graph's file need not have it.
	NodeKeyServesOthers bool
	// ViaLabel is the label of the Neo4j nodes that paths cross and results do not list.
	ViaLabel string
	// WritesToNodes is set if the result goes to Neo4j nodes, which are found by NodeKey.
	WritesToNodes bool
	// Properties lists what Neo4j reads from each relationship.
	Properties []string
}

// Receiver takes the rows of a list.
type Receiver interface {
	// Begin is given the list's columns, and returns the positions, from 0, of
	// those that it wants. A position may repeat. The keys come first: one in a list
	// of nodes, and two in any other.
	Begin(header Header) (wanted []int, err error)
	// Row is given the wanted values of one row, which are valid only during
	// the call. Its number counts from 1: the line of a file, else the row.
	Row(number int64, values []Value) error
}

// Header describes a list.
type Header struct {
	// Origin names the list in messages, such as `table "follows"`.
	Origin string
	// Format is what the list was read as, such as "GraphML" or "Postgres table".
	Format  string
	Columns []Field
	// Declared is what the format itself says about the graph.
	Declared Declared
	// Notes tell the user what may make the rows other than they expect, such as a
	// row-level policy.
	Notes []string
	// SharedKeyRemedy is the advice for two declared nodes that have one key.
	SharedKeyRemedy string
	// Explain, if set, adds to an error about the row that is being sent what only the
	// source knows, such as which relationship it is. A receiver may call it during Row,
	// and read on to count the bad rows before it fails.
	Explain func(error) error
}

// Field is a column of a list.
type Field struct {
	// Name is empty in a file with no header.
	Name string
	// Untyped marks text whose type must be inferred from its content, as in a CSV
	// file.
	Untyped bool
	// Type is the column's type, where the store has types.
	Type KeyType
	// Fractional marks a declared type of numbers that need not be whole, such as
	// numeric(10,2). Distances are then real, even if all the weights happen to be whole.
	Fractional bool
	// Forbidden marks a column that the job has no privilege to read.
	Forbidden bool
	// KeySpace, if set, names the things that the column's keys identify, such as the
	// table that a foreign key refers to. Equal keys of two spaces are two things.
	KeySpace string
}

// Declared holds the facts that formats such as DIMACS state about a graph.
type Declared struct {
	// Key is set if the first column is the key of a node by the format's own rules.
	Key bool
	// Ends is set if the first two columns are the ends of an edge by the format's own
	// rules, so that nothing about them is guessed.
	Ends     bool
	Directed bool
	// Weight is the position, from 1, of the weight column, or 0.
	Weight int
	// TwoWay is the position of a column that marks the undirected edges of a directed
	// graph with 1, or 0 if there is no such column.
	TwoWay int
	// Nodes, if not 0, says that the nodes are the keys 1 to Nodes.
	Nodes int64
	// FirstThrough says that no path may cross a node whose key is a lower number.
	FirstThrough int64
}

// ValueKind says which member of a [Value] is set.
type ValueKind uint8

// The kinds of [Value].
const (
	NullValue ValueKind = iota
	IntValue
	RealValue
	TextValue
)

// Value is one cell. A UUID comes as its lower-case text, and so does a
// decimal that is no int64.
type Value struct {
	Kind ValueKind
	// Via marks the key of a node that has the label [Request.ViaLabel].
	Via  bool
	Int  int64
	Real float64
	Text []byte
}

// Widen converts a float32 to the float64 that prints the same, so that 0.1 stays 0.1.
// Whole numbers are converted exactly, because they may be keys.
func Widen(single float32) float64 {
	value := float64(single)
	if value != math.Trunc(value) {
		var spelling [24]byte
		value, _ = strconv.ParseFloat(string(strconv.AppendFloat(spelling[:0], value, 'e', -1, 32)), 64)
	}
	return value
}
