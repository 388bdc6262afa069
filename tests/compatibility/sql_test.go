package compatibility

import (
	"fmt"
	"strings"
)

// userTables returns the SQL that stores both graphs, and the table places,
// which has a row for each node and the columns that --write-column fills.
func userTables() string {
	var rows []string
	for i, name := range names {
		rows = append(rows, fmt.Sprintf("(%d, '%s')", i+1, name))
	}
	script := original.sql() + changed.sql() +
		"CREATE TABLE places (id integer PRIMARY KEY, name text); INSERT INTO places VALUES " + strings.Join(rows, ", ") + ";"
	for _, r := range resultsWhere(func(r result) bool { return r.writeColumn }) {
		for _, column := range []string{r.name, r.control().name} {
			script += "ALTER TABLE places ADD COLUMN " + column + " bigint;"
		}
	}
	return script
}

// sqlFlags read a graph from [userTables], and publish into the same database.
func sqlFlags(address string, r result, g graph) []string {
	flags := g.fromTable(address, r.keys)
	if r.writeColumn {
		flags = append(flags, "--write-column", "places."+r.name)
	}
	return flags
}

// userView names the user's own view over a result.
func userView(r result) string { return "my_" + r.name }

// sqlQueries returns the user's queries that are the same in every SQL store.
func sqlQueries(r result) []string {
	queries := []string{"SELECT * FROM " + userView(r)}
	if r.writeColumn {
		queries = append(queries, "SELECT id, "+r.name+" AS length FROM places")
	}
	return queries
}
