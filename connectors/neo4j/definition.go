package neo4j

import (
	"math"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// form is where a result's values are kept.
type form string

const (
	asProperties    form = "properties"    // on the user's nodes
	asRelationships form = "relationships" // between the user's nodes
	asRecord        form = "record"        // on the result's GraphdistResult node
	asRowNodes      form = "nodes"         // on a GraphdistRow node for each row
)

// markerProperty is the property that is true on each relationship graphdist creates.
const markerProperty = "graphdist"

// The suffixes that a result's name takes in its further node properties.
const (
	indexSuffix     = "_index"
	componentSuffix = "_component"
	hubsSuffix      = "_hubs"
	inSuffix        = "_in"
	onlySuffix      = "_only"
)

// definition says what a result adds to the database.
type definition struct {
	name string
	// job is recorded, but nothing here branches on it.
	job    string
	layout storage.Layout
	form   form
	nodes  nodeSet
	// columns are the names of the columns that readers get, and realColumns are those
	// among them that hold floats.
	columns, realColumns []string
	// properties are the properties set on each node or relationship, depending on the
	// form. In the packed and labels layouts, the one that is cheapest to read comes
	// first.
	properties []string
	// cutoff, if not nil, is the largest estimate of labels that readers may see.
	cutoff any
	// hasLists is set for a matrix between lists in the packed or labels layout.
	hasLists bool
	// shape is not stored in the database. A definition that was read from there has
	// none, unless a lookup has filled it in.
	shape storage.Shape
}

func checkResultName(name string) error {
	const longest = 1000 // far below the limits on a name and on an index key
	if name == "" || len(name) > longest {
		return fault.Input("a result's name in Neo4j has 1 to %d bytes; choose another --name", longest)
	}
	return checkName("result", name)
}

func define(result storage.Result) (*definition, error) {
	if err := checkResultName(result.Name); err != nil {
		return nil, err
	}
	if result.WriteColumn != "" {
		return nil, fault.Input("--write-column is for SQL tables; in Neo4j, --name is the property that %s sets", result.Job)
	}
	if !canHold(result.Shape) {
		return nil, fault.Input("Neo4j cannot hold the rows of a %s result; choose another --to", result.Job)
	}
	nodes, err := newNodeSet(result.NodeLabel, result.NodeKey, result.ViaLabel)
	if err != nil {
		return nil, err
	}
	name := result.Name
	d := &definition{name: name, job: result.Job, layout: result.Layout, form: asProperties, nodes: nodes, shape: result.Shape}
	if result.Layout == storage.LabelsLayout && result.Bounded && !math.IsInf(result.Cutoff, 1) {
		d.cutoff = result.Cutoff
	}
	d.columns = result.Names()
	var values []string
	for _, column := range result.Columns {
		if column.Type == storage.RealColumn {
			d.realColumns = append(d.realColumns, column.Name)
		}
		if isProperty(column) {
			values = append(values, column.Name)
		}
	}
	switch {
	case result.Layout == storage.PackedLayout:
		d.properties = []string{name + indexSuffix, name + componentSuffix, name}
	case result.Layout == storage.LabelsLayout && result.Directed:
		d.properties = []string{name, name + hubsSuffix, name + inSuffix, name + inSuffix + hubsSuffix}
	case result.Layout == storage.LabelsLayout:
		d.properties = []string{name, name + hubsSuffix}
	case result.Subject() == storage.AboutNode:
		d.properties = d.nodeProperties()
	case result.HasIDs():
		d.form, d.properties = asRowNodes, values
	case result.Subject() == storage.AboutGraph:
		d.form, d.properties = asRecord, values
	case result.Matrix:
		d.form, d.properties = asRelationships, append(values, "lower_bound")
	default:
		d.form, d.properties = asRelationships, values
	}
	d.hasLists = result.Lists != nil && d.form == asProperties
	if d.hasLists && d.layout == storage.LabelsLayout {
		d.properties = append(d.properties, name+onlySuffix)
	}
	if at := slices.IndexFunc(d.properties, d.isOwnProperty); at >= 0 {
		return nil, fault.Input("Neo4j cannot hold the column %q of a %s result; choose another --to", d.properties[at], result.Job)
	}
	return d, nil
}

// isOwnProperty reports whether graphdist keeps its own data under a name, on the
// node or the relationships that also hold the result's values.
func (d *definition) isOwnProperty(name string) bool {
	if d.form != asRecord {
		return d.form == asRelationships && name == markerProperty || d.form == asRowNodes && (name == "result" || name == membersName)
	}
	_, inDefinition := d.encode()[name]
	_, inState := resultState{}.encodeState()[name]
	return inDefinition || inState
}

// canHold reports whether Neo4j can store the rows of a shape. A user's node can hold
// one row or a row for each rank, and the result node one row. A pair of nodes can have
// one row, which may have a status, or else one relationship for each threshold. Rows with
// ids get nodes of their own.
func canHold(shape storage.Shape) bool {
	otherKeys, hasStatus := shape.KeyColumns()-shape.NodeColumns(), shape.Index(storage.StatusRole) >= 0
	if shape.Subject() == storage.AboutNode && shape.IsRanked() || shape.HasIDs() {
		otherKeys--
	}
	if shape.Subject() != storage.AboutPair {
		return otherKeys == 0 && !hasStatus
	}
	return otherKeys == 0 || otherKeys == 1 && shape.Threshold() >= 0 && !hasStatus
}

// isProperty reports whether a column is stored as a property. The nodes that a row is
// about are not, nor is a rank, which is a position in a list. Neither is a status,
// because only an answered pair gets a relationship.
func isProperty(column storage.Column) bool {
	return column.Role != storage.StatusRole && column.Role != storage.RankRole && (column.Type != storage.NodeColumn || !column.IsKey())
}

// hasValues returns the Cypher condition that node n has any of the result's
// properties.
func (d *definition) hasValues() string { return joinEach(d.properties, "n.%s IS NOT NULL", " OR ") }

// canUpdate reports whether the result can be written over an older one, so that what
// stays the same is not touched.
func (d *definition) canUpdate(old *definition) bool {
	if d.form == asRowNodes && old.form == asRowNodes {
		return slices.Index(old.properties, d.properties[0]) == 0
	}
	if d.form != asProperties || old.form != asProperties {
		return d.form == old.form
	}
	return d.nodes.selectsAs(old.nodes) && (d.layout == storage.RowsLayout) == (old.layout == storage.RowsLayout)
}

// including returns the definition with an older one's further properties at the end.
func (d *definition) including(old *definition) *definition {
	wider := *d
	wider.properties = slices.Concat(d.properties, without(old.properties, d.properties))
	return &wider
}

func without(names, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(unwanted, name) })
}

func (d *definition) encode() params {
	return d.nodes.encode(params{
		"name": d.name, "job": d.job, "layout": string(d.layout), "form": string(d.form), "cutoff": d.cutoff,
		"columns": d.storedColumns(), "real_columns": append([]string{}, d.realColumns...), "properties": d.properties,
	})
}
