package postgres

import (
	"bytes"
	"encoding/binary"
	"math"
	"strconv"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/storage"
)

// decoder reads a cell that is not null.
type decoder func(cell []byte, into *storage.Value)

// decoderFor also returns the format in which to ask for the column.
func decoderFor(t sqlType) (decoder, int16) {
	switch {
	case t.isInteger():
		return decodeInteger, pgtype.BinaryFormatCode
	case t.isFloat():
		return decodeFloat, pgtype.BinaryFormatCode
	case t.base == "numeric":
		return decodeNumeric, pgtype.TextFormatCode
	case t.base == "bpchar":
		return decodePadded, pgtype.TextFormatCode
	}
	return decodeText, pgtype.TextFormatCode
}

func decodeInteger(cell []byte, into *storage.Value) {
	into.Kind = storage.IntValue
	switch len(cell) {
	case 2:
		into.Int = int64(int16(binary.BigEndian.Uint16(cell)))
	case 4:
		into.Int = int64(int32(binary.BigEndian.Uint32(cell)))
	default:
		into.Int = int64(binary.BigEndian.Uint64(cell))
	}
}

func decodeFloat(cell []byte, into *storage.Value) {
	into.Kind = storage.RealValue
	if len(cell) == 4 {
		into.Real = storage.Widen(math.Float32frombits(binary.BigEndian.Uint32(cell)))
	} else {
		into.Real = math.Float64frombits(binary.BigEndian.Uint64(cell))
	}
}

// decodeNumeric gives equal numbers, such as 1.5 and 1.50, the same value.
func decodeNumeric(cell []byte, into *storage.Value) {
	if whole, fraction, found := bytes.Cut(cell, []byte(".")); found {
		if fraction = bytes.TrimRight(fraction, "0"); len(fraction) > 0 {
			decodeText(cell[:len(whole)+1+len(fraction)], into)
			return
		}
		cell = whole
	}
	if number, err := strconv.ParseInt(string(cell), 10, 64); err == nil {
		*into = storage.Value{Kind: storage.IntValue, Int: number}
		return
	}
	decodeText(cell, into)
}

// decodePadded drops the padding of char(n), which Postgres ignores too.
func decodePadded(cell []byte, into *storage.Value) { decodeText(bytes.TrimRight(cell, " "), into) }

func decodeText(cell []byte, into *storage.Value) {
	*into = storage.Value{Kind: storage.TextValue, Text: cell}
}
