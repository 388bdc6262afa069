// Package config turns flags, environment variables and job files into
// validated jobs.
//
// Every setting has one name: it is the flag --node-key, the variable
// GRAPHDIST_NODE_KEY and the job-file key node-key. A flag wins over the
// environment, and the environment over the file.
package config

import "time"

// Kind is what a job computes.
type Kind string

// The kinds of job.
const (
	APSP     Kind = "apsp"
	Pairs    Kind = "pairs"
	Cycles   Kind = "cycles"
	Girth    Kind = "girth"
	Capacity Kind = "capacity"
)

// Kinds lists the kinds of job.
func Kinds() []Kind { return []Kind{APSP, Pairs, Cycles, Girth, Capacity} }

// Auto leaves the choice of a method or a layout to the planner.
const Auto = "auto"

// NoWeight is the weight that counts hops in a format that declares weights.
const NoWeight = "none"

// Job describes one run. Start from [NewJob]; each field is the flag of the
// same name.
type Job struct {
	Kind Kind
	Name string

	Graph

	// Stretch and Additive are nil unless the user gave them.
	Stretch, Additive *float64
	Method, Layout    string
	MaxDistance       *float64
	Paths             bool

	Pairs, Sources, Targets string
	Legs                    bool

	To, ToPasswordFile string
	WriteColumn        string
	RawCSV             bool

	// Threads and MaxMemory are 0 to follow the machine.
	Threads       int
	MaxMemory     Bytes
	MaxResultSize Bytes
	Seed          uint64

	// Shards is 0 to leave their number to the planner.
	Cluster     string
	Shards      int
	RescueAfter time.Duration

	AllowEmpty bool
	MaxShrink  float64
	DryRun     bool
	Force      bool
	Wait       bool
	Retries    int
	Timeout    time.Duration
}

// Graph holds the settings that decide which graph is read. Jobs that agree on
// them share one read.
type Graph struct {
	From, Database, PasswordFile string

	Edges, Source, Target           string
	Weight, ReverseWeight, Capacity string
	Directed                        bool
	Nodes, NodeKey                  string

	Delimiter, Encoding string
	Decimal             string
	Header              Answer
	SkipBadRows         bool
}

// Answer is "yes", "no" or [Auto].
type Answer string

// Bytes is a size in bytes.
type Bytes int64

// NewJob returns a job of the given kind with every default set.
func NewJob(kind Kind) Job {
	return Job{
		Kind:          kind,
		Name:          string(kind),
		Graph:         Graph{Header: Auto},
		Method:        Auto,
		Layout:        Auto,
		MaxResultSize: 20e9,
		Seed:          1,
		MaxShrink:     0.5,
		Retries:       4,
		RescueAfter:   30 * time.Second,
	}
}

// Output says how a command reports on its jobs.
type Output struct {
	Summary, MetricsFile string
	LogFormat            string
	Quiet                bool
}

// Lookup holds the settings of the commands that work on a store.
type Lookup struct {
	In, Database, PasswordFile string

	At     *float64
	Limit  int
	Format string
	RawCSV bool
	Output string
}

// Worker holds the settings of a process that works for a cluster.
type Worker struct {
	Cluster, PasswordFile, ToPasswordFile string

	Threads   int
	MaxMemory Bytes
}

// DefaultStore is where the results of a file source go.
const DefaultStore = "graphdist.db"
