package neo4j

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// sizesSuffix names the property that cuts a flat list into a node's several paths, since
// a property cannot be a list of lists.
const sizesSuffix = "_sizes"

// nodeProperty returns the property that holds a column of a result about nodes.
func (d *definition) nodeProperty(column storage.Column) string {
	if column.Name == d.shape.MainValue().Name {
		return d.name
	}
	return d.name + "_" + column.Name
}

// nodeProperties lists the properties of a result about nodes, in the order of its columns.
func (d *definition) nodeProperties() (properties []string) {
	for _, column := range d.shape.Columns[d.shape.KeyColumns():] {
		properties = append(properties, d.nodeProperty(column))
		if column.Type.IsList() && d.shape.Ranks > 1 {
			properties = append(properties, d.nodeProperty(column)+sizesSuffix)
		}
	}
	return properties
}

// isSparse reports whether the nodes without properties have no row. Otherwise they have a
// row of nulls.
func (d *definition) isSparse() bool { return d.shape.IsRanked() || d.shape.MainValue().IsRequired }

// nodeRows returns the clauses that turn the properties of node a into the result's rows.
func (d *definition) nodeRows() string {
	// Adding to an empty list makes a list of a single value, so that the query suits any
	// number of ranks.
	asList := func(property string) string { return "([] + " + property + ")" }
	var cypher string
	if d.shape.IsRanked() {
		cypher = " UNWIND range(0, size(" + asList("a."+quote(d.name)) + ") - 1) AS i"
	}
	items := []string{d.nodes.keyOf("a") + " AS " + quote(d.columns[0])}
	for _, column := range d.shape.Columns[1:] {
		property := d.nodeProperty(column)
		value := "a." + quote(property)
		switch {
		case !d.shape.IsRanked():
		case column.Role == storage.RankRole:
			value = "i + 1"
		case !column.Type.IsList():
			value = asList(value) + "[i]"
		case slices.Contains(d.properties, property+sizesSuffix):
			value = fmt.Sprintf("coalesce(%s[reduce(start = 0, nodes IN %s[..i] | start + nodes)..][..%[2]s[i]], %[1]s)", value, "a."+quote(property+sizesSuffix))
		}
		items = append(items, value+" AS "+quote(column.Name))
	}
	return cypher + " RETURN " + strings.Join(items, ", ")
}

// eachRankedNode replays a result in which a node has several rows, as a list for each property.
func (s *stage) eachRankedNode(ctx context.Context, each func(node int32, values ...any) error) error {
	var node int32
	var lists []any
	flush := func() error {
		if lists == nil {
			return nil
		}
		return each(node, lists...)
	}
	err := s.spool.eachRow(ctx, func(vectors []storage.Vector, row int) error {
		if next := vectors[0].Nodes[row]; lists == nil || next != node {
			if err := flush(); err != nil {
				return err
			}
			node, lists = next, make([]any, len(s.properties))
		}
		at := 0
		for i := s.shape.KeyColumns(); i < len(vectors); i++ {
			kind := s.shape.Columns[i].Type
			lists[at] = extend(lists[at], s.value(kind, &vectors[i], row))
			if at++; kind.IsList() {
				lists[at] = extend(lists[at], int64(len(vectors[i].Paths[row])))
				at++
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return flush()
}

// extend adds a value, or the keys of a path, to a list of that type, which may be nil.
func extend(list, value any) any {
	switch value := value.(type) {
	case int64:
		return appendTo(list, value)
	case float64:
		return appendTo(list, value)
	case string:
		return appendTo(list, value)
	case []int64:
		return appendTo(list, value...)
	case []string:
		return appendTo(list, value...)
	}
	panic(fmt.Sprintf("neo4j: a row with a rank holds a %T", value))
}

func appendTo[T any](list any, values ...T) []T {
	typed, _ := list.([]T)
	return append(typed, values...)
}
