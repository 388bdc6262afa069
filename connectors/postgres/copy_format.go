package postgres

import (
	"encoding/binary"
	"math"

	"github.com/jackc/pgx/v5/pgtype"
)

// The functions here append the parts of a binary COPY. Each value is a field:
// its length, then its bytes, most significant first.

const (
	copyHeader  = "PGCOPY\n\xff\r\n\x00" + "\x00\x00\x00\x00" + "\x00\x00\x00\x00"
	copyTrailer = "\xff\xff"
)

var wire = binary.BigEndian

func appendRowHead(to []byte, fields int) []byte { return wire.AppendUint16(to, uint16(fields)) }

func appendNull(to []byte) []byte { return wire.AppendUint32(to, math.MaxUint32) }

func appendBoolean(to []byte, value bool) []byte {
	if value {
		return append(to, 0, 0, 0, 1, 1)
	}
	return append(to, 0, 0, 0, 1, 0)
}

func appendSmallint(to []byte, value int16) []byte {
	return append(to, 0, 0, 0, 2, byte(value>>8), byte(value))
}

func appendInteger(to []byte, value int32) []byte {
	return wire.AppendUint64(to, 4<<32|uint64(uint32(value)))
}

func appendBigint(to []byte, value int64) []byte {
	return wire.AppendUint64(wire.AppendUint32(to, 8), uint64(value))
}

func appendDouble(to []byte, value float64) []byte {
	return appendBigint(to, int64(math.Float64bits(value)))
}

// appendTimestamp takes microseconds since 1970. Postgres counts them from 2000.
func appendTimestamp(to []byte, microseconds int64) []byte {
	const year2000 = 946_684_800e6
	return appendBigint(to, microseconds-year2000)
}

func appendBytes[T string | []byte](to []byte, value T) []byte {
	return append(wire.AppendUint32(to, uint32(len(value))), value...)
}

// appendArrayHead starts an array whose count elements, as fields, take size bytes.
func appendArrayHead(to []byte, element uint32, count, size int) []byte {
	const headBytes, dimensions, hasNulls, firstIndex = 20, 1, 0, 1
	for _, word := range [...]uint32{uint32(headBytes + size), dimensions, hasNulls, element, uint32(count), firstIndex} {
		to = wire.AppendUint32(to, word)
	}
	return to
}

// appendSmallints appends an array of the values plus an offset, or null if there are none.
func appendSmallints(to []byte, values []int32, offset int32) []byte {
	if len(values) == 0 {
		return appendNull(to)
	}
	to = appendArrayHead(to, pgtype.Int2OID, len(values), 6*len(values))
	for _, value := range values {
		to = appendSmallint(to, int16(value+offset))
	}
	return to
}

// appendIntegers is [appendSmallints] for an array of integers.
func appendIntegers(to []byte, values []int32, offset int32) []byte {
	if len(values) == 0 {
		return appendNull(to)
	}
	to = appendArrayHead(to, pgtype.Int4OID, len(values), 8*len(values))
	for _, value := range values {
		to = appendInteger(to, value+offset)
	}
	return to
}

func appendDoubles(to []byte, values []float64) []byte {
	to = appendArrayHead(to, pgtype.Float8OID, len(values), 12*len(values))
	for _, value := range values {
		to = appendDouble(to, value)
	}
	return to
}
