package storage

import "strconv"

// KeyKind is the portable type of node keys.
type KeyKind uint8

// The kinds of key.
const (
	TextKey KeyKind = iota
	IntKey
	UUIDKey
)

// KeyType lets a result's key columns have the type that the source's had.
type KeyType struct {
	Kind KeyKind
	// Postgres is the source column's SQL type, such as "integer", or empty if
	// the keys come from elsewhere or no longer fit it. PostgresBase is the
	// built-in type to use where a destination lacks that domain or extension.
	Postgres, PostgresBase string
}

// Keys maps node numbers to the user's keys.
type Keys struct {
	Type KeyType
	// Ints holds keys of kind IntKey, and Texts all others.
	Ints  []int64
	Texts []string
}

// Len returns the number of nodes.
func (k *Keys) Len() int { return len(k.Ints) + len(k.Texts) }

// Value returns a node's key as an int64 or a string.
func (k *Keys) Value(node int32) any {
	if k.Type.Kind == IntKey {
		return k.Ints[node]
	}
	return k.Texts[node]
}

// Text returns a node's key as it is written.
func (k *Keys) Text(node int32) string {
	if k.Type.Kind == IntKey {
		return strconv.FormatInt(k.Ints[node], 10)
	}
	return k.Texts[node]
}

// Select returns the keys of the given nodes, in that order.
func (k *Keys) Select(nodes []int32) *Keys {
	return &Keys{Type: k.Type, Ints: pick(k.Ints, nodes), Texts: pick(k.Texts, nodes)}
}

func pick[T any](all []T, nodes []int32) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(nodes))
	for i, node := range nodes {
		picked[i] = all[node]
	}
	return picked
}
