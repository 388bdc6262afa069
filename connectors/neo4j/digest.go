package neo4j

import (
	"encoding/binary"
	"math"
	"time"

	"github.com/cespare/xxhash/v2"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"
)

// digest hashes values. A typed slice, as graphdist sends it, has the same hash as the
// []any that the driver returns for it.
func digest(values ...any) uint64 {
	var buffer [128]byte
	return xxhash.Sum64(appendList(buffer[:0], values))
}

func appendList[T any](encoded []byte, list []T) []byte {
	encoded = appendWord(encoded, 'l', uint64(len(list)))
	for _, value := range list {
		encoded = appendValue(encoded, value)
	}
	return encoded
}

func appendValue(encoded []byte, value any) []byte {
	switch value := value.(type) {
	case nil:
		return append(encoded, 'n')
	case int64:
		return appendWord(encoded, 'i', uint64(value))
	case float64:
		return appendWord(encoded, 'f', math.Float64bits(value))
	case string:
		return append(appendWord(encoded, 's', uint64(len(value))), value...)
	case time.Time, dbtype.LocalDateTime:
		return appendValue(append(encoded, 't'), withTimeAsText(value))
	case []any:
		return appendList(encoded, value)
	case []int64:
		return appendList(encoded, value)
	case []string:
		return appendList(encoded, value)
	}
	return append(encoded, '?') // graphdist writes no other type, so this equals none of its values.
}

func appendWord(encoded []byte, kind byte, word uint64) []byte {
	return binary.LittleEndian.AppendUint64(append(encoded, kind), word)
}
