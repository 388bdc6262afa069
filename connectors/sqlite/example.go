package sqlite

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"github.com/graphdist/graphdist/connectors/internal/example"
	"github.com/graphdist/graphdist/internal/storage"
)

var plainName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

// exampleQuery returns SQL that looks up the given nodes in a result's view.
func exampleQuery(ctx context.Context, q querier, result storage.Result, nodes []int32) string {
	view := quoteName(result.Name)
	if plainName.MatchString(result.Name) {
		// Of the plain names, only keywords need quotes. Trying the name unquoted
		// shows whether it is one.
		if _, err := columnsOf(ctx, q, result.Name); err == nil {
			view = result.Name
		}
	}
	if len(nodes) == 0 {
		return "SELECT * FROM " + view + example.FirstRows(result.Shape)
	}
	conditions := make([]string, len(nodes))
	for i, node := range nodes {
		conditions[i] = result.Columns[i].Name + " = " + literal(result.Keys.Value(node))
	}
	return fmt.Sprintf("SELECT * FROM %s WHERE %s;", view, strings.Join(conditions, " AND "))
}
