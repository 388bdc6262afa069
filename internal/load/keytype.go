package load

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// typing works out the type of the keys from the columns they came from.
type typing struct {
	// merged fits every typed column so far, of which there were typedColumns.
	merged       storage.KeyType
	typedColumns int
	// typedText is set once a store has given a key as text, which makes even 7 text.
	typedText bool
	// foreign is set if some keys come from a column that lacks the merged type.
	foreign bool
}

func (t *typing) addColumn(field storage.Field) {
	if field.Untyped {
		t.foreign = true
		return
	}
	if t.typedColumns++; t.typedColumns == 1 {
		t.merged = field.Type
		return
	}
	t.foreign = t.foreign || t.merged != field.Type && field.Type.Postgres == ""
	t.merged = mergeTypes(t.merged, field.Type)
}

// wantsText reports whether the keys are text however they are spelled.
func (t *typing) wantsText(keys int) bool {
	declared := t.typedColumns > 0 && t.merged.Kind != storage.IntKey
	return t.typedText || declared && (t.merged.Postgres != "" || keys == 0)
}

// typeOf returns the type of keys whose kind, so far, is integer or text.
func (t *typing) typeOf(keys *storage.Keys) storage.KeyType {
	switch {
	case t.foreign:
		return widen(t.merged, keys)
	case t.merged.Kind == storage.UUIDKey && keys.Type.Kind == storage.TextKey:
		return t.merged
	}
	merged := t.merged
	merged.Kind = keys.Type.Kind
	return merged
}

// integerTypes lists Postgres's whole-number types, narrowest first, with the
// largest key that each holds.
var integerTypes = []struct {
	name    string
	largest int64
}{{"smallint", math.MaxInt16}, {"integer", math.MaxInt32}, {"bigint", math.MaxInt64}, {"numeric", math.MaxInt64}}

// integerWidth returns a type's place in integerTypes, or -1.
func integerWidth(t storage.KeyType) int {
	for width, integer := range integerTypes {
		if strings.HasPrefix(baseOf(t), integer.name) {
			return width
		}
	}
	return -1
}

func baseOf(t storage.KeyType) string { return cmp.Or(t.PostgresBase, t.Postgres) }

func builtIn(kind storage.KeyKind, name string) storage.KeyType {
	return storage.KeyType{Kind: kind, Postgres: name, PostgresBase: name}
}

// ignoresCase reports whether keys of a type are equal whatever their case.
func ignoresCase(t storage.KeyType) bool {
	return t.Postgres == "citext" || strings.HasSuffix(t.Postgres, ".citext")
}

// mergeTypes returns a type that holds the keys of two columns.
func mergeTypes(a, b storage.KeyType) storage.KeyType {
	switch {
	case a == b, a.Kind == b.Kind && b.Postgres == "":
		return a
	case integerWidth(a) >= 0 && integerWidth(b) >= 0:
		if integerWidth(b) > integerWidth(a) {
			a, b = b, a
		}
		return builtIn(a.Kind, integerTypes[integerWidth(a)].name)
	case a.Kind != b.Kind:
		return storage.KeyType{}
	case baseOf(a) == baseOf(b):
		return builtIn(a.Kind, baseOf(a))
	}
	return storage.KeyType{Kind: a.Kind}
}

// widen returns the type nearest to t that holds keys of which some came from
// elsewhere. A domain or a length limit might refuse them, so neither is kept.
func widen(t storage.KeyType, keys *storage.Keys) storage.KeyType {
	if keys.Type.Kind == storage.IntKey {
		width := integerWidth(t)
		if width < 0 {
			return storage.KeyType{Kind: storage.IntKey}
		}
		for _, key := range keys.Ints {
			for largest := integerTypes[width].largest; key > largest || key < -largest-1; largest = integerTypes[width].largest {
				width++
			}
		}
		return builtIn(storage.IntKey, integerTypes[width].name)
	}
	switch base, _, _ := strings.Cut(baseOf(t), "("); {
	case t.Kind == storage.UUIDKey && allMatch(keys.Texts, isUUID):
		return builtIn(storage.UUIDKey, base)
	case ignoresCase(t):
		return t
	case base == "text", base == "character varying", base == "numeric" && allMatch(keys.Texts, plainDecimal.MatchString):
		return builtIn(storage.TextKey, base)
	}
	return storage.KeyType{}
}

// plainDecimal has one spelling for each number, so keys that differ stay different.
var plainDecimal = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d*[1-9])?$`)

func allMatch(keys []string, matches func(string) bool) bool {
	return !slices.ContainsFunc(keys, func(key string) bool { return !matches(key) })
}
