package settings

import "github.com/graphdist/graphdist/config"

// setting ties a name to a field. The flags, the variables, the job-file keys,
// the help and the manual's tables of flags all come from the lists in this file.
type setting struct {
	key string
	// field points to where the value goes.
	field any
	// usage has the name of the flag's value in backquotes.
	usage string
}

// jobTopics lists a job's settings in the order of the help.
func jobTopics(j *config.Job) []topic {
	return []topic{
		{"The question", []setting{
			{"pairs", &j.Pairs, "the `LIST` of pairs: a table, query or file"},
			{"pair-columns", &j.PairColumns, "the two `COLUMNS` of --pairs, as A,B"},
			{"sources", &j.Sources, "the `LIST` of nodes that distances are measured from: a table, query or file"},
			{"sources-key", &j.SourcesKey, "the `COLUMN` of --sources that holds the nodes"},
			{"targets", &j.Targets, "the `LIST` of nodes that distances are measured to: a table, query or file"},
			{"targets-key", &j.TargetsKey, "the `COLUMN` of --targets that holds the nodes"},
			{"count", &j.Count, "the `NUMBER` of nearest targets for each source"},
			{"inbound", &j.Inbound, "measure from the targets to the sources"},
			{"within", &j.Within, "count the targets within each of these `DISTANCES`, as 2,3"},
			{"mass", &j.Mass, "the `COLUMN` of --targets that --within adds up in place of counting"},
			{"capacity", &j.Capacity, "the `COLUMN` of the largest load that an edge carries"},
			{"null-capacity", &j.NullCapacity, "the `NUMBER` that an empty capacity stands for; inf means no limit"},
			{"legs", &j.Legs, "limit the length of each edge in place of a capacity"},
			{"min-edges", &j.MinEdges, "the least `NUMBER` of edges in a cycle: 1 counts self-loops, 2 an edge and its return, 3 neither (default: 2 if directed, else 3)"},
			{"time", &j.Time, "the `COLUMN` of an edge's time: a timestamp, a date or a number; a node's cycle then leaves it and returns in time order"},
			{"window", &j.Window, "the most `TIME` from a cycle's first edge to its last, such as 7d or 36h; with a unit, numbers of --time are seconds"},
			{"max-distance", &j.MaxDistance, "leave out what is longer than `LENGTH`, and stop searching there"},
		}},
		{"The graph", []setting{
			{"from", &j.From, "the `SOURCE` of the graph: a postgres://, neo4j:// or bolt:// URL, a SQLite or data file, or - for stdin"},
			{"edges", &j.Edges, "the `LIST` of edges: a table, view or SELECT; in Neo4j, types (A|B) or Cypher; in a workbook, a sheet"},
			{"source", &j.Source, "the `COLUMN` that an edge starts at, by name or position from 1"},
			{"target", &j.Target, "the `COLUMN` that an edge ends at"},
			{"weight", &j.Weight, "the `COLUMN` or property of an edge's length; without it, every edge has length 1"},
			{"reverse-weight", &j.ReverseWeight, "the `COLUMN` of the length in the opposite direction; a negative length means no edge"},
			{"directed", &j.Directed, "follow the direction of edges"},
			{"one-way", &j.OneWay, "the `COLUMN` that says yes where a row goes one way only, or -1 for the opposite way; implies --directed"},
			{"two-way", &j.TwoWay, "the `COLUMN` that says yes where a row goes both ways; implies --directed"},
			{"nodes", &j.Nodes, "a `LIST` of nodes, to bring in those without edges: a table, query or file; in Neo4j, labels (A|B)"},
			{"node-key", &j.NodeKey, "the `COLUMN` or property that identifies a node; in Neo4j, one for all labels or one for each (a|b)"},
			{"via", &j.Via, "nodes that paths cross and results do not list: a `COLUMN` in place of --target, or a Neo4j label"},
			{"no-through", &j.NoThrough, "a `LIST` of nodes where a path may start or end, and that it may not cross; none lets paths cross a TNTP file's zones"},
			{"no-through-key", &j.NoThroughKey, "the `COLUMN` of --no-through that holds the nodes"},
			{"skip-bad-rows", &j.SkipBadRows, "count and skip rows with a null node or a bad weight"},
		}},
		{"Paths", []setting{
			{"paths", &j.Paths, "also store the nodes of each path or cycle"},
			{"edge-key", &j.EdgeKey, "the `COLUMN` that identifies an edge; with --paths, results also list the edges"},
			{"sum", (*lines)(&j.Sum), "add up these `COLUMNS` along each path, as A,B"},
		}},
		{"Accuracy", []setting{
			{"additive", &j.Additive, "accept a value that is too long by up to `B`, on top of any --stretch (default 0)"},
			{"stretch", &j.Stretch, "accept a value of up to `A` times the true one (default 1)"},
			{"exact-within", &j.ExactWithin, "accept no error in a distance up to `LENGTH`"},
			{"method", &j.Method, "auto, or a `NAME` that graphdist methods lists"},
			{"check", &j.Check, "compare at least this `NUMBER` of values with plain searches, however long that takes (default 1000)"},
			{"seed", &j.Seed, "the `NUMBER` that fixes every random choice"},
		}},
		{"The result", []setting{
			{"to", &j.To, "the `STORE` for the result: a database URL, a SQLite, .csv or .parquet file, - for stdout, or none (default: the source database, or " + config.DefaultStore + ")"},
			{"name", &j.Name, "the result's `NAME`; schema.name places it in a Postgres schema"},
			{"layout", &j.Layout, "the `LAYOUT` in which the result is stored: auto, packed, labels or rows"},
			{"index-nearest", &j.IndexNearest, "also store labels by hub in Postgres or SQLite, so that a node's nearest are found by index"},
			{"write-column", (*lines)(&j.WriteColumn), "also write each node's main value, or with =NAME that column of the result, into your own `TABLE.COLUMN`; may be repeated"},
			{"raw-csv", &j.RawCSV, rawCSVUsage},
		}},
		{"Input files", []setting{
			{"input-format", &j.InputFormat, "the `FORMAT` of the graph's file, such as edges, matrix or adjacency (default: detected)"},
			{"delimiter", &j.Delimiter, "the `CHARACTER` between a text file's columns, or tab or space (default: detected)"},
			{"header", &j.Header, "the `ANSWER` to whether a text file names its columns: auto, yes or no"},
			{"encoding", &j.Encoding, "the `ENCODING` of a text file, such as windows-1252 (default: detected)"},
			{"decimal", &j.Decimal, "the `MARK` before the fraction of a number in text: point or comma (default: detected)"},
		}},
		{"Connections", []setting{
			{"database", &j.Database, databaseUsage},
			{"password-file", &j.PasswordFile, passwordFileUsage},
			{"to-password-file", &j.ToPasswordFile, "a `FILE` that holds the password for --to, if that is another"},
			{"retries", &j.Retries, "the `NUMBER` of retries after a lost connection"},
		}},
		{"Limits", []setting{
			{"threads", &j.Threads, threadsUsage},
			{"max-memory", &j.MaxMemory, maxMemoryUsage},
			{"max-result-size", &j.MaxResultSize, "refuse a result larger than `SIZE`"},
			{"timeout", &j.Timeout, "give up after `DURATION`, such as 90m"},
		}},
		{"Whether to run and publish", []setting{
			{"dry-run", &j.DryRun, "read the graph and print the plan; write nothing"},
			{"force", &j.Force, "compute even if the graph and the settings are unchanged"},
			{"wait", &j.Wait, "wait while another run holds the name"},
			{"allow-empty", &j.AllowEmpty, "publish even if there are no edges or no pairs"},
			{"max-shrink", &j.MaxShrink, "refuse to publish if the graph has lost more than this `SHARE` since the last run"},
			{"allow-replicated", &j.AllowReplicated, allowReplicatedUsage},
		}},
		{"Cluster", []setting{
			{"cluster", &j.Cluster, "share the work with the workers of the Postgres database at `URL`, and make it resumable"},
			{"shards", &j.Shards, "the `NUMBER` of shards to cut the work into for a cluster (default: by its size)"},
			{"rescue-after", &j.RescueAfter, "take a shard from a worker that has been silent for `DURATION`"},
		}},
	}
}

