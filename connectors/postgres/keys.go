package postgres

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

var portableTypes = map[storage.KeyKind]string{
	storage.TextKey: "text",
	storage.IntKey:  "bigint",
	storage.UUIDKey: "uuid",
}

// maxKeyBytes is small enough for two keys to fit in one index entry, which holds
// about 2,700 bytes.
const maxKeyBytes = 1300

func checkKeys(keys *storage.Keys) error {
	for _, key := range keys.Texts {
		switch {
		case len(key) > maxKeyBytes:
			return fault.Input("the key that starts %.40q has %d bytes, and a result in Postgres can index at most %d; "+
				"shorten the keys, or choose another --to", key, len(key), maxKeyBytes)
		case !isStorable(key):
			return unstorableKey(key)
		}
	}
	return nil
}

func unstorableKey(key string) error {
	return fault.Input("the key %q has a zero byte or is not UTF-8, so Postgres cannot store it; mend the key, or choose another --to", key)
}

// chooseEdgeKeyType returns the type of the elements in a list of edges. No index holds
// them, so they may have any length.
func chooseEdgeKeyType(ctx context.Context, db querier, keys *storage.Keys) (sqlType, error) {
	if at := slices.IndexFunc(keys.Texts, func(key string) bool { return !isStorable(key) }); at >= 0 {
		return sqlType{}, unstorableKey(keys.Texts[at])
	}
	return nearestType(ctx, db, keys)
}

// chooseKeyType returns the type and the collation of a result's keys.
func chooseKeyType(ctx context.Context, db querier, keys *storage.Keys) (sqlType, error) {
	t, err := nearestType(ctx, db, keys)
	if err == nil && keyBases[t.base].kind == storage.TextKey {
		t.collation, err = findCollation(ctx, db, keys.Type)
	}
	return t, err
}

// nearestType returns the source's type if this database has it and it holds
// the keys, or else the nearest type that does.
func nearestType(ctx context.Context, db querier, keys *storage.Keys) (sqlType, error) {
	names := []string{keys.Type.Postgres, keys.Type.PostgresBase}
	if keys.Type.Equality == "citext" {
		var err error
		if names, err = citextTypes(ctx, db, keys.Type.Postgres); err != nil {
			return sqlType{}, err
		}
	}
	for _, name := range names {
		if name == "" {
			continue
		}
		t, found, err := findType(ctx, db, name)
		if err != nil || found && canHoldKeys(t, keys) && (keys.Type.Equality != "citext" || t.base == "citext") {
			return t, err
		}
	}
	t, _, err := findType(ctx, db, portableTypes[keys.Type.Kind])
	return t, err
}

// citextTypes names the source's type and then citext itself, in whatever schema this
// database has it. It leaves out a type whose schema the role may not use.
func citextTypes(ctx context.Context, db querier, source string) ([]string, error) {
	return selectAll[string](ctx, db, `
		SELECT name FROM pg_type, format('%s.%I', typnamespace::regnamespace, typname) AS name
		WHERE typcategory = 'S' AND (name = $1 OR typname = 'citext') AND has_schema_privilege(typnamespace, 'USAGE')
		ORDER BY name <> $1, name`, source)
}

func canHoldKeys(t sqlType, keys *storage.Keys) bool {
	base, known := keyBases[t.base]
	switch {
	case t.base == "numeric":
		return !slices.ContainsFunc(keys.Texts, func(key string) bool { return new(pgtype.Numeric).Scan(key) != nil })
	case !known || base.kind != keys.Type.Kind:
		return false
	}
	limit := map[string]int64{"int2": math.MaxInt16, "int4": math.MaxInt32}[t.base]
	return limit == 0 || !slices.ContainsFunc(keys.Ints, func(key int64) bool { return key > limit || key < -limit-1 })
}

// keyBytes is the mean size of a stored key.
func keyBytes(keys *storage.Keys, t sqlType) float64 {
	if size, fixed := map[string]float64{"int2": 4, "int4": 4, "int8": 8, "numeric": 8, "uuid": 16}[t.base]; fixed {
		return size
	}
	total := 0
	for _, key := range keys.Texts {
		total += len(key)
	}
	return 3 + float64(total)/float64(max(1, keys.Len()))
}

// encodedKeys holds every key, already encoded as a field of a binary COPY.
type encodedKeys struct {
	oid    uint32
	fields []byte
	starts []int
}

func encodeKeys(keys *storage.Keys, t sqlType) (*encodedKeys, error) {
	w := &encodedKeys{oid: t.oid, starts: make([]int, 1, keys.Len()+1)}
	types := pgtype.NewMap()
	var key []byte
	for node := range int32(keys.Len()) {
		var err error
		if key, err = encodeKey(key[:0], keys, node, t.base, types); err != nil {
			return nil, fmt.Errorf("the key %q is no %s: %w", keys.Text(node), t.name, err)
		}
		w.fields = appendBytes(w.fields, key)
		w.starts = append(w.starts, len(w.fields))
	}
	return w, nil
}

func encodeKey(to []byte, keys *storage.Keys, node int32, base string, types *pgtype.Map) ([]byte, error) {
	switch base {
	case "int2":
		return binary.BigEndian.AppendUint16(to, uint16(keys.Ints[node])), nil
	case "int4":
		return binary.BigEndian.AppendUint32(to, uint32(keys.Ints[node])), nil
	case "int8":
		return binary.BigEndian.AppendUint64(to, uint64(keys.Ints[node])), nil
	case "uuid":
		id, err := uuid.Parse(keys.Texts[node])
		return append(to, id[:]...), err
	case "numeric":
		var number pgtype.Numeric
		if err := number.Scan(keys.Text(node)); err != nil {
			return nil, err
		}
		return types.Encode(pgtype.NumericOID, pgtype.BinaryFormatCode, number, to)
	}
	return append(to, keys.Texts[node]...), nil
}

func (w *encodedKeys) appendKey(to []byte, node int32) []byte {
	return append(to, w.fields[w.starts[node]:w.starts[node+1]]...)
}

func (w *encodedKeys) appendPath(to []byte, path []int32) []byte {
	size := 0
	for _, node := range path {
		size += w.starts[node+1] - w.starts[node]
	}
	to = appendArrayHead(to, w.oid, len(path), size)
	for _, node := range path {
		to = w.appendKey(to, node)
	}
	return to
}

// keyCondition returns the SQL condition that the i-th column equals the i-th node's
// key, for each of the nodes.
func keyCondition(keys *storage.Keys, columns []field, nodes []int32) string {
	var conditions []string
	for i, node := range nodes {
		conditions = append(conditions, columns[i].name+" = "+keyLiteral(keys, node))
	}
	return strings.Join(conditions, " AND ")
}

func keyLiteral(keys *storage.Keys, node int32) string {
	if keys.Type.Kind == storage.IntKey {
		return keys.Text(node)
	}
	return literal(keys.Text(node))
}
