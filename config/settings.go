package config

import "slices"

// setting ties a name to a field. The flags, the variables, the job-file keys
// and the help all come from the lists in this file.
type setting struct {
	key string
	// field points to where the value goes.
	field any
	// usage has the name of the flag's value in backquotes.
	usage string
	// only lists the kinds of job that take the setting, or is nil for all.
	only []Kind
}

func (s setting) appliesTo(kind Kind) bool { return s.only == nil || slices.Contains(s.only, kind) }

func (j *Job) settings() []setting {
	listed, divisible := []Kind{Pairs, Capacity}, []Kind{APSP, Pairs, Cycles, Capacity}
	return []setting{
		{"from", &j.From, "where the graph is: a postgres://, neo4j:// or bolt:// URL, a SQLite or data file, or - (`SOURCE`)", nil},
		{"edges", &j.Edges, "the edges: a table, view or SELECT; in Neo4j, types (A|B) or Cypher; in a workbook, a sheet (`LIST`)", nil},
		{"source", &j.Source, "the `COLUMN` that an edge starts at, by name or position from 1", nil},
		{"target", &j.Target, "the `COLUMN` that an edge ends at", nil},
		{"weight", &j.Weight, "the `COLUMN` or property of an edge's length; none counts hops", nil},
		{"reverse-weight", &j.ReverseWeight, "the `COLUMN` of the length in the opposite direction; a negative length means no edge", nil},
		{"directed", &j.Directed, "follow the direction of edges", nil},
		{"nodes", &j.Nodes, "a table, query, file or label of nodes, to bring in isolated ones (`LIST`)", nil},
		{"node-key", &j.NodeKey, "the `COLUMN` or property that identifies a node", nil},
		{"capacity", &j.Capacity, "the `COLUMN` of the largest load that an edge carries", []Kind{Capacity}},
		{"legs", &j.Legs, "limit the length of each edge in place of a capacity", []Kind{Capacity}},
		{"pairs", &j.Pairs, "a table, query or file of pairs (`LIST`)", listed},
		{"sources", &j.Sources, "a table, query or file of nodes, to cross with --targets (`LIST`)", listed},
		{"targets", &j.Targets, "a table, query or file of nodes, to cross with --sources (`LIST`)", listed},

		{"additive", &j.Additive, "accept estimates up to A·true + `B` (default 0)", nil},
		{"stretch", &j.Stretch, "accept estimates up to `A`·true + B (default 1)", nil},
		{"method", &j.Method, "auto, or a `NAME` that graphdist methods lists", nil},
		{"max-distance", &j.MaxDistance, "leave out what is longer than `LENGTH`, and stop searching there", nil},
		{"paths", &j.Paths, "also store the nodes of each path or cycle", []Kind{Pairs, Cycles, Girth, Capacity}},

		{"to", &j.To, "where the result goes: a database URL, a SQLite, .csv or .parquet file, - or none (`STORE`; default: the source database, or " + DefaultStore + ")", nil},
		{"name", &j.Name, "the result's `NAME`; schema.name places it in a Postgres schema", nil},
		{"layout", &j.Layout, "how the result is stored: auto, packed, labels or rows (`LAYOUT`)", []Kind{APSP}},
		{"write-column", &j.WriteColumn, "also write each length into your own `TABLE.COLUMN`", []Kind{Cycles}},
		{"raw-csv", &j.RawCSV, rawCSVUsage, nil},

		{"delimiter", &j.Delimiter, "the `CHARACTER` between a text file's columns, or tab or space (default: detected)", nil},
		{"header", &j.Header, "whether a text file names its columns: auto, yes or no (`ANSWER`)", nil},
		{"encoding", &j.Encoding, "the `ENCODING` of a text file, such as windows-1252 (default: detected)", nil},
		{"decimal", &j.Decimal, "the `MARK` before the fraction of a number in text: point or comma (default: detected)", nil},
		{"skip-bad-rows", &j.SkipBadRows, "count and skip rows with a null node or a bad weight", nil},
		{"database", &j.Database, databaseUsage, nil},
		{"password-file", &j.PasswordFile, passwordFileUsage, nil},
		{"to-password-file", &j.ToPasswordFile, "a `FILE` that holds the password for --to, if that is another", nil},

		{"threads", &j.Threads, threadsUsage, nil},
		{"max-memory", &j.MaxMemory, maxMemoryUsage, nil},
		{"max-result-size", &j.MaxResultSize, "refuse a result larger than `SIZE`", nil},
		{"seed", &j.Seed, "the `NUMBER` that fixes every random choice", nil},

		{"cluster", &j.Cluster, "share the work with the workers of the Postgres database at `URL`, and make it resumable", divisible},
		{"shards", &j.Shards, "the `NUMBER` of shards to cut the work into for a cluster (default: by its size)", divisible},
		{"rescue-after", &j.RescueAfter, "take a shard from a worker that has been silent for `DURATION`", divisible},

		{"dry-run", &j.DryRun, "read the graph and print the plan; write nothing", nil},
		{"force", &j.Force, "compute even if the graph and the settings are unchanged", nil},
		{"allow-empty", &j.AllowEmpty, "publish even if there are no edges or no pairs", nil},
		{"max-shrink", &j.MaxShrink, "refuse to publish if the graph has lost more than this `SHARE` since the last run", nil},
		{"wait", &j.Wait, "wait while another run holds the name", nil},
		{"retries", &j.Retries, "the `NUMBER` of retries after a lost connection", nil},
		{"timeout", &j.Timeout, "give up after `DURATION`, such as 90m", nil},
	}
}