func jobSettings(j *config.Job) (all []setting) {
	for _, t := range jobTopics(j) {
		all = append(all, t.settings...)
	}
	return all
}

const (
	databaseUsage        = "the `NAME` of the Neo4j database"
	threadsUsage         = "the `NUMBER` of threads that compute (default: all cores)"
	maxMemoryUsage       = "refuse work that needs more memory than `SIZE` (default: 80% of the cgroup or machine)"
	passwordFileUsage    = "a `FILE` that holds the database's password"
	allowReplicatedUsage = "create graphdist's tables even if a Postgres publication would send them to subscribers"
	rawCSVUsage          = "leave keys that look like spreadsheet formulas as they are in CSV"
)

func (o *Output) settings() []setting {
	return append([]setting{
		{"summary", &o.Summary, "write the summary as JSON to `FILE`, or - for stdout"},
		{"metrics-file", &o.MetricsFile, "write Prometheus metrics to `FILE`"},
	}, o.logSettings()...)
}

func (o *Output) logSettings() []setting {
	return []setting{
		{"log-format", &o.LogFormat, "the `FORMAT` of stderr: text or json"},
		{"quiet", &o.Quiet, "print nothing unless a job fails"},
	}
}

func (l *Lookup) settings() []setting {
	return []setting{
		{"in", &l.In, "the `STORE` that holds the results: a database URL or a SQLite file"},
		{"database", &l.Database, databaseUsage},
		{"password-file", &l.PasswordFile, passwordFileUsage},
		{"cluster", &l.Cluster, "also set up the cluster's Postgres database at `URL`"},
		{"allow-replicated", &l.AllowReplicated, allowReplicatedUsage},
		{"nearest", &l.Nearest, "on an apsp result, list this `NUMBER` of A's nearest nodes"},
		{"within", &l.Within, "on an apsp result, list the nodes up to `LENGTH` from A, nearest first"},
		{"at", &l.At, "on a capacity result, the `LIMIT`: the load to carry, or the longest leg allowed"},
		{"limit", &l.Limit, "print at most this `NUMBER` of rows"},
		{"format", &l.Format, "the `FORMAT` of the rows: table, csv or json (default: table on a terminal, else csv)"},
		{"raw-csv", &l.RawCSV, rawCSVUsage},
		{"output", &l.Output, "the `FILE` to write, or - for stdout (default: NAME.html)"},
	}
}

func workerSettings(w *config.Worker) []setting {
	return []setting{
		{"cluster", &w.Cluster, "the `URL` of the cluster's Postgres database"},
		{"password-file", &w.PasswordFile, passwordFileUsage},
		{"to-password-file", &w.ToPasswordFile, "a `FILE` that holds the password of a Postgres destination, if that is another database"},
		{"allow-replicated", &w.AllowReplicated, allowReplicatedUsage},
		{"threads", &w.Threads, threadsUsage},
		{"max-memory", &w.MaxMemory, maxMemoryUsage},
	}
}
