package files

import (
	"io"
	"slices"
	"strings"

	"github.com/google/uuid"
	"github.com/parquet-go/parquet-go"

	"github.com/graphdist/graphdist/internal/storage"
)

const (
	// A row group stays in memory until it is full.
	valuesPerRowGroup = 4 << 20
	rowsPerWrite      = 1024
)

var parquetFormat = outputFormat{
	open:           newParquetEncoder,
	sizeRatio:      0.25,
	secondsPerCell: 35e-9,
	query: func(path string) string {
		return "duckdb -c " + shellWord(`FROM "`+strings.ReplaceAll(path, `"`, `""`)+`" LIMIT 10`)
	},
}

// orderedGroup keeps a result's columns in their order. A plain [parquet.Group] would
// sort them by name.
type orderedGroup struct {
	parquet.Group
	columns []storage.Column
}

func (g orderedGroup) Fields() []parquet.Field {
	index := func(field parquet.Field) int {
		return slices.IndexFunc(g.columns, func(column storage.Column) bool { return column.Name == field.Name() })
	}
	fields := g.Group.Fields()
	slices.SortFunc(fields, func(a, b parquet.Field) int { return index(a) - index(b) })
	return fields
}

// parquetKeys holds keys in ints if they are integers, and otherwise as Parquet values.
type parquetKeys struct {
	node   parquet.Node
	ints   []int64
	values []parquet.Value
}

func newParquetKeys(keys *storage.Keys) (*parquetKeys, error) {
	k := &parquetKeys{node: parquet.Encoded(parquet.Int(64), &parquet.DeltaBinaryPacked), ints: keys.Ints}
	switch keys.Type.Kind {
	case storage.IntKey:
	case storage.UUIDKey:
		k.node = parquet.Encoded(parquet.UUID(), &parquet.RLEDictionary)
		for _, text := range keys.Texts {
			id, err := uuid.Parse(text)
			if err != nil {
				return nil, err
			}
			k.values = append(k.values, parquet.FixedLenByteArrayValue(id[:]))
		}
	case storage.TextKey:
		k.node = parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
		for _, text := range keys.Texts {
			k.values = append(k.values, parquet.ByteArrayValue([]byte(text)))
		}
	}
	return k, nil
}

func (k *parquetKeys) value(position int32) parquet.Value {
	if k.values == nil {
		return parquet.Int64Value(k.ints[position])
	}
	return k.values[position]
}

type parquetEncoder struct {
	writer  *parquet.GenericWriter[any]
	columns []storage.Column
	// keys has, for each column, the keys that its numbers stand for.
	keys []*parquetKeys

	values  []parquet.Value
	inGroup int
}

func newParquetEncoder(to io.Writer, result storage.Result) (encoder, error) {
	e := &parquetEncoder{columns: result.Columns}
	group, converted := parquet.Group{}, map[*storage.Keys]*parquetKeys{}
	for _, column := range result.Columns {
		keys := result.KeysOf(column.Type)
		if converted[keys] == nil {
			var err error
			if converted[keys], err = newParquetKeys(keys); err != nil {
				return nil, err
			}
		}
		e.keys = append(e.keys, converted[keys])
		key := converted[keys].node
		group[column.Name] = map[storage.ColumnType]parquet.Node{
			storage.NodeColumn:      key,
			storage.IntColumn:       parquet.Optional(parquet.Encoded(parquet.Int(64), &parquet.DeltaBinaryPacked)),
			storage.RealColumn:      parquet.Optional(parquet.Leaf(parquet.DoubleType)),
			storage.TextColumn:      parquet.Optional(parquet.Encoded(parquet.String(), &parquet.RLEDictionary)),
			storage.TimeColumn:      parquet.Optional(parquet.Timestamp(parquet.Microsecond)),
			storage.LocalTimeColumn: parquet.Optional(parquet.TimestampAdjusted(parquet.Microsecond, false)),
			storage.PathColumn:      parquet.Optional(parquet.List(key)),
			storage.EdgesColumn:     parquet.Optional(parquet.List(key)),
		}[column.Type]
		if column.Type == storage.NodeColumn && !column.IsKey() {
			group[column.Name] = parquet.Optional(key)
		}
	}
	schema := parquet.NewSchema("graphdist", orderedGroup{group, result.Columns})
	e.writer = parquet.NewGenericWriter[any](to, schema, parquet.Compression(&parquet.Snappy))
	return e, nil
}

func (e *parquetEncoder) write(rows *storage.Rows) error {
	for first := 0; first < rows.Count; first += rowsPerWrite {
		for i, writer := range e.writer.ColumnWriters() {
			e.values = e.values[:0]
			for row := first; row < min(first+rowsPerWrite, rows.Count); row++ {
				e.add(i, &rows.Vectors[i], row)
			}
			if _, err := writer.WriteRowValues(e.values); err != nil {
				return err
			}
			e.inGroup += len(e.values)
		}
		if e.inGroup >= valuesPerRowGroup {
			e.inGroup = 0
			if err := e.writer.Flush(); err != nil {
				return err
			}
		}
	}
	return nil
}

// add appends a cell's values. A definition level counts the optional and
// repeated fields that are present, and a repetition level of 0 starts a row.
func (e *parquetEncoder) add(column int, vector *storage.Vector, row int) {
	var value parquet.Value
	defined := 1
	switch kind := e.columns[column].Type; {
	case kind == storage.NodeColumn && e.columns[column].IsKey():
		value, defined = e.keys[column].value(vector.Nodes[row]), 0
	case vector.IsNull(row):
		defined = 0
	case kind == storage.NodeColumn:
		value = e.keys[column].value(vector.Nodes[row])
	case kind == storage.IntColumn, kind.IsTime():
		value = parquet.Int64Value(vector.Ints[row])
	case kind == storage.RealColumn:
		value = parquet.DoubleValue(vector.Reals[row])
	case kind == storage.TextColumn:
		value = parquet.ByteArrayValue([]byte(vector.Texts[row]))
	case len(vector.Paths[row]) > 0:
		for i, node := range vector.Paths[row] {
			e.values = append(e.values, e.keys[column].value(node).Level(min(i, 1), 2, column))
		}
		return
	}
	e.values = append(e.values, value.Level(0, defined, column))
}

func (e *parquetEncoder) Close() error { return e.writer.Close() }
