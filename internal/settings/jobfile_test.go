package settings_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/settings"
)

func readJobFile(t *testing.T, name, content string, args ...string) ([]config.Job, settings.Output, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	settings.AddRunFlags(flags)
	if err := flags.Parse(append(args, "--config", path)); err != nil {
		t.Fatal(err)
	}
	return settings.ReadJobFile(flags, flags.Args())
}

const listedJobs = `# nightly
from: neo4j://db
edges: KNOWS|Überweist
paths: true
quiet: true
jobs:
  - name: Hops.V2
    job: apsp
    additive: 2
  - name: Ring
    job: cycles
    node_key: 007
    Directed: yes
`

func TestEverySyntaxGivesTheSameJobs(t *testing.T) {
	encode := func(as encoding.Encoding, text string) string {
		encoded, err := as.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	const tomlTop = "from = 'neo4j://db'\nedges = 'KNOWS|Überweist'\npaths = true\nquiet = true\n"
	hops, ring := config.NewJob(config.APSP), config.NewJob(config.Cycles)
	hops.Name, hops.From, hops.Edges, hops.Additive = "Hops.V2", "neo4j://db", "KNOWS|Überweist", new(2.0)
	ring.Graph = hops.Graph
	ring.Name, ring.NodeKey, ring.Directed, ring.Paths = "Ring", "007", true, true
	for name, content := range map[string]string{
		"list.yaml": listedJobs,
		"map.yml": "---\nfrom: &db neo4j://db\nedges: KNOWS|Überweist\npaths: true\nquiet: true\njobs:\n" +
			"  Hops.V2: &first {job: apsp, additive: 2, from: *db}\n" +
			"  Ring: {<<: *first, job: cycles, additive: null, node-key: 007, directed: true}\n",
		"list.toml": tomlTop + "[[jobs]]\nname = 'Hops.V2'\njob = 'apsp'\nadditive = 2\n" +
			"[[jobs]]\nname = 'Ring'\njob = 'cycles'\nnode-key = '007'\ndirected = true\n",
		"map.toml": "\uFEFF" + tomlTop + "[jobs.'Hops.V2']\njob = 'apsp'\nadditive = 2.0\n" +
			"[jobs.Ring]\njob = 'cycles'\nnode-key = '007'\ndirected = true\n",
		"crlf.yaml":        strings.ReplaceAll(listedJobs, "\n", "\r\n"),
		"cr.yaml":          strings.ReplaceAll(listedJobs, "\n", "\r"),
		"utf16.yaml":       encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), listedJobs),
		"utf16-bare.yaml":  encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), listedJobs),
		"windows1252.yaml": encode(charmap.Windows1252, listedJobs),
	} {
		got, output, err := readJobFile(t, name, content)
		if diff := cmp.Diff([]config.Job{hops, ring}, got); diff != "" || err != nil || !output.Quiet {
			t.Errorf("%s: error %v, output %+v\n%s", name, err, output, diff)
		}
	}
}

func TestFlagOverEnvironmentOverJobOverTop(t *testing.T) {
	const file = "from: a.csv\nseed: 1\nthreads: 1\nretries: 1\nmethod: bfs\nto: ${UNSET_BUT_OVERRIDDEN}\n" +
		"jobs: [{job: girth, name: other}, {job: apsp, seed: 2, threads: 2, retries: 2}]"
	t.Setenv("GRAPHDIST_SEED", "3")
	t.Setenv("GRAPHDIST_THREADS", "3")
	got, _, err := readJobFile(t, "jobs.yaml", file, "apsp", "--seed", "4", "--to", "none")
	want := config.NewJob(config.APSP)
	want.From, want.Method, want.Retries, want.Threads, want.Seed, want.To = "a.csv", "bfs", 2, 3, 4, "none"
	if diff := cmp.Diff([]config.Job{want}, got); diff != "" || err != nil {
		t.Errorf("error %v\n%s", err, diff)
	}
}

func TestVariablesAreExpanded(t *testing.T) {
	t.Setenv("SECRET", "p@ss/w: d#1")
	t.Setenv("PORT", "5433")
	jobs, _, err := readJobFile(t, "jobs.yaml", `
from: postgres://me:${SECRET}@db:${PORT}/shop
edges: SELECT $1, $$a$$, '$${PORT}', ${PORT}
jobs: [{job: apsp}]`)
	if err != nil {
		t.Fatal(err)
	}
	got := []string{jobs[0].From, jobs[0].Edges}
	want := []string{"postgres://me:p%40ss%2Fw%3A%20d%231@db:5433/shop", "SELECT $1, $$a$$, '${PORT}', 5433"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestBadJobFiles(t *testing.T) {
	for content, want := range map[string]string{
		"":                                        "it has no jobs",
		"frm: a\njobs: [{job: apsp}]":             `unknown key "frm"; did you mean "from"?`,
		"jobs: [{job: apsp, aditive: }]":          `job "apsp": unknown key "aditive"; did you mean "additive"?`,
		"jobs: [{job: apsp, legs: true}]":         `apsp jobs take no "legs"`,
		"jobs: [{job: apsp, quiet: true}]":        "move it to the top",
		"job: apsp\nfrom: a":                      "move it into an entry",
		"jobs: [{name: a}]":                       "set it to one of apsp, pairs",
		"jobs: [{job: apsp}, {job: apsp}]":        "two jobs are named",
		"jobs: [{job: apsp, edges: [A, B]}]":      `line 1: "edges" takes one value`,
		"jobs: [apsp]":                            "expected keys with values",
		"jobs: apsp":                              "takes a list",
		"from: a\nfrom: b":                        "already defined",
		"node_key: a\nnode-key: b":                "stands twice",
		"from: a\n---\nfrom: b":                   "a second document",
		"from: a\n\tjobs:":                        "line 2 is indented with a tab",
		"```yaml\nfrom: a\n```":                   "line 1 is a Markdown fence",
		"to: a\nfrom:\u00a0a\njobs:":              "line 2 has a no-break space",
		"jobs: [{job: apsp, from: '${NOT_SET}'}]": "NOT_SET is not set",
		"jobs: [{job: apsp, threads: many}]":      `threads is "many"`,
	} {
		t.Run(content, func(t *testing.T) {
			_, _, err := readJobFile(t, "jobs.yaml", content)
			wantInputError(t, err, want)
		})
	}
	_, _, err := readJobFile(t, "jobs.yaml", listedJobs, "ring")
	wantInputError(t, err, `no job "ring"; did you mean "Ring"?`)
	_, _, err = readJobFile(t, "jobs.toml", "from = 'a'\nedges = follows\n")
	wantInputError(t, err, "line 2")
	_, _, err = readJobFile(t, "jobs.toml", "from =\u00a0'a'\n")
	wantInputError(t, err, "line 1 has a no-break space")
}
