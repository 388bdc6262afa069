package postgres

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/graphdist/graphdist/internal/storage"
)

// decoder reads a cell that is not null.
type decoder func(cell []byte, into *storage.Value)

// decoderFor also returns the format in which to ask for the column. A column of any
// type can be read, at worst as the text that the server prints. A key keeps that text
// where a value, such as a time or a boolean, becomes a number.
func decoderFor(t sqlType, use storage.Use) (decoder, int16) {
	switch {
	case t.isInteger():
		return decodeInteger, pgtype.BinaryFormatCode
	case t.isFloat():
		return decodeFloat, pgtype.BinaryFormatCode
	case t.base == "numeric":
		return decodeNumeric, pgtype.TextFormatCode
	case t.base == "bpchar":
		return decodePadded, pgtype.TextFormatCode
	case use == storage.AsKey:
	case use == storage.AsTime && timeLayouts[t.base] != "":
		return timeDecoder(timeLayouts[t.base]), pgtype.BinaryFormatCode
	case t.isDuration():
		return decodeSeconds, pgtype.BinaryFormatCode
	case t.base == "bool":
		return decodeBoolean, pgtype.BinaryFormatCode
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
	if sign, infinite := bytes.CutSuffix(cell, []byte("Infinity")); infinite {
		*into = storage.Value{Kind: storage.RealValue, Real: math.Inf(-len(sign))}
		return
	}
	decodeText(cell, into)
}

// decodeSeconds reads a time, which is microseconds, or an interval, which also has days
// and months. It counts them as extract(epoch FROM ...) does.
func decodeSeconds(cell []byte, into *storage.Value) {
	const secondsPerDay, daysPerMonth, daysPerYear = 86400, 30, 365.25
	microseconds := int64(binary.BigEndian.Uint64(cell))
	var days, months int32
	if len(cell) > 8 {
		days, months = int32(binary.BigEndian.Uint32(cell[8:])), int32(binary.BigEndian.Uint32(cell[12:]))
	}
	into.Kind = storage.RealValue
	if months == math.MaxInt32 && microseconds == math.MaxInt64 || months == math.MinInt32 && microseconds == math.MinInt64 {
		into.Real = math.Inf(int(months)) // Postgres 17 has infinite intervals.
		return
	}
	allDays := float64(months/12)*daysPerYear + float64(months%12)*daysPerMonth + float64(days)
	into.Real = (allDays*secondsPerDay*1e6 + float64(microseconds)) / 1e6
}

var timeLayouts = map[string]string{"date": time.DateOnly, "timestamp": storage.LocalTimeLayout, "timestamptz": time.RFC3339Nano}

// timeDecoder reads a date, which is days since the start of 2000, or a timestamp, which is
// microseconds. The text that the server prints would depend on the role's DateStyle.
func timeDecoder(layout string) decoder {
	const startOf2000, secondsPerDay = 946_684_800, 86_400
	var text []byte
	return func(cell []byte, into *storage.Value) {
		decodeInteger(cell, into)
		count, largest := into.Int, int64(math.MaxInt64)
		moment := time.Unix(startOf2000+count/1e6, count%1e6*1e3)
		if len(cell) == 4 {
			largest, moment = math.MaxInt32, time.Unix(startOf2000+count*secondsPerDay, 0)
		}
		if count == largest || count == -largest-1 {
			*into = storage.Value{Kind: storage.RealValue, Real: math.Inf(cmp.Compare(count, 0))}
			return
		}
		text = moment.UTC().AppendFormat(text[:0], layout)
		decodeText(text, into)
	}
}

func decodeBoolean(cell []byte, into *storage.Value) {
	into.Kind, into.Int = storage.IntValue, int64(cell[0])
}

// decodePadded drops the padding of char(n), which Postgres ignores too.
func decodePadded(cell []byte, into *storage.Value) { decodeText(bytes.TrimRight(cell, " "), into) }

// decodeText reads an empty string as null, as every other source does. As a key it
// would join all the rows whose value is missing.
func decodeText(cell []byte, into *storage.Value) {
	if len(cell) == 0 {
		*into = storage.Value{}
		return
	}
	*into = storage.Value{Kind: storage.TextValue, Text: cell}
}
