package postgres

import (
	"context"
	"fmt"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// lookupMark opens the body of every function that graphdist creates.
const lookupMark = "-- graphdist lookup\n"

// serves is the condition that a row's threshold serves a limit.
func serves(shape storage.Shape, limit string) string {
	threshold := shape.Columns[shape.Threshold()]
	return quote(threshold.Name) + " " + threshold.Comparison() + " " + limit
}

// defineLookup gives a result with a threshold a function of its own name. That
// takes the node keys and a limit, and returns the best row that serves the
// limit. The server's planner inlines it.
func defineLookup(ctx context.Context, db session, v view, shape storage.Shape, key sqlType) error {
	// A function that outlived the switch has the right types, and keeps its grants.
	if functions, err := lookupFunctions(ctx, db, v.name); err != nil || len(functions) > 0 {
		return err
	}
	var parameters, conditions []string
	for i, column := range shape.Columns[:shape.NodeColumns()] {
		parameters = append(parameters, quote(column.Name)+" "+key.lookupType())
		conditions = append(conditions, fmt.Sprintf("%s = $%d", quote(column.Name), i+1))
	}
	parameters = append(parameters, quote(shape.Columns[shape.Threshold()].Name)+" double precision")
	conditions = append(conditions, serves(shape, fmt.Sprint("$", len(parameters))))
	body := fmt.Sprintf("SELECT * FROM %s WHERE %s ORDER BY %s LIMIT 1",
		v.name.sql(), strings.Join(conditions, " AND "), quote(shape.MainValue().Name))
	signature := fmt.Sprintf("%s(%s)", v.name.sql(), strings.Join(parameters, ", "))
	create := fmt.Sprintf("CREATE FUNCTION %s RETURNS SETOF %s LANGUAGE sql STABLE PARALLEL SAFE ROWS 1 AS %s",
		signature, v.name.sql(), literal(lookupMark+body))
	if v.owner != "" {
		create += fmt.Sprintf("; ALTER FUNCTION %s OWNER TO %s", signature, v.owner)
	}
	return execute(ctx, db, create)
}

// lookupFunctions returns the signatures of the functions that graphdist made for a view.
func lookupFunctions(ctx context.Context, db session, name resultName) ([]string, error) {
	return selectAll[string](ctx, db, `
		SELECT p.oid::regprocedure::text FROM pg_class c
		JOIN pg_proc p ON (p.proname, p.pronamespace, p.prorettype) = (c.relname, c.relnamespace, c.reltype)
		WHERE c.oid = $1::regclass AND starts_with(p.prosrc, $2)`, name.sql(), lookupMark)
}
