package neo4j

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// Times are from bench/neo4j, and sizes from the record store's format.
var (
	relationshipOffer = storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: 80, SecondsPerItem: 50e-6}
	propertyOffer     = storage.LayoutCost{Layout: storage.RowsLayout, BytesPerItem: 41, SecondsPerItem: 5e-6}
	packedOffer       = storage.LayoutCost{
		Layout: storage.PackedLayout, BytesPerItem: 1.07, SecondsPerItem: 25e-9, BytesPerNode: 105, SecondsPerNode: 25e-6,
	}
	labelsOffer = storage.LayoutCost{
		Layout: storage.LabelsLayout, BytesPerItem: 4, SecondsPerItem: 400e-9, BytesPerNode: 82, SecondsPerNode: 25e-6,
	}
)

func offersFor(result storage.Result) []storage.LayoutCost {
	switch {
	case result.Matrix && result.Bounded:
		// Cypher finds near pairs best as relationships.
		near := relationshipOffer
		near.Default = true
		return []storage.LayoutCost{near, packedOffer, labelsOffer}
	case result.Matrix:
		return []storage.LayoutCost{packedOffer, labelsOffer}
	case result.Subject() != storage.AboutPair:
		return []storage.LayoutCost{propertyOffer}
	}
	return []storage.LayoutCost{relationshipOffer}
}

func (s *store) Layouts(ctx context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	offers := offersFor(result)
	err := s.view(ctx, func(tx *transaction) error {
		for _, offer := range offers {
			result.Layout = offer.Layout
			d, err := define(result)
			if err != nil {
				return err
			}
			if err := d.checkNodes(ctx, tx, result.Keys); err != nil {
				return err
			}
			// The name is not held here, so a first run of it may commit between
			// our two reads. Its definition is in place by the second look.
			if _, err = d.checkOwnership(ctx, tx); errors.Is(err, fault.ErrInput) {
				_, err = d.checkOwnership(ctx, tx)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return offers, nil
}

var elementID = regexp.MustCompile(`^\d+:[^:]+:\d+$`)

// checkNodes refuses a result whose keys cannot match any node.
func (d *definition) checkNodes(ctx context.Context, tx *transaction, keys *storage.Keys) error {
	if d.form == asRecord || keys == nil || keys.Len() == 0 {
		return nil
	}
	if d.nodes.Key == "" && !slices.ContainsFunc(keys.Texts, elementID.MatchString) {
		return fault.Input("the graph's keys are not element ids, so Neo4j cannot find its nodes; " +
			"name the property that holds them with --node-key, and the label with --nodes")
	}
	found, err := single[bool](ctx, tx,
		"MATCH "+d.nodes.pattern("n")+" WHERE "+d.nodes.keyOf("n")+" IS NOT NULL RETURN true LIMIT 1", nil)
	if err == nil && !found {
		return d.nodes.noMatchError()
	}
	return err
}

// checkOwnership refuses a result that would replace what is not its own, and
// returns what is published under its name, if anything.
func (d *definition) checkOwnership(ctx context.Context, tx *transaction) (*published, error) {
	old, err := readPublished(ctx, tx, d.name)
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
	}
	return old, err
}

func (d *definition) checkType(ctx context.Context, tx *transaction) error {
	taken, err := single[bool](ctx, tx, "MATCH ()-[r:"+quote(d.name)+"]->() WHERE r."+ownMark+" IS NULL RETURN true LIMIT 1", nil)
	if taken {
		return fault.Input("there are :%s relationships that graphdist did not create; choose another --name", quote(d.name))
	}
	return err
}

func (d *definition) checkProperties(ctx context.Context, tx *transaction, owned *definition) error {
	var foreign []string
	for _, property := range d.properties {
		condition := "n." + quote(property) + " IS NOT NULL"
		if owned.form == asProperties && slices.Contains(owned.properties, property) {
			if owned.nodes.Label == "" || owned.nodes.Label == d.nodes.Label {
				continue
			}
			condition += " AND NOT n:" + quote(owned.nodes.Label)
		}
		foreign = append(foreign, condition)
	}
	if len(foreign) == 0 {
		return nil
	}
	names := params{"name": d.name, "properties": d.properties, "form": string(asProperties)}
	rival, err := single[string](ctx, tx, "MATCH (r:GraphdistResult {form: $form}) "+
		"WHERE r.name <> $name AND any(p IN r.properties WHERE p IN $properties) RETURN r.name LIMIT 1", names)
	if err != nil {
		return err
	}
	if rival != "" {
		return fault.Input("the results %q and %q would share a property; choose another --name", d.name, rival)
	}
	property, err := single[string](ctx, tx, "MATCH "+d.nodes.pattern("n")+" WHERE "+strings.Join(foreign, " OR ")+
		" RETURN [p IN $properties WHERE n[p] IS NOT NULL][0] LIMIT 1", names)
	if property != "" {
		return fault.Input("%s have a property %s that graphdist did not create; choose another --name", d.nodes, quote(property))
	}
	return err
}
