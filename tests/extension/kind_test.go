package extension

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/parquet-go/parquet-go"

	"github.com/graphdist/graphdist/internal/testneo4j"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/internal/testprogram"
	"github.com/graphdist/graphdist/jobs"
)

const toyCommand = `package main

import "github.com/spf13/cobra"

func lightestCommand() *cobra.Command {
	return jobCommand("lightest", &cobra.Command{Short: "The lightest edge of each node"})
}
`

// recipe is every change to an existing file that the toy kind needs. Each puts
// a text after the given one. docs/architecture.md describes the same steps.
var recipe = []struct{ file, after, insert string }{
	// The line in the catalogue.
	{"jobs/internal/kinds/kinds.go", "import (", `"github.com/graphdist/graphdist/jobs/internal/kind/kindtest/lightest"`},
	{"jobs/internal/kinds/kinds.go", "var All = []kind.Kind{", "lightest.Kind,"},
	// The command, with the optional flags that it takes.
	{"config/kind.go", "var commands = []command{", `{"lightest", []string{"write-column", "cluster"}, nil},`},
	{"cmd/graphdist/main.go", `addGroup(root, "Compute",`, "lightestCommand(),"},
}

// buildWithToyKind has the compiler see the changed files in place of the real ones.
func buildWithToyKind(t *testing.T) string {
	t.Helper()
	root, folder := projectRoot(t), t.TempDir()
	changed := map[string]string{"cmd/graphdist/lightest.go": toyCommand}
	for _, step := range recipe {
		if changed[step.file] == "" {
			changed[step.file] = readFile(t, root, step.file)
		}
		before, rest, found := strings.Cut(changed[step.file], step.after)
		if !found {
			t.Fatalf("%s no longer has %q; bring the recipe up to date, here and in the manual", step.file, step.after)
		}
		changed[step.file] = before + step.after + step.insert + rest
	}
	replacements := map[string]string{}
	for file, text := range changed {
		replacements[filepath.Join(root, file)] = writeFile(t, folder, strings.ReplaceAll(file, "/", "_"), text)
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replacements})
	must(t, err)
	binary, err := testprogram.Build(t.Context(), root, folder, "-ldflags=-s -w", "-overlay", writeFile(t, folder, "overlay.json", string(overlay)))
	must(t, err)
	return binary
}

const toyEdges = "source,target,km\n1,2,5\n1,3,5\n1,4,9\n2,3,7\n3,4,2\n3,1,8\n"

var toyRows = []string{
	`1,5,"[2,3]","[2,3,4]",2`,
	`2,7,[3],[3],3`,
	`3,2,[4],"[1,4]",4`,
	`4,,,,`,
}

// toy is the program with the toy kind, and the job's input.
type toy struct{ binary, edges string }

func (p toy) run(t *testing.T, flags ...string) (summary jobs.Summary) {
	t.Helper()
	output := testprogram.Run(t, append([]string{p.binary, "lightest", "--from", p.edges, "--directed", "--weight", "km", "--summary", "-"}, flags...)...)
	must(t, json.Unmarshal([]byte(output), &summary))
	if *summary.Rows != 4 || summary.Sum.String() != "14" || summary.Check.Values != 4 {
		t.Errorf("the summary has %d rows, the sum %v and the check %+v", *summary.Rows, summary.Sum, summary.Check)
	}
	return summary
}

func expectCSV(t *testing.T, text string, rows ...string) {
	t.Helper()
	// Writers differ in whether they quote a list of one.
	got := strings.Fields(strings.NewReplacer(`"[3]"`, "[3]", `"[4]"`, "[4]").Replace(text))
	slices.Sort(got)
	if diff := cmp.Diff(append(slices.Clone(rows), "node,weight,tied,neighbours,nearest"), got); diff != "" {
		t.Errorf("rows (-want +got):\n%s", diff)
	}
}

