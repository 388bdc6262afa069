package postgres

import (
	"context"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/pgclient"
	"github.com/graphdist/graphdist/internal/storage"
)

func (s *store) PublishedTypes(ctx context.Context, name string, keys *storage.Keys) (*storage.PublishedTypes, error) {
	types, err := s.publishedTypes(ctx, name, keys)
	return types, pgclient.Classify(ctx, err)
}

var edgeKeyKinds = map[uint32]storage.KeyKind{
	pgtype.Int8ArrayOID: storage.IntKey, pgtype.TextArrayOID: storage.TextKey, pgtype.UUIDArrayOID: storage.UUIDKey,
}

func (s *store) publishedTypes(ctx context.Context, given string, keys *storage.Keys) (*storage.PublishedTypes, error) {
	name, err := parseResultName(given)
	if err != nil {
		return nil, err
	}
	if v, err := findViewAnywhere(ctx, s.pool, name); err != nil || !v.ours {
		return nil, err
	}
	fields, err := columnsOf(ctx, s.pool, name.sql())
	if err != nil {
		return nil, err
	}
	types := &storage.PublishedTypes{Numbers: map[string]storage.ColumnType{}}
	for _, f := range fields {
		switch f.oid {
		case pgtype.Int8OID:
			types.Numbers[f.name] = storage.IntColumn
		case pgtype.Float8OID:
			types.Numbers[f.name] = storage.RealColumn
		case pgtype.TimestamptzOID:
			types.Numbers[f.name] = storage.TimeColumn
		case pgtype.TimestampOID:
			types.Numbers[f.name] = storage.LocalTimeColumn
		}
		if kind, isList := edgeKeyKinds[f.oid]; isList && f.name == storage.EdgesName {
			types.EdgeKeys = &storage.KeyType{Kind: kind}
		}
	}
	if types.Pinned, err = isPinned(ctx, s.pool, name); err != nil {
		return nil, err
	}
	types.Keys, err = typeToKeep(ctx, s.pool, name, keys, types.Pinned)
	return types, err
}

// isPinned reports whether anything of the user's depends on a result's view, on its
// companions or on their row types.
func isPinned(ctx context.Context, db querier, name resultName) (bool, error) {
	found, err := findCompanions(ctx, db, name)
	if err != nil {
		return false, err
	}
	return selectOne[bool](ctx, db, `
		WITH own(class, id) AS (
			SELECT 'pg_class'::regclass, unnest($1::text[])::regclass::oid
			UNION ALL SELECT 'pg_rewrite'::regclass, oid FROM pg_rewrite WHERE ev_class = ANY ($1::text[]::regclass[])
			UNION ALL SELECT 'pg_type'::regclass, unnest(ARRAY[oid, typarray]) FROM pg_type WHERE typrelid = ANY ($1::text[]::regclass[])
			UNION ALL SELECT 'pg_proc'::regclass, unnest($2::text[])::regprocedure::oid
		)
		SELECT EXISTS (
			SELECT FROM own JOIN pg_depend ON refclassid = class AND refobjid = id
			WHERE deptype = 'n' AND (classid, objid) NOT IN (TABLE own))`, append(found.views().objects(), name.sql()), found.functions().objects())
}

// typeToKeep returns the published type of the keys, if it holds the new keys and they
// would get another. Values never decide a collation or whether case counts, so those
// follow the source unless they cannot change.
func typeToKeep(ctx context.Context, db querier, name resultName, keys *storage.Keys, pinned bool) (*storage.KeyType, error) {
	published, found, err := publishedKeyType(ctx, db, name)
	if err != nil || !found {
		return nil, err
	}
	fresh, err := chooseKeyType(ctx, db, keys)
	if err != nil {
		return nil, err
	}
	if !pinned && keyBases[published.base].kind == storage.TextKey {
		published.collation = fresh.collation
	}
	if published.definition() == fresh.definition() || !pinned && (published.base == "citext") != (fresh.base == "citext") {
		return nil, nil
	}
	kept := published.keyType()
	if published.base == "numeric" && keys.Type.Kind == storage.TextKey {
		kept.Kind = storage.TextKey // Its keys need not be whole.
	}
	converted, fits := keys.As(kept)
	if !fits || !canHoldKeys(published, converted) {
		return nil, nil
	}
	if fits, err = keepsKeysApart(ctx, db, published, converted); err != nil || !fits {
		return nil, err
	}
	return &kept, nil
}

// publishedKeyType returns the type of a result's keys. They are in its list of keys if
// it has one, and otherwise in its first column.
func publishedKeyType(ctx context.Context, db querier, name resultName) (t sqlType, found bool, err error) {
	var oid, collationOID uint32
	var modifier int32
	err = db.QueryRow(ctx, `
		SELECT coalesce(element.oid, atttypid), atttypmod, attcollation
		FROM pg_attribute LEFT JOIN pg_type element ON element.typarray = atttypid
		WHERE attrelid = $1::regclass AND attnum > 0 ORDER BY element.oid IS NULL, attnum LIMIT 1`, name.sql()).Scan(&oid, &modifier, &collationOID)
	if err != nil {
		return t, false, err
	}
	t, err = describeCollatedType(ctx, db, oid, modifier, collationOID)
	_, found = keyBases[t.base]
	return t, found, err
}

// keepsKeysApart asks the server whether each key meets a type's length and constraints,
// and differs from all others under it.
func keepsKeysApart(ctx context.Context, db querier, t sqlType, keys *storage.Keys) (bool, error) {
	if t.name == t.baseName && t.equality() == "" {
		return true, nil
	}
	texts := make([]string, keys.Len())
	for node := range texts {
		if texts[node] = keys.Text(int32(node)); !isStorable(texts[node]) {
			return false, nil
		}
	}
	// A cast does not fail for a long string or a fraction. It cuts or rounds it.
	unchanged := "key::" + t.name + "::text = key"
	if keyBases[t.base].kind != storage.TextKey {
		unchanged = "key::" + t.name + " = key::" + t.lookupType()
	}
	fits, err := selectOne[bool](ctx, db,
		"SELECT count(DISTINCT key::"+t.definition()+") FILTER (WHERE "+unchanged+") = count(*) FROM unnest($1::text[]) AS key", texts)
	const dataException, constraintViolation = "22", "23"
	if pgclient.HasState(err, dataException, constraintViolation) {
		return false, nil
	}
	return fits, err
}