const (
	databaseUsage     = "the `NAME` of the Neo4j database"
	threadsUsage      = "the `NUMBER` of threads that compute (default: all cores)"
	maxMemoryUsage    = "refuse work that needs more memory than `SIZE` (default: 80% of the cgroup or machine)"
	passwordFileUsage = "a `FILE` that holds the database's password"
	rawCSVUsage       = "leave keys that look like spreadsheet formulas as they are in CSV"
)

func (o *Output) settings() []setting {
	return append([]setting{
		{"summary", &o.Summary, "write the summary as JSON to `FILE`, or - for stdout", nil},
		{"metrics-file", &o.MetricsFile, "write Prometheus metrics to `FILE`", nil},
	}, o.logSettings()...)
}

func (o *Output) logSettings() []setting {
	return []setting{
		{"log-format", &o.LogFormat, "the `FORMAT` of stderr: text or json", nil},
		{"quiet", &o.Quiet, "print nothing unless a job fails", nil},
	}
}

func (l *Lookup) settings() []setting {
	return []setting{
		{"in", &l.In, "the `STORE` that holds the results: a database URL or a SQLite file", nil},
		{"database", &l.Database, databaseUsage, nil},
		{"password-file", &l.PasswordFile, passwordFileUsage, nil},
		{"at", &l.At, "on a capacity result, the load to carry or the longest leg allowed (`LIMIT`)", nil},
		{"limit", &l.Limit, "print at most this `NUMBER` of rows", nil},
		{"format", &l.Format, "table, csv or json (`FORMAT`; default: table on a terminal, else csv)", nil},
		{"raw-csv", &l.RawCSV, rawCSVUsage, nil},
		{"output", &l.Output, "the `FILE` to write, or - for stdout (default: NAME.html)", nil},
	}
}

func (w *Worker) settings() []setting {
	return []setting{
		{"cluster", &w.Cluster, "the `URL` of the cluster's Postgres database", nil},
		{"password-file", &w.PasswordFile, passwordFileUsage, nil},
		{"to-password-file", &w.ToPasswordFile, "a `FILE` that holds the password of a Postgres destination, if that is another database", nil},
		{"threads", &w.Threads, threadsUsage, nil},
		{"max-memory", &w.MaxMemory, maxMemoryUsage, nil},
	}
}
