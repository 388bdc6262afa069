package conformance

import (
	"math"

	"github.com/graphdist/graphdist/internal/storage"
)

// IntKeys returns integer keys in descending order, such as 30, 20, 10. A store that
// confuses a key with its node's number, or relies on their order, fails on them.
func IntKeys(count int) *storage.Keys {
	keys := &storage.Keys{Type: storage.KeyType{Kind: storage.IntKey}, Ints: make([]int64, count)}
	for i := range keys.Ints {
		keys.Ints[i] = int64(10 * (count - i))
	}
	return keys
}

// HardKeys returns, by name, sets of six keys that a careless store would take for
// equal, alter, or execute as part of a query.
func HardKeys() map[string]*storage.Keys {
	texts := func(kind storage.KeyKind, keys ...string) *storage.Keys {
		return &storage.Keys{Type: storage.KeyType{Kind: kind}, Texts: keys}
	}
	return map[string]*storage.Keys{
		"extreme": {
			Type: storage.KeyType{Kind: storage.IntKey},
			Ints: []int64{math.MinInt64, math.MaxInt64, -1, 0, 1 << 53, 1<<53 + 1},
		},
		"syntax": texts(storage.TextKey,
			`O'Hare; --`, "two\nlines\r\t\x1b", `"q" \u0060 \`, "`tick` $1 ?", `{a,b} [1] <&>`, "東京 Київ 🚚"),
		"alike": texts(storage.TextKey, "7", "007", "7.0", "NULL", "null", " 7 "),
		"uuid": texts(storage.UUIDKey,
			"00000000-0000-0000-0000-000000000000", "ffffffff-ffff-ffff-ffff-ffffffffffff",
			"0b1e6f0c-3a52-4d0e-9c57-7d2f1a8e4b01", "80000000-0000-4000-8000-000000000000",
			"12345678-1234-4234-8234-123456789012", "c4a7d9e2-51bf-4c38-a6d0-93e8b7f20c5d"),
	}
}
