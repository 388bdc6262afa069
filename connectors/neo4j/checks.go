package neo4j

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

var elementID = regexp.MustCompile(`^\d+:[^:]+:\d+$`)

// checkNodes refuses a result whose keys cannot match any node.
func (d *definition) checkNodes(ctx context.Context, tx *transaction, keys *storage.Keys) error {
	if d.form == asRecord || keys == nil || keys.Len() == 0 {
		return nil
	}
	if len(d.nodes.keys) == 0 && !slices.ContainsFunc(keys.Texts, elementID.MatchString) {
		return fault.Input("the graph's keys are not element ids, so Neo4j cannot find its nodes; " +
			"name the property that holds them with --node-key and the label with --nodes, or have a query return the nodes themselves")
	}
	found, err := selectOne[bool](ctx, tx,
		"MATCH "+d.nodes.pattern("n")+" WHERE "+d.nodes.keyOf("n")+" IS NOT NULL RETURN true LIMIT 1", nil)
	if err == nil && !found {
		return d.nodes.noMatchError()
	}
	return err
}

// checkOwnership refuses a result that would overwrite the user's data or another
// result. It returns the node of the result that is stored under the name, or nil.
func (d *definition) checkOwnership(ctx context.Context, tx *transaction) (*resultNode, error) {
	old, err := readResultNode(ctx, tx, d.name)
	if err != nil {
		return nil, err
	}
	owned := &definition{}
	if old != nil {
		owned = &old.definition
	}
	switch {
	case d.form == asProperties:
		err = d.checkProperties(ctx, tx, owned)
	case d.form == asRelationships && owned.form != asRelationships:
		err = d.checkType(ctx, tx)
	case d.form == asRelationships:
		err = d.checkAddedProperties(ctx, tx, owned, ":"+quote(d.name)+" relationships", "()-[r:"+quote(d.name)+"]->() WHERE r."+markerProperty+" IS NOT NULL AND")
	case d.form == asRowNodes && owned.form == asRowNodes:
		err = d.checkAddedProperties(ctx, tx, owned, ":"+rowLabel+" nodes", d.rowPattern()+" WHERE")
	case d.form == asRowNodes:
	case old != nil:
		err = d.checkRecord(old)
	}
	return old, err
}

// checkType refuses a result whose relationship type the user's own relationships
// have.
func (d *definition) checkType(ctx context.Context, tx *transaction) error {
	taken, err := selectOne[bool](ctx, tx, "MATCH ()-[r:"+quote(d.name)+"]->() WHERE r."+markerProperty+" IS NULL RETURN true LIMIT 1", nil)
	if taken {
		return fault.Input("there are :%s relationships that graphdist did not create; choose another --name", quote(d.name))
	}
	return err
}

// checkAddedProperties refuses a result that gains a property which the user has set on
// its relationships or nodes. match binds r to those, and leads up to a further condition.
func (d *definition) checkAddedProperties(ctx context.Context, tx *transaction, owned *definition, what, match string) error {
	for _, property := range without(d.properties, owned.properties) {
		holders := "MATCH " + match + " r." + quote(property) + " IS NOT NULL"
		if taken, err := selectOne[bool](ctx, tx, holders+" RETURN true LIMIT 1", nil); err != nil {
			return err
		} else if taken {
			return fault.Input("the %s have a property %s that graphdist did not create; choose another --name", what, quote(property))
		}
	}
	return nil
}

// checkRecord does the same for the result node.
func (d *definition) checkRecord(old *resultNode) error {
	for _, property := range d.properties {
		if old.stored[property] != nil && (old.form != asRecord || !slices.Contains(old.properties, property)) {
			return fault.Input("the :GraphdistResult node has a property %s that graphdist did not create; choose another --name", quote(property))
		}
	}
	return nil
}

// checkProperties refuses a result whose node properties belong to the user or to
// another result. owned is what is stored under the same name, which may be replaced.
func (d *definition) checkProperties(ctx context.Context, tx *transaction, owned *definition) error {
	var foreign []string
	for _, property := range d.properties {
		condition := "n." + quote(property) + " IS NOT NULL"
		if owned.form == asProperties && slices.Contains(owned.properties, property) {
			if owned.nodes.selectsAs(nodeSet{}) || owned.nodes.selectsAs(d.nodes) {
				continue
			}
			condition += " AND NOT " + owned.nodes.has("n")
		}
		foreign = append(foreign, condition)
	}
	if len(foreign) == 0 {
		return nil
	}
	names := params{"name": d.name, "properties": d.properties, "form": string(asProperties)}
	otherResult, err := selectOne[string](ctx, tx, "MATCH (r:GraphdistResult {form: $form}) "+
		"WHERE r.name <> $name AND any(p IN r.properties WHERE p IN $properties) RETURN r.name LIMIT 1", names)
	if err != nil {
		return err
	}
	if otherResult != "" {
		return fault.Input("the results %q and %q would share a property; choose another --name", d.name, otherResult)
	}
	property, err := selectOne[string](ctx, tx, "MATCH "+d.nodes.pattern("n")+" WHERE "+strings.Join(foreign, " OR ")+
		" RETURN [p IN $properties WHERE n[p] IS NOT NULL][0] LIMIT 1", names)
	if property != "" {
		return fault.Input("%s have a property %s that graphdist did not create; choose another --name", d.nodes, quote(property))
	}
	return err
}