// publishIn takes the result through its whole life in a store. The function paste
// runs the summary's query as an analyst would.
func (p toy) publishIn(t *testing.T, store string, paste func(query string) string, flags ...string) {
	t.Helper()
	flags = append(flags, "--to", store)
	ask := func(args ...string) string {
		return testprogram.Run(t, slices.Concat([]string{p.binary}, args, []string{"--in", store})...)
	}
	summary := p.run(t, flags...)
	expectCSV(t, ask("query", "lightest"), toyRows...)
	expectCSV(t, ask("query", "lightest", "3"), toyRows[2])
	testprogram.Start(t, p.binary, "query", "lightest", "1", "2", "--in", store).ExpectExit(2, "at most 1 keys")
	if pasted := paste(summary.Query); !strings.Contains(pasted, "5") {
		t.Errorf("%s gives %q", summary.Query, pasted)
	}
	if again := p.run(t, flags...); again.Status != jobs.StatusUnchanged {
		t.Errorf("the second run is %s", again.Status)
	}
	if page := ask("report", "lightest", "--output", "-"); !strings.Contains(page, "Largest weight") {
		t.Error("the report does not say what the values are")
	}
	ask("drop", "lightest")
	testprogram.Start(t, p.binary, "query", "lightest", "--in", store).ExpectExit(2, "no result")
}

// reachEveryStore passes the flags on to each run.
func (p toy) reachEveryStore(t *testing.T, postgres string, flags ...string) {
	t.Run("postgres", func(t *testing.T) {
		testpostgres.Exec(t, postgres, "CREATE TABLE stops AS SELECT generate_series(1, 4) AS id, 0 AS km")
		paste := func(query string) string { return fmt.Sprint(testpostgres.Lines(t, postgres, query)) }
		p.publishIn(t, postgres, paste, append(flags, "--write-column", "stops.km", "--node-key", "id")...)
		if got := paste("SELECT coalesce(km, -1) FROM stops ORDER BY id"); got != "[5 7 2 -1]" {
			t.Errorf("the user's column has %s", got)
		}
	})
	t.Run("sqlite", func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "results.db")
		p.publishIn(t, path, func(query string) string { return testprogram.Run(t, "sqlite3", path, query) }, flags...)
	})
	t.Run("neo4j", func(t *testing.T) {
		db := testneo4j.Open(t)
		db.Rows("UNWIND range(1, 4) AS id CREATE (:Stop {id: id})")
		p.publishIn(t, db.URL, func(query string) string {
			if got := fmt.Sprint(db.Rows("MATCH (n:Stop {id: 1}) RETURN n.lightest, n.lightest_tied, n.lightest_nearest")); got != "[[5 [2 3] 2]]" {
				t.Errorf("the node has the properties %s", got)
			}
			return fmt.Sprint(db.Rows(query))
		}, append(flags, "--nodes", "Stop", "--node-key", "id")...)
	})
	t.Run("files", func(t *testing.T) {
		stem := filepath.Join(t.TempDir(), "result")
		p.run(t, append(flags, "--to", stem+".csv")...)
		expectCSV(t, readFile(t, stem+".csv"), toyRows...)

		p.run(t, append(flags, "--to", stem+".parquet")...)
		type row struct {
			Node    int64   `parquet:"node"`
			Tied    []int64 `parquet:"tied,list,optional"`
			Nearest *int64  `parquet:"nearest,optional"`
		}
		rows, err := parquet.ReadFile[row](stem + ".parquet")
		must(t, err)
		if len(rows) != 4 || !cmp.Equal(rows[0], row{1, []int64{2, 3}, new(int64(2))}) || rows[3].Nearest != nil {
			t.Errorf("the Parquet file has %+v", rows)
		}
	})
}

func TestANewKindOfJobNeedsNoChangeToAStoreOrTheCluster(t *testing.T) {
	p := toy{buildWithToyKind(t), writeFile(t, t.TempDir(), "edges.csv", toyEdges)}
	t.Run("one machine", func(t *testing.T) { p.reachEveryStore(t, testpostgres.Database(t)) })
	t.Run("cluster", func(t *testing.T) {
		cluster := testpostgres.Database(t)
		worker := testprogram.Start(t, p.binary, "worker", "--cluster", cluster)
		p.reachEveryStore(t, cluster, "--cluster", cluster, "--shards", "3")
		worker.Signal(os.Interrupt)
		// Without this, the coordinator might have done every shard itself.
		worker.ExpectExit(0, "shard done")
	})
	t.Run("job file", func(t *testing.T) {
		file := writeFile(t, t.TempDir(), "jobs.yaml", fmt.Sprintf("{from: %q, to: '-', directed: true, weight: km, jobs: [{job: lightest}]}", p.edges))
		expectCSV(t, testprogram.Run(t, p.binary, "run", "--config", file), toyRows...)
	})
}
