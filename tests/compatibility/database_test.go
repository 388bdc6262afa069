package compatibility

import (
	"html"
	"slices"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/internal/testprogram"
)

// database is a store, as its user sees it through a plain client.
type database interface {
	address() string
	// holds reports whether the store can take a result.
	holds(r result) bool
	// flags say where a job reads its graph and where it publishes.
	flags(t *testing.T, r result, g graph) []string
	// addReaders creates what a user builds on a published result with these
	// columns, and returns the user's own queries.
	addReaders(t *testing.T, r result, columns string) (queries []string)
	// removeReaders removes what would stand in the way of dropping a result.
	removeReaders(t *testing.T, r result)
	read(t *testing.T, query string) table
	// leftovers lists what the store holds of any result.
	leftovers(t *testing.T) []string
}

// exitUsage is the exit code for a name that has no result.
const exitUsage = 2

// baseline is what the release made of one result.
type baseline struct {
	result
	summary, controlSummary summary
	// before and after are the whole result, for the original and the changed graph.
	before, after table
	// selections holds the answers to [result.lookups] for the original graph.
	selections []table
	// answers holds what each query in SQL or Cypher must give for the changed graph.
	answers map[string]table
}

// testDatabase lets the release finish all its work first, since it refuses a
// store that a later version has migrated.
func (u upgrade) testDatabase(t *testing.T, db database) {
	released, current := client{u.released, db}, client{u.current, db}
	var baselines []*baseline
	for _, r := range resultsWhere(db.holds) {
		baselines = append(baselines, &baseline{result: r})
	}
	step := func(name string, test func(*testing.T, *baseline)) {
		passed := t.Run(name, func(t *testing.T) {
			for _, b := range baselines {
				t.Run(b.name, func(t *testing.T) { test(t, b) })
			}
		})
		if !passed {
			t.FailNow()
		}
	}

	step("release", released.recordBaseline)
	if len(db.leftovers(t)) == 0 {
		t.Fatal("the test does not find the stored results")
	}
	step("read", current.testReading)
	current.run(t, "migrate")
	step("republish", current.testRepublishing)
	step("drop", current.testDropping)
	if left := db.leftovers(t); len(left) > 0 {
		t.Errorf("dropping every result left %q", left)
	}
}

// client is one version of the program, aimed at a database.
type client struct {
	binary string
	db     database
}

func (c client) commandLine(args ...string) []string {
	return append([]string{c.binary, args[0], "--in", c.db.address()}, args[1:]...)
}

func (c client) run(t *testing.T, args ...string) string {
	t.Helper()
	return testprogram.Run(t, c.commandLine(args...)...)
}

func (c client) query(t *testing.T, r result, args ...string) table {
	t.Helper()
	output := c.run(t, append([]string{"query", r.name}, args...)...)
	if slices.Contains(args, "json") {
		return newTable("", lines(output))
	}
	return parseCSV(output)
}

func (c client) publish(t *testing.T, r result, g graph) summary {
	t.Helper()
	return publish(t, c.binary, r, g, c.db.flags(t, r, g))
}

// runs returns the summaries on record, newest first.
func (c client) runs(t *testing.T, r result) (runs []summary) {
	t.Helper()
	for _, line := range lines(c.run(t, "runs", r.name, "--format", "json")) {
		runs = append(runs, parseSummary(t, line))
	}
	return runs
}

func (c client) recordBaseline(t *testing.T, b *baseline) {
	control := b.control()
	b.summary, b.controlSummary = c.publish(t, b.result, original), c.publish(t, control, changed)
	b.before, b.after = c.query(t, b.result), c.query(t, control)
	expectChange(t, "query", b.before, b.after)
	for _, lookup := range b.lookups() {
		b.selections = append(b.selections, c.query(t, b.result, lookup...))
	}

	c.db.addReaders(t, control, b.after.Header)
	b.answers = map[string]table{}
	for _, query := range append(c.db.addReaders(t, b.result, b.before.Header), b.summary.text("query")) {
		answer := c.db.read(t, strings.ReplaceAll(query, b.name, control.name))
		expectChange(t, query, c.db.read(t, query), answer)
		b.answers[query] = answer
	}
}

func (c client) testReading(t *testing.T, b *baseline) {
	expectTable(t, "query", c.query(t, b.result), b.before)
	for i, lookup := range b.lookups() {
		expectTable(t, "query "+strings.Join(lookup, " "), c.query(t, b.result, lookup...), b.selections[i])
	}

	runs := c.runs(t, b.result)
	if len(runs) != 1 {
		t.Fatalf("runs lists %v, want the release's one run", runs)
	}
	expectSummary(t, runs[0], b.summary, b.summary)
	expectValues(t, runs[0], b.summary, "id", "status", "version", "method", "layout", "stretch", "additive", "where", "query")
	page := html.UnescapeString(c.run(t, "report", b.name, "--output", "-"))
	if query := b.summary.text("query"); !strings.Contains(page, query) {
		t.Errorf("the report lacks the released run's query, %s", query)
	}
}

func (c client) testRepublishing(t *testing.T, b *baseline) {
	expectTable(t, "query after migrate", c.query(t, b.result), b.before)

	latest := c.publish(t, b.result, changed)
	expectSummary(t, latest, b.summary, b.controlSummary)
	whole := c.query(t, b.result)
	expectTable(t, "query", whole, b.after)
	expectRows(t, whole, b.literals)
	for query, want := range b.answers {
		expectTable(t, query, c.db.read(t, query), want)
	}
	if runs := c.runs(t, b.result); len(runs) != 2 || runs[0]["id"] != latest["id"] || runs[1]["id"] != b.summary["id"] {
		t.Errorf("runs lists %v, want the new run and then the released one", runs)
	}
}

// testDropping also drops the control, which is still as the release wrote it.
func (c client) testDropping(t *testing.T, b *baseline) {
	for _, r := range []result{b.result, b.control()} {
		c.db.removeReaders(t, r)
		c.run(t, "drop", r.name)
		testprogram.Start(t, c.commandLine("query", r.name)...).ExpectExit(exitUsage, r.name)
	}
}
