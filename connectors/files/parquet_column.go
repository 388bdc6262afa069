package files

import (
	"errors"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/google/uuid"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/graphdist/graphdist/internal/storage"
)

// maxDecimalScale is the most digits that any Parquet writer gives a decimal.
const maxDecimalScale = 76

// parquetColumn reads one column, a batch of values at a time.
type parquetColumn struct {
	field storage.Field
	index int
	// convert turns a Parquet value into a storage value, and appends any text to the text
	// buffer. It is nil if the column's type is not supported.
	convert func(c *parquetColumn, value parquet.Value) storage.Value
	scale   int

	chunk parquet.ColumnChunkValueReader
	raw   []parquet.Value
	batch []storage.Value
	text  []byte
}

func describeParquetColumn(column *parquet.Column) *parquetColumn {
	c := &parquetColumn{field: storage.Field{Name: column.Name()}, index: column.Index()}
	if !column.Leaf() || column.Repeated() {
		return c
	}
	c.convert = physicalConverters[column.Type().Kind()]
	if kind := column.Type().Kind(); kind != parquet.ByteArray && kind != parquet.FixedLenByteArray {
		c.field.Type.Kind = storage.IntKey
	}
	if column.Type().LogicalType() == nil {
		return c
	}
	switch logical := column.Type().LogicalType().Value.(type) {
	case *format.UUIDType:
		c.field.Type.Kind, c.convert = storage.UUIDKey, (*parquetColumn).uuid
	case *format.DecimalType:
		c.field.Type.Kind, c.convert, c.scale = storage.IntKey, (*parquetColumn).decimal, int(logical.Scale)
		if c.scale < 0 || c.scale > maxDecimalScale {
			c.convert = nil
		}
	case *format.IntType:
		if !logical.IsSigned {
			c.convert = (*parquetColumn).unsigned
		}
	case *format.Float16Type:
		c.convert = nil
	}
	return c
}

var physicalConverters = map[parquet.Kind]func(*parquetColumn, parquet.Value) storage.Value{
	parquet.Int32:  func(_ *parquetColumn, v parquet.Value) storage.Value { return intValue(int64(v.Int32())) },
	parquet.Int64:  func(_ *parquetColumn, v parquet.Value) storage.Value { return intValue(v.Int64()) },
	parquet.Double: func(_ *parquetColumn, v parquet.Value) storage.Value { return realValue(v.Double()) },
	parquet.Float: func(_ *parquetColumn, v parquet.Value) storage.Value {
		return realValue(storage.Widen(v.Float()))
	},
	parquet.ByteArray:         (*parquetColumn).bytes,
	parquet.FixedLenByteArray: (*parquetColumn).bytes,
}

func intValue(value int64) storage.Value {
	return storage.Value{Kind: storage.IntValue, Int: value}
}

func realValue(value float64) storage.Value {
	return storage.Value{Kind: storage.RealValue, Real: value}
}

// copyText copies text out of a page, which may be reused before the batch is sent.
func (c *parquetColumn) copyText(text []byte) storage.Value {
	text = truncateCell(text) // otherwise a batch could hold many copies of one huge entry of a dictionary
	c.text = append(c.text, text...)
	return storage.Value{Kind: storage.TextValue, Text: c.text[len(c.text)-len(text):]}
}

func (c *parquetColumn) bytes(v parquet.Value) storage.Value { return c.copyText(v.ByteArray()) }

func (c *parquetColumn) uuid(v parquet.Value) storage.Value {
	return c.copyText([]byte(uuid.UUID(v.ByteArray()).String()))
}

func (c *parquetColumn) unsigned(v parquet.Value) storage.Value {
	switch {
	case v.Kind() == parquet.Int32:
		return intValue(int64(v.Uint32()))
	case v.Int64() >= 0:
		return intValue(v.Int64())
	}
	return c.copyText(strconv.AppendUint(nil, v.Uint64(), 10))
}

func (c *parquetColumn) decimal(v parquet.Value) storage.Value {
	unscaled := new(big.Int)
	switch v.Kind() {
	case parquet.Int32:
		unscaled.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		unscaled.SetInt64(v.Int64())
	default:
		twos := v.ByteArray()
		if unscaled.SetBytes(twos); len(twos) > 0 && twos[0] >= 0x80 {
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(twos))))
		}
	}
	value := new(big.Rat).SetFrac(unscaled, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(c.scale)), nil))
	switch {
	case value.IsInt() && value.Num().IsInt64():
		return intValue(value.Num().Int64())
	case value.IsInt():
		return c.copyText(value.Num().Append(nil, 10))
	}
	return c.copyText([]byte(strings.TrimRight(value.FloatString(c.scale), "0")))
}

func (c *parquetColumn) read(group parquet.RowGroup, rows int) error {
	if c.chunk == nil {
		c.chunk = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.index])
	}
	c.raw, c.batch, c.text = slices.Grow(c.raw[:0], rows), c.batch[:0], c.text[:0]
	for len(c.batch) < rows {
		n, err := c.chunk.ReadValues(c.raw[:rows-len(c.batch)])
		for _, value := range c.raw[:n] {
			var converted storage.Value
			if !value.IsNull() {
				converted = c.convert(c, value)
			}
			c.batch = append(c.batch, converted)
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if n == 0 {
			return io.ErrUnexpectedEOF
		}
	}
	return nil
}

func (c *parquetColumn) close() {
	if c.chunk != nil {
		_ = c.chunk.Close()
		c.chunk = nil
	}
}
