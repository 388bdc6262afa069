// Package config describes a job for package jobs to run. Start from [NewJob],
// and set the fields that differ from the defaults.
//
// Each field is the flag of the same name: NodeKey is --node-key. Errors name
// a setting by its flag.
package config

import (
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

const (
	// Auto leaves the choice of a method or a layout to the planner.
	Auto = "auto"
	// NoWeight is the weight that counts hops in a format that declares weights.
	NoWeight = "none"
	// NoNodes is the value of NoThrough that lets paths cross the zones of a TNTP file.
	NoNodes = "none"
	// Stream stands for stdin or stdout in place of a path.
	Stream = "-"
	// DefaultStore is where the results of a file source go.
	DefaultStore = "graphdist.db"

	defaultRescue = 30 * time.Second
)

// Job describes one run.
type Job struct {
	Kind Kind
	// Name is the result's name. In Postgres, schema.name places it in a schema.
	Name string

	Graph
	// NoThrough lists the nodes where a path may start or end, and that it may not cross,
	// or is [NoNodes]. NoThroughKey names the column of that list.
	NoThrough, NoThroughKey string

	// Stretch and Additive are the tolerance: true ≤ estimate ≤ Stretch·true + Additive.
	// If both are nil, [Auto] is exact and a named method keeps its tightest promise.
	Stretch, Additive *float64
	// ExactWithin, if set, allows no error in a distance up to that.
	ExactWithin *float64
	// Method is [Auto] or a method's name, and Layout is [Auto], "packed", "labels" or "rows".
	Method, Layout string
	// MaxDistance, if set, leaves out what is longer.
	MaxDistance *float64
	// Paths also stores the nodes of each path or cycle.
	Paths bool

	// Pairs is a table, query or file of pairs. Sources and Targets are two such
	// lists of nodes, to cross in its place. An apsp job takes either or both.
	Pairs, Sources, Targets string
	// PairColumns, as "A,B", SourcesKey and TargetsKey name the columns of those lists.
	PairColumns, SourcesKey, TargetsKey string
	// Count is how many targets a nearest job finds for each source.
	Count int
	// Inbound measures from the targets to the sources.
	Inbound bool
	// Within lists distances, as "2,3", up to which a reach job counts targets. With Mass,
	// a column of Targets, it adds that up instead.
	Within, Mass string
	// MinEdges is the least number of edges in a cycle, from 1 to 3. It is 0 for 2 in a
	// directed graph, and otherwise 3.
	MinEdges int
	// Window, such as "7d", is the most [Graph.Time] from a cycle's first edge to its last.
	Window string
	// Legs makes a capacity job limit the length of each edge.
	Legs bool

	// To is a database URL, a SQLite, CSV or Parquet file, [Stream] or "none". If
	// it is empty, the result goes to the source database, or to [DefaultStore].
	To, ToPasswordFile string
	// WriteColumn, as table.column, also receives each node's main value, and as
	// table.column=name the result's column of that name. Commas or line ends separate several.
	WriteColumn string
	// IndexNearest also stores labels by hub, so that a node's nearest are found by index.
	IndexNearest bool
	// RawCSV leaves keys that look like spreadsheet formulas as they are.
	RawCSV bool

	// Threads and MaxMemory are 0 to follow the machine.
	Threads       int
	MaxMemory     Bytes
	MaxResultSize Bytes
	// Seed fixes every random choice.
	Seed uint64

	// Cluster is the URL of the Postgres database whose workers share the job.
	Cluster string
	// Shards is 0 to leave their number to the planner.
	Shards int
	// RescueAfter is how long a worker may be silent before it loses its shard.
	RescueAfter time.Duration

	// AllowEmpty publishes even if there are no edges or no pairs.
	AllowEmpty bool
	// AllowReplicated sets graphdist up in a Postgres database that publishes all its tables.
	AllowReplicated bool
	// MaxShrink is the share of the graph that may be gone since the last result.
	MaxShrink float64
	// Check is the least number of values to compare with reference searches. 0 means 1,000.
	Check int
	// DryRun reads and plans, and writes nothing.
	DryRun bool
	// Force computes even if the graph and the settings are unchanged.
	Force bool
	// Wait queues behind another run that holds the name.
	Wait bool
	// Retries counts the further attempts after a lost connection.
	Retries int
	// Timeout is 0 for none.
	Timeout time.Duration
}

// Graph holds the settings that decide which graph is read. Jobs that agree on
// them share one read.
type Graph struct {
	// From is a database URL, a SQLite or data file, or [Stream].
	From string
	// Database names a Neo4j database.
	Database, PasswordFile string

	// Edges is a table, view or SELECT; in Neo4j, types or Cypher; in a workbook, a sheet.
	Edges string
	// These name columns or properties, or give positions from 1. Without a
	// Weight, distances count hops.
	Source, Target, Weight, ReverseWeight, Capacity string
	Directed                                        bool
	// OneWay or TwoWay names a column that gives each row's direction. Each implies Directed.
	OneWay, TwoWay string
	// EdgeKey names the column that identifies an edge. With Paths, results also list these keys.
	EdgeKey string
	// Sum lists columns, as "A,B", to add up along each path. Time names the column of each edge's time.
	Sum, Time string
	// NullCapacity is the number that a null capacity stands for, such as "inf".
	NullCapacity string
	// Nodes is a list, or labels such as "A|B", that brings in isolated nodes. NodeKey is
	// its key, or one key for each label.
	Nodes, NodeKey string
	// Via gives the nodes that paths cross and results do not list: a Neo4j label, or a
	// column in place of Target.
	Via string

	// InputFormat settles what the file From is, where its content allows two readings.
	InputFormat string
	// These describe a text file, and are detected if left as they are.
	Delimiter, Encoding, Decimal string
	Header                       Answer
	// SkipBadRows counts and skips rows with a null node or a bad weight.
	SkipBadRows bool
}

// Answer is "yes", "no" or [Auto].
type Answer string

// Bytes is a size in bytes.
type Bytes int64

// String gives the size in a form that the flags accept, such as "20GB".
func (b Bytes) String() string {
	return strings.ReplaceAll(humanize.Bytes(uint64(max(b, 0))), " ", "")
}

// NewJob returns a job of the given kind with every default set.
func NewJob(kind Kind) Job {
	return Job{
		Kind:          kind,
		Name:          string(kind),
		Graph:         Graph{Header: Auto},
		Method:        Auto,
		Count:         1,
		Layout:        Auto,
		MaxResultSize: 20e9,
		Seed:          1,
		MaxShrink:     0.5,
		Retries:       4,
		RescueAfter:   defaultRescue,
	}
}

// Store says where published results are.
type Store struct {
	// In is a database URL or a SQLite file.
	In string
	// Database names a Neo4j database.
	Database, PasswordFile string
	// Cluster is the URL of a cluster's database, which a migration then sets up too.
	Cluster string
	// AllowReplicated lets a migration set graphdist up in a Postgres database that publishes all its tables.
	AllowReplicated bool
}

// Worker holds the settings of a process that works for a cluster.
type Worker struct {
	// Cluster is the URL of the cluster's Postgres database.
	Cluster, PasswordFile string
	// ToPasswordFile serves a Postgres destination that is another database.
	ToPasswordFile string
	// AllowReplicated sets the cluster up in a database that publishes all its tables.
	AllowReplicated bool

	// Threads and MaxMemory are 0 to follow the machine.
	Threads   int
	MaxMemory Bytes
}
