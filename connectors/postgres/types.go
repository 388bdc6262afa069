package postgres

import (
	"context"
	"strings"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/storage"
)

// sqlType describes a type as one database defines it.
type sqlType struct {
	// name is valid SQL under any search path.
	name       string
	oid, array uint32
	// base is the catalogue's name, such as "int4", of the type beneath any
	// domains, and baseName is that type in SQL.
	base, baseName string
	// baseSchema is the base type's schema in SQL, and modifier its length or precision.
	baseSchema string
	modifier   int32
	collation  collation
}

// keyBases lists the base types that a result's key columns can keep from the source.
// Keys of any other type become text.
var keyBases = map[string]struct {
	kind    storage.KeyKind
	builtIn string
}{
	"int2":    {storage.IntKey, "smallint"},
	"int4":    {storage.IntKey, "integer"},
	"int8":    {storage.IntKey, "bigint"},
	"numeric": {storage.IntKey, "numeric"},
	"uuid":    {storage.UUIDKey, "uuid"},
	"text":    {storage.TextKey, "text"},
	"varchar": {storage.TextKey, "character varying"},
	"bpchar":  {storage.TextKey, "text"},
	"citext":  {storage.TextKey, "text"},
}

func describeType(ctx context.Context, db querier, oid uint32, modifier int32) (sqlType, error) {
	t := sqlType{oid: oid}
	err := db.QueryRow(ctx, `
		WITH RECURSIVE chain AS (
			SELECT $1::oid AS oid
			UNION SELECT typbasetype FROM pg_type JOIN chain USING (oid)
		), named AS (
			SELECT oid, typarray, typname, typtype, typnamespace, typtypmod,
				CASE WHEN typnamespace = 'pg_catalog'::regnamespace THEN format_type(oid, CASE WHEN oid = $1::oid THEN $2::int ELSE -1 END)
				     ELSE format('%s.%I', typnamespace::regnamespace, typname) END AS name
			FROM pg_type JOIN chain USING (oid)
		)
		SELECT own.name, own.typarray, base.typname::text, base.name,
			base.typnamespace::regnamespace::text, greatest($2::int, (SELECT max(typtypmod) FROM named))
		FROM named own, named base WHERE own.oid = $1::oid AND base.typtype <> 'd'`,
		int64(oid), modifier).Scan(&t.name, &t.array, &t.base, &t.baseName, &t.baseSchema, &t.modifier)
	return t, err
}

// findType looks a type up by its name in SQL.
func findType(ctx context.Context, db querier, name string) (t sqlType, found bool, err error) {
	oid, err := selectOne[uint32](ctx, db, "SELECT coalesce(to_regtype($1)::oid, 0)", name)
	if err != nil || oid == 0 {
		return t, false, err
	}
	t, err = describeType(ctx, db, oid, -1)
	t.name = name // It may have a length or a precision.
	return t, true, err
}

func (t sqlType) keyType() storage.KeyType {
	key := storage.KeyType{Equality: t.equality(), Collation: t.collation.name}
	if base, kept := keyBases[t.base]; kept {
		key.Kind, key.Postgres, key.PostgresBase = base.kind, t.name, base.builtIn
	}
	return key
}

// definition is the type as a table's column declares it.
func (t sqlType) definition() string { return t.name + t.collation.clause() }

func (t sqlType) isDuration() bool { return t.base == "interval" || t.base == "time" }

// isFractional reports whether the type has numbers that are not whole.
func (t sqlType) isFractional() bool {
	if t.base != "numeric" {
		return t.isFloat() || t.isDuration()
	}
	// After an offset of 4, the modifier's low 11 bits are the scale, with a sign.
	return t.modifier < 0 || (t.modifier-4)<<21>>21 > 0
}

func (t sqlType) isInteger() bool { return t.base == "int2" || t.base == "int4" || t.base == "int8" }

func (t sqlType) isFloat() bool { return t.base == "float4" || t.base == "float8" }

// lookupType returns the type to cast a looked-up key to. Comparing it with t can use
// an index. It accepts any value that a user might ask for, because it has no length
// limit and no domain constraints.
func (t sqlType) lookupType() string {
	switch {
	case t.isInteger():
		return "bigint"
	case t.base == "varchar":
		return "text"
	case t.base == "bpchar":
		return "bpchar"
	}
	return t.baseName
}

// field is a column of a result's view.
type field struct {
	name, sqlType string
	oid           uint32
}

func fieldsOf(columns []storage.Column, key, edgeKey sqlType) []field {
	types := map[storage.ColumnType]field{
		storage.NodeColumn:      {sqlType: key.definition(), oid: key.oid},
		storage.PathColumn:      {sqlType: key.name + "[]" + key.collation.clause(), oid: key.array},
		storage.EdgesColumn:     {sqlType: edgeKey.name + "[]", oid: edgeKey.array},
		storage.IntColumn:       {sqlType: "bigint", oid: pgtype.Int8OID},
		storage.RealColumn:      {sqlType: "double precision", oid: pgtype.Float8OID},
		storage.TextColumn:      {sqlType: "text", oid: pgtype.TextOID},
		storage.TimeColumn:      {sqlType: "timestamp with time zone", oid: pgtype.TimestamptzOID},
		storage.LocalTimeColumn: {sqlType: "timestamp without time zone", oid: pgtype.TimestampOID},
	}
	fields := make([]field, len(columns))
	for i, column := range columns {
		fields[i] = types[column.Type]
		fields[i].name = column.Name
	}
	return fields
}

func names(fields []field) []string {
	list := make([]string, len(fields))
	for i, f := range fields {
		list[i] = f.name
	}
	return list
}

// columnList writes the fields' names in SQL.
func columnList(fields []field) string {
	list := names(fields)
	for i, name := range list {
		list[i] = quote(name)
	}
	return strings.Join(list, ", ")
}
