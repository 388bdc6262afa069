package jobs

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
)

type placeKind int

const (
	plainFile placeKind = iota
	sqliteStore
	postgresStore
	neo4jStore
)

// place is a source or a destination.
type place struct {
	kind placeKind
	connectors.Location
}

const nowhere = "none"

var (
	// Two letters at least, so that C:\data is a path.
	urlScheme = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+]+):`)
	strayURL  = regexp.MustCompile(`^\W*[\w+]+://`)
	// The keyword form of a Postgres address.
	postgresKeywords = regexp.MustCompile(`(^|\s)(host|dbname|service|user|password)\s*=`)

	sqliteExtensions = []string{".db", ".sqlite", ".sqlite3", ".db3"}
	outputExtensions = []string{".csv", ".csv.gz", ".parquet"}
	dataExtensions   = []string{".csv", ".tsv", ".txt", ".xlsx", ".parquet", ".gz", ".bz2", ".xz", ".zst", ".zip"}
)

// locate works out where a job reads and writes.
func locate(job config.Job) (source, sink place, err error) {
	if slices.ContainsFunc([]string{job.Edges, job.Nodes, job.Pairs, job.Sources, job.Targets}, strayURL.MatchString) {
		return source, sink, fault.Input("a list cannot be a URL; name the database with --from or --to, and give the list as a table or a query")
	}
	if source, err = parsePlace("--from", job.From, job.Database, job.PasswordFile); err != nil {
		return source, sink, err
	}
	if job.To == "" && source.kind != plainFile {
		return source, source, nil
	}
	to := cmp.Or(job.To, config.DefaultStore)
	if sink, err = parsePlace("--to", to, job.Database, job.ToPasswordFile); err != nil {
		return source, sink, err
	}
	switch {
	case sink.kind == plainFile:
		err = checkOutputFile(job, to)
	case sink.Password == "" && sink.kind != sqliteStore && (source.Password == "" || source.kind == sink.kind):
		// The one password file is meant for the destination too, unless a store of another kind has it.
		sink.Password, err = readPassword(job.PasswordFile)
	}
	return source, sink, err
}

func checkOutputFile(job config.Job, path string) error {
	if path == config.Stream || path == nowhere {
		return nil
	}
	if !hasExtension(path, outputExtensions) {
		return fault.Input("--to %s is of no known kind; end a file's name in .csv, .csv.gz, .parquet or .db (SQLite), or give a database URL, - or none", path)
	}
	existing, _ := os.Stat(path)
	for _, input := range []string{job.From, job.Nodes, job.Pairs, job.Sources, job.Targets} {
		if other, err := os.Stat(input); err == nil && os.SameFile(existing, other) {
			return fault.Input("--to %s would replace an input of this job; choose another file", path)
		}
	}
	return nil
}

// parsePlace never repeats an address that might hold a password.
func parsePlace(flag, address, database, passwordFile string) (place, error) {
	found := place{Location: connectors.Location{Address: address, Database: database}}
	scheme := ""
	if match := urlScheme.FindStringSubmatch(address); match != nil && !exists(address) {
		scheme = strings.ToLower(match[1])
	}
	switch family, _, _ := strings.Cut(scheme, "+"); {
	case scheme != "" && !strings.HasPrefix(address[len(scheme):], "://"):
		return found, fault.Input("%s starts with %q, but is neither a file nor a URL; a URL starts with %s://", flag, scheme+":", scheme)
	case scheme == "postgres" || scheme == "postgresql" || scheme == "" && postgresKeywords.MatchString(address) && !exists(address):
		found.kind = postgresStore
	case family == "neo4j" || family == "bolt":
		found.kind = neo4jStore
	case scheme != "":
		return found, fault.Input("%s has the unknown scheme %s://; use postgres://, neo4j://, bolt:// or a file's path", flag, scheme)
	case strings.Contains(address, "://") && !exists(address):
		return found, fault.Input("%s is neither a file nor a URL; remove any quotes or spaces around a URL", flag)
	case isSQLite(address):
		found.kind = sqliteStore
		return found, nil
	default:
		return found, nil
	}
	var err error
	found.Password, err = readPassword(passwordFile)
	return found, err
}

func readPassword(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return "", fault.Input("cannot read the password file: %w", err)
	}
	firstLine, _, _ := strings.Cut(strings.TrimPrefix(string(content), "\uFEFF"), "\n")
	password := strings.TrimSuffix(firstLine, "\r")
	if password == "" {
		return "", fault.Input("the password file %s is empty; put the password on its first line", path)
	}
	return password, nil
}

// isSQLite goes by a file's content, and by its name if it has none yet.
func isSQLite(path string) bool {
	const magic = "SQLite format 3\x00"
	// Looking into a pipe would take its first bytes away.
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if start, err := readStart(path, len(magic)); err == nil && start == magic {
			return true
		}
	}
	return hasExtension(path, sqliteExtensions)
}

func readStart(path string, size int) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	start := make([]byte, size)
	read, _ := io.ReadFull(file, start)
	return string(start[:read]), file.Close()
}

// isDataFile tells a list in a file from a table, a label or a query.
func isDataFile(list string) bool {
	looksLikePath := filepath.Ext(list) != "" || strings.ContainsAny(list, `/\`)
	return list == config.Stream || looksLikePath && exists(list) ||
		!strings.ContainsAny(list, " \t\n") && hasExtension(list, dataExtensions)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func hasExtension(path string, extensions []string) bool {
	return slices.ContainsFunc(extensions, func(extension string) bool {
		return strings.HasSuffix(strings.ToLower(path), extension)
	})
}
