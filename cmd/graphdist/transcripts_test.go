package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/testneo4j"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// codeBlock matches a block's language and its text.
var codeBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")

// reader follows a page of the manual, in a folder that holds the examples.
type reader struct {
	t           *testing.T
	folder      string
	environment []string
	neo4j       *testneo4j.Database
	// stdout and stderr are those of the latest block that was run.
	stdout, stderr string
}

func newReader(t *testing.T, environment ...string) *reader {
	t.Helper()
	r := &reader{t: t, folder: t.TempDir(), environment: append(os.Environ(), environment...)}
	if err := os.CopyFS(filepath.Join(r.folder, "examples"), os.DirFS(projectRoot+"/examples")); err != nil {
		t.Fatal(err)
	}
	return r
}

// follow runs a page's blocks of bash, sql and cypher in order. A block of text is all that
// the one before it printed, and a block of log has lines from its stderr. Blocks of sh
// are left to TestTheManualsCommandsRun.
func (r *reader) follow(page string) {
	for _, found := range codeBlock.FindAllStringSubmatch(page, -1) {
		switch language, text := found[1], found[2]; language {
		case "bash":
			r.shell(text)
		case "sql":
			r.shell("psql \"$DB\" --quiet --no-psqlrc --pset footer=off --set ON_ERROR_STOP=1 <<'END'\n" + text + "END\n")
		case "cypher":
			r.cypher(text)
		case "text":
			if got := regexp.MustCompile(`(?m) +$`).ReplaceAllString(strings.TrimRight(r.stdout, "\n")+"\n", ""); got != text {
				r.t.Errorf("the page shows\n%s\nbut the output is\n%s", text, got)
			}
		case "log":
			for line := range strings.Lines(text) {
				if !strings.Contains(r.stderr, line) {
					r.t.Errorf("the page shows\n%s\nbut the log is\n%s", line, r.stderr)
				}
			}
		case "sh":
		default:
			r.t.Errorf("a block of %s is neither run nor compared", language)
		}
	}
}

func (r *reader) shell(script string) {
	var stdout, stderr strings.Builder
	command := exec.CommandContext(r.t.Context(), "bash", "-e", "-o", "pipefail", "-c", script)
	command.Dir, command.Env, command.Stdout, command.Stderr = r.folder, r.environment, &stdout, &stderr
	if err := command.Run(); err != nil {
		r.t.Fatalf("%s\n%v\n%s", script, err, &stderr)
	}
	r.stdout, r.stderr = stdout.String(), stderr.String()
}

// cypher prints each row as the items of a JSON array.
func (r *reader) cypher(statement string) {
	r.stdout, r.stderr = "", ""
	for _, row := range r.neo4j.Rows(statement) {
		text, err := json.Marshal(row)
		if err != nil {
			r.t.Fatal(err)
		}
		r.stdout += strings.ReplaceAll(string(text[1:len(text)-1]), ",", ", ") + "\n"
	}
}

func TestCommandPagesPrintWhatTheyShow(t *testing.T) {
	for path, page := range documents(t) {
		if strings.HasPrefix(path, "docs/commands/") && strings.Contains(page, "```bash") {
			t.Run(filepath.Base(path), func(t *testing.T) {
				t.Parallel()
				newReader(t).follow(page)
			})
		}
	}
}

func TestTheReadmesQuestionsRun(t *testing.T) {
	rows := regexp.MustCompile("(?m)\\| `(graphdist .*)` \\|$").FindAllStringSubmatch(readDocument(t, "README.md"), -1)
	if len(rows) == 0 {
		t.Fatal("the README has no table of commands")
	}
	r := newReader(t)
	for _, row := range rows {
		r.shell(row[1])
	}
}

func TestTheWalkThroughInPostgres(t *testing.T) {
	newReader(t, "DB="+testpostgres.Database(t)).follow(readDocument(t, "docs/walkthroughs/depots.md"))
}

func TestTheWalkThroughInNeo4j(t *testing.T) {
	database := testneo4j.Open(t)
	r := newReader(t, "NEO4J="+database.URL)
	r.neo4j = database
	r.cypher(readDocument(t, "examples/payments.cypher"))
	r.follow(readDocument(t, "docs/walkthroughs/payments.md"))
}
