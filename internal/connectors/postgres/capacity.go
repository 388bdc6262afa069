package postgres

import (
	"context"
	"fmt"
)

// lookupMark opens the body of every function that graphdist creates.
const lookupMark = "-- graphdist lookup\n"

// within is the condition on a capacity result's third column for a limit.
func within(column, limit string) string {
	if column == "max_leg" {
		return "max_leg <= " + limit
	}
	return quote(column) + " >= " + limit
}

// defineLookup gives a capacity result a function of its own name, which
// returns a pair's shortest row under a limit. The planner inlines it.
func defineLookup(ctx context.Context, db session, v view, fields []field, key sqlType) error {
	// A function that outlived the switch has the right types, and keeps its grants.
	if functions, err := lookupFunctions(ctx, db, v.name); err != nil || len(functions) > 0 {
		return err
	}
	limit := fields[2].name
	body := fmt.Sprintf("SELECT * FROM %s WHERE source = $1 AND target = $2 AND %s ORDER BY distance LIMIT 1",
		v.name.sql(), within(limit, "$3"))
	signature := fmt.Sprintf("%s(source %s, target %[2]s, %s double precision)", v.name.sql(), key.lookupType(), quote(limit))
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
