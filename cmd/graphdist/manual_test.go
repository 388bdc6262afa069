package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"

	"github.com/graphdist/graphdist/internal/testneo4j"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// manualFiles are the files that the manual's commands name.
const manualFiles = `
-- flights.csv --
source,target,km
a,b,300
-- routes.csv --
AA,1,LHR,2,JFK
AA,1,JFK,3,SFO
-- trips.csv --
source,target
a,b
-- edges.csv --
source,target,metres
a,b,400
-- schools.csv --
node
b
-- firms.csv --
node,jobs
b,12
-- shop.sql --
CREATE TABLE follows (source int, target int);
INSERT INTO follows VALUES (1, 9), (9, 42);
`

func manualDatabases(t *testing.T) (postgres string, neo4j *testneo4j.Database) {
	t.Helper()
	postgres = testpostgres.Database(t)
	testpostgres.Exec(t, postgres, `
		CREATE TABLE follows AS SELECT 1 AS source, 42 AS target;
		CREATE TABLE roads AS SELECT *, 7 AS km FROM follows;
		CREATE TABLE ways AS SELECT 1 AS id, *, 2.5 AS cost, -1 AS reverse_cost FROM follows;
		CREATE TABLE payments AS SELECT 1 AS id, 1 AS payer, 42 AS payee, now() AS paid_at, 9.5 AS amount;
		CREATE TABLE depots AS SELECT 42 AS node;
		CREATE TABLE stops (id int PRIMARY KEY, km float8, depot int);
		INSERT INTO stops VALUES (1);
		CREATE TABLE trips AS TABLE follows;
		CREATE TABLE combinations AS TABLE follows`)
	neo4j = testneo4j.Open(t)
	neo4j.Rows("CREATE (a:Account {iban: 'a'})-[:PAID]->(:Account {iban: 'b'})-[:PAID]->(a)")
	return postgres, neo4j
}

// cypherShell stands in for Neo4j's shell, which the test server comes without.
func cypherShell(db *testneo4j.Database) func(*testscript.TestScript, bool, []string) {
	return func(script *testscript.TestScript, _ bool, args []string) {
		rows, err := db.Query(context.Background(), args[len(args)-1], nil)
		script.Check(err)
		fmt.Fprintln(script.Stdout(), rows)
	}
}

func writeRoadsWorkbook(path string) error {
	book := excelize.NewFile()
	if err := book.SetSheetName("Sheet1", "Roads"); err != nil {
		return err
	}
	for cell, row := range map[string][]any{"A1": {"source", "target", "km"}, "A2": {"a", "b", 3}} {
		if err := book.SetSheetRow("Roads", cell, &row); err != nil {
			return err
		}
	}
	return book.SaveAs(path)
}

// TestTheManualsCommandsRun runs each graphdist, psql, sqlite3 and cypher-shell line of
// the manual's shell examples, with only the servers' addresses replaced.
func TestTheManualsCommandsRun(t *testing.T) {
	block := regexp.MustCompile("(?s)```sh\n(.*?)```")
	command := regexp.MustCompile(`(?m)^(graphdist|psql|sqlite3|cypher-shell) .*$`)
	postgresAddress, neo4jAddress := regexp.MustCompile(`postgres://\w*/\w+|(psql) \w+`), regexp.MustCompile(`neo4j://\w+`)
	postgres, neo4j := manualDatabases(t)
	var script strings.Builder
	script.WriteString("exec gzip routes.csv\nexec sqlite3 shop.db '.read shop.sql'\n")
	texts := documents(t)
	for _, path := range slices.Sorted(maps.Keys(texts)) {
		for _, example := range block.FindAllStringSubmatch(texts[path], -1) {
			for _, line := range command.FindAllString(strings.ReplaceAll(example[1], "\\\n", ""), -1) {
				line = neo4jAddress.ReplaceAllString(postgresAddress.ReplaceAllString(line, "$1 $$POSTGRES"), "$$NEO4J")
				if background, _, found := strings.Cut(line, " &"); found {
					line = background + " &worker&"
				}
				if !strings.HasPrefix(line, "cypher-shell") {
					script.WriteString("exec ")
				}
				if script.WriteString(line + "\n"); !strings.HasPrefix(line, "graphdist") {
					script.WriteString("stdout '\\d'\n! stdout '0 rows'\n")
				}
			}
		}
	}
	script.WriteString("kill -INT worker\nwait worker\n" + manualFiles)

	file := filepath.Join(t.TempDir(), "manual.txtar")
	if err := os.WriteFile(file, []byte(script.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	params := scripts(t, file)
	params.Cmds["cypher-shell"] = cypherShell(neo4j)
	params.Setup = func(env *testscript.Env) error {
		env.Setenv("POSTGRES", postgres)
		env.Setenv("NEO4J", neo4j.URL)
		env.Setenv("GRAPHDIST_FORCE", "true") // Several pages publish the same result.
		return writeRoadsWorkbook(filepath.Join(env.WorkDir, "roads.xlsx"))
	}
	testscript.Run(t, params)
}
