package postgres

import (
	"context"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// dimensions is 0 if a node has one value of a column, 1 for a list, and 2 for several paths.
func (p *preparedResult) dimensions(column int) (count int) {
	if p.Columns[column].Type.IsList() {
		count++
	}
	if p.Ranks > 1 {
		count++
	}
	return count
}

// fittingType returns the type to advise for a column's values.
func (p *preparedResult) fittingType(column int) string {
	element, _, _ := strings.Cut(p.fields[column].sqlType, collateKeyword)
	switch {
	case p.dimensions(column) == 2: // The rows of an array must have one length.
		return "jsonb"
	case p.Ranks > 1:
		return element + "[]"
	}
	return element
}

// elementType returns the type of an array's elements. Any other type is its own.
func elementType(ctx context.Context, db querier, t sqlType) (element sqlType, isArray bool, err error) {
	oids, err := selectAll[uint32](ctx, db,
		"SELECT typelem FROM pg_type WHERE typname = $1 AND typnamespace::regnamespace::text = $2 AND typcategory = 'A'", t.base, t.baseSchema)
	if err != nil || len(oids) == 0 {
		return t, false, err
	}
	element, err = describeType(ctx, db, oids[0], -1)
	return element, true, err
}

// convert works out how a column of the result goes into one of the user's. It refuses a
// type that cannot hold the values. key is the column of node keys in the same table.
func (p *preparedResult) convert(ctx context.Context, db querier, column int, destination string, target field, key sqlType) (userColumn, error) {
	from, dimensions := p.Columns[column], p.dimensions(column)
	c := userColumn{destination: destination, name: quote(target.name), from: quote(from.Name), stored: "u." + quote(target.name)}
	t, err := describeType(ctx, db, target.oid, -1)
	if err != nil {
		return c, err
	}
	element, isArray, err := elementType(ctx, db, t)
	if err != nil {
		return c, err
	}
	value, asText := "r."+c.from, "::text"
	if isArray {
		asText += "[]"
	}
	c.value = value + "::" + target.sqlType
	var fits bool
	switch isNumber := element.isInteger() || element.base == "numeric"; {
	case t.base == "jsonb" && dimensions > 0:
		c.value, fits = "to_jsonb("+value+")", true
	case dimensions > 1 || isArray != (dimensions == 1):
	case from.Type == storage.IntColumn || from.Type == storage.RealColumn:
		fits = element.isFloat() || element.base == "numeric" || element.isInteger() && !from.IsRatio
		c.mustBeWhole = element.isInteger() && from.Type == storage.RealColumn
	case keyBases[element.base].builtIn == "text" || element.base == "varchar":
		// A cast to the column's own type would cut long keys, and its collation may take two keys as equal.
		asText += collateKeyword + `"C"`
		c.value, c.stored, fits = value+asText, c.stored+asText, true
	default:
		if fits = element.base == p.key.base || element.base == key.base; from.Type == storage.EdgesColumn {
			fits = element.base == p.edgeKey.base
		}
		fits = fits || isNumber && p.KeysOf(from.Type).Type.Kind == storage.IntKey
		c.value = value + asText + "::" + target.sqlType
	}
	if !fits {
		return c, fault.Input("--write-column %s has the type %s, which cannot hold every %s; name a column of type %s",
			destination, target.sqlType, from.Name, p.fittingType(column))
	}
	return c, nil
}
