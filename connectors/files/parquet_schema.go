package files

import (
	"regexp"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// pandasIndex matches the columns in which pandas saves an index that has no name.
var pandasIndex = regexp.MustCompile(`^__index_level_\d+__$`)

// columnName identifies a column across parts. repeat counts the earlier columns of its
// part that have the same name.
type columnName struct {
	name   string
	repeat int
}

// tableColumn is a column of a table in parts.
type tableColumn struct {
	columnName
	field       storage.Field
	content     parquetContents
	maybeBinary bool
	// firstPart is the part that content comes from. conflict is set if another differs.
	firstPart string
	conflict  error
}

// named returns the stored columns of a part by name, and their names in order.
func (p *openPart) named() (map[columnName]*parquetColumn, []columnName) {
	columns, names, repeats := map[columnName]*parquetColumn{}, []columnName{}, map[string]int{}
	for _, column := range p.columns {
		name := columnName{column.field.Name, repeats[column.field.Name]}
		columns[name], names = column, append(names, name)
		repeats[name.name]++
	}
	return columns, names
}

// addToSchema adds a part's columns. They are matched by name, in any order.
func (t *parquetTable) addToSchema(part *openPart) error {
	positions := map[columnName]int{}
	for position, column := range t.schema {
		positions[column.columnName] = position
	}
	columns, names := part.named()
	for _, value := range part.partition {
		if name := (columnName{name: value.name}); columns[name] == nil {
			columns[name], names = &parquetColumn{field: storage.Field{Name: value.name, Untyped: true}, content: plainValues}, append(names, name)
		}
	}
	for _, name := range names {
		position, known := positions[name]
		if !known {
			position, t.schema = len(t.schema), append(t.schema, tableColumn{columnName: name, field: columns[name].field, content: onlyNulls})
		}
		if part.file.NumRows() > 0 {
			t.schema[position].merge(columns[name], part.origin)
		}
	}
	return nil
}

func (c *tableColumn) merge(other *parquetColumn, part string) {
	switch c.maybeBinary = c.maybeBinary || other.maybeBinary; {
	case other.content == onlyNulls:
	case c.content == onlyNulls:
		c.field, c.content, c.firstPart = other.field, other.content, part
	case c.content != other.content:
		c.conflict = fault.Input("column %s holds %s in %s, and %s in %s; write all parts with one schema", excerpt(c.name), c.content, c.firstPart, other.content, part)
	case c.field != other.field:
		c.field = storage.Field{Name: c.name}
	}
}

// fields returns the table's columns. It drops the index of pandas, unless a flag names it
// or the keys can be nowhere else.
func (t *parquetTable) fields() []storage.Field {
	kept := slices.DeleteFunc(slices.Clone(t.schema), func(c tableColumn) bool {
		return pandasIndex.MatchString(c.name) && !t.receiver.NamesColumns([]string{c.name})
	})
	if len(kept) > oneIf(t.request.Role != storage.NodeList) {
		t.schema = kept
	}
	fields := make([]storage.Field, len(t.schema))
	for i, column := range t.schema {
		fields[i] = column.field
	}
	return fields
}

// readersOf returns a part's reader of each wanted column. A column that it lacks is null,
// but it must have the keys.
func (t *parquetTable) readersOf(part *openPart, wanted []int) ([]parquetColumn, error) {
	stored, _ := part.named()
	readers := make([]parquetColumn, len(wanted))
	for i, position := range wanted {
		name, isKey := t.schema[position].columnName, i < t.keyCount()
		column, partition := stored[name], slices.IndexFunc(part.partition, func(v partitionValue) bool { return v.name == name.name })
		switch conflict := t.schema[position].conflict; {
		case conflict != nil && t.hasRole(i):
			return nil, conflict
		case column == nil && partition >= 0:
			readers[i] = constantColumn(attribute{text: []byte(part.partition[partition].value)}.value())
		case column == nil && isKey && part.file.NumRows() > 0:
			return nil, fault.Input("%s has no column %s, unlike other parts; keep only the parts of one table in the folder", part.origin, excerpt(name.name))
		case column == nil, column.content == onlyNulls, column.convert == nil && !t.hasRole(i):
			readers[i] = constantColumn(storage.Value{})
		case column.convert == nil:
			return nil, fault.Input("column %s of %s holds neither numbers nor text; choose another column", excerpt(name.name), part.origin)
		default:
			use := storage.UseOf(t.into, t.request.Role, i)
			if readers[i] = *column; column.asKey != nil && (use == storage.AsKey || use == storage.AsTime && column.content != timesOfDay) {
				readers[i].convert = column.asKey
			} else if isKey && column.maybeBinary && t.binaryKeys {
				readers[i].convert = (*parquetColumn).hex
			}
		}
	}
	return readers, nil
}
