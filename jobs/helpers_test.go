package jobs_test

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/settings"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/jobs"
)

// jobOf builds a job as the command line would. Each group of flags is split
// at spaces, unless it is a single --flag=value.
func jobOf(t *testing.T, kind config.Kind, groups ...string) config.Job {
	t.Helper()
	var args []string
	for _, group := range groups {
		if name, _, single := strings.Cut(group, "="); single && !strings.Contains(name, " ") {
			args = append(args, group)
		} else {
			args = append(args, strings.Fields(group)...)
		}
	}
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	settings.AddJobFlags(flags, kind)
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	job, _, err := settings.ReadJob(flags, kind)
	if err != nil {
		t.Fatal(err)
	}
	return job
}

func mustRun(t *testing.T, job config.Job) *jobs.Summary {
	t.Helper()
	summary, err := jobs.Runner{}.Run(t.Context(), job)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// writeSketch saves a graph with the columns source, target, km and tonnes.
func writeSketch(t *testing.T, sketch testgraph.Sketch) string {
	t.Helper()
	random := testgraph.Random(1)
	text := []byte("source,target,km,tonnes\n")
	for i, tail := range sketch.Tails {
		text = fmt.Appendf(text, "%d,%d,%d,%d\n", tail, sketch.Heads[i], 1+random.IntN(50), 1+random.IntN(5))
	}
	return writeFile(t, "edges.csv", string(text))
}

// rowLines collects rows as their values between spaces, with "-" for null.
type rowLines []string

func (*rowLines) Columns([]string) error { return nil }

func (r *rowLines) Row(values []any) error {
	*r = append(*r, strings.ReplaceAll(strings.TrimSpace(fmt.Sprintln(values...)), "<nil>", "-"))
	return nil
}

// storedRows returns a result's selected rows, sorted.
func storedRows(t *testing.T, store string, query jobs.Query) []string {
	t.Helper()
	opened, err := jobs.OpenStore(t.Context(), config.Store{In: store})
	if err != nil {
		t.Fatal(err)
	}
	var rows rowLines
	if err := opened.Query(t.Context(), query, &rows); err != nil {
		t.Fatal(err)
	}
	if err := opened.Close(); err != nil {
		t.Fatal(err)
	}
	slices.Sort(rows)
	return rows
}

func wantRows(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got))); diff != "" {
		t.Errorf("rows (-want +got):\n%s", diff)
	}
}

// site is a place where a test keeps its lists and finds its results.
type site struct {
	// store receives the results.
	store string
	// put stores rows under columns such as "source text, target text", and
	// returns how a flag names them.
	put func(name, columns string, rows []string) string
	// from returns the flags that read the named edges.
	from func(edges string) string
}

// atEachSite runs a test from files into SQLite, within SQLite and within Postgres.
func atEachSite(t *testing.T, test func(*testing.T, site)) {
	t.Helper()
	t.Run("file", func(t *testing.T) { test(t, fileSite(t)) })
	t.Run("sqlite", func(t *testing.T) { test(t, sqliteSite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, postgresSite(t)) })
}

func fileSite(t *testing.T) site {
	t.Helper()
	store := filepath.Join(t.TempDir(), "results.db")
	return site{
		store: store,
		from:  func(edges string) string { return "--from " + edges + " --to " + store },
		put: func(name, columns string, rows []string) string {
			var header []string
			for column := range strings.SplitSeq(columns, ",") {
				header = append(header, strings.Fields(column)[0])
			}
			lines := append([]string{strings.Join(header, " ")}, rows...)
			return writeFile(t, name+".csv", strings.ReplaceAll(strings.Join(lines, "\n"), " ", ","))
		},
	}
}

func sqliteSite(t *testing.T) site {
	t.Helper()
	store := filepath.Join(t.TempDir(), "shop.db")
	return databaseSite(store, func(statements string) {
		database, err := sql.Open("sqlite", store)
		if err == nil {
			_, err = database.ExecContext(t.Context(), statements)
			err = errors.Join(err, database.Close())
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func postgresSite(t *testing.T) site {
	t.Helper()
	store := testpostgres.Database(t)
	return databaseSite(store, func(statements string) { testpostgres.Exec(t, store, statements) })
}

func databaseSite(store string, execute func(statements string)) site {
	return site{
		store: store,
		from:  func(edges string) string { return "--from " + store + " --edges " + edges },
		put: func(name, columns string, rows []string) string {
			values := strings.ReplaceAll(strings.ReplaceAll(strings.Join(rows, "|"), " ", "','"), "|", "'),('")
			execute(fmt.Sprintf("DROP TABLE IF EXISTS %[1]s; CREATE TABLE %[1]s (%s); INSERT INTO %[1]s VALUES ('%[3]s')", name, columns, values))
			return name
		},
	}
}
