package neo4j

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// where describes where the result is, for the run's summary.
func (d *definition) where() string {
	name := escapeControls(d.name)
	switch d.form {
	case asProperties:
		return "the property " + name + " of " + d.nodes.String()
	case asRelationships:
		return "relationships of type " + name
	case asRowNodes:
		return ":" + rowLabel + " nodes of the result " + name
	default:
		return "the :GraphdistResult node named " + name
	}
}

// distance is the expression for the distance from node a to node b in an array
// layout. It is null if there is no path. cutoff is the expression for the result's cutoff.
func (d *definition) distance(cutoff string) string {
	property := func(suffix string) string { return quote(d.name + suffix) }
	if d.layout == storage.PackedLayout {
		return fmt.Sprintf("CASE a.%[1]s WHEN b.%[1]s THEN nullIf(a.%s[b.%s], %d) END",
			property(componentSuffix), property(""), property(indexSuffix), noDistance)
	}
	in := ""
	if slices.Contains(d.properties, d.name+inSuffix) {
		in = inSuffix
	}
	hubsOut, hubsIn := "a."+property(hubsSuffix), "b."+property(in+hubsSuffix)
	sums := fmt.Sprintf("[i IN range(0, size(%[1]s) - 1) WHERE %[1]s[i] IN %[2]s | "+
		"a.%[3]s[i] + b.%[4]s[[j IN range(0, size(%[2]s) - 1) WHERE %[2]s[j] = %[1]s[i]][0]]]",
		hubsOut, hubsIn, property(""), property(in))
	isWorse := "d >= least"
	if d.cutoff != nil {
		isWorse += " OR d > " + cutoff
	}
	least := "reduce(least = null, d IN " + sums + " | CASE WHEN " + isWorse + " THEN least ELSE d END)"
	if d.hasLists {
		return d.limitToLists(least)
	}
	return least
}

// example returns Cypher that reads the result. Where the query needs a pair of nodes,
// it uses the given keys. Otherwise it returns the first rows.
func (d *definition) example(source, target any) string {
	columns := d.columns
	if d.form != asProperties {
		columns = slices.Concat(columns[:d.shape.NodeColumns()], d.properties)
	}
	return guard(d.name, d.unguardedExample(source, target), columns)
}

func (d *definition) unguardedExample(source, target any) string {
	a, b := d.nodes.pattern("a"), d.nodes.pattern("b")
	if d.nodes.selectsAs(nodeSet{}) { // graphdist's own nodes hold no values, so they need not be excluded.
		a, b = "(a)", "(b)"
	}
	main := quote(d.shape.MainValue().Name)
	switch d.shape.Subject() {
	case storage.AboutGraph:
		return "MATCH (r:GraphdistResult {name: " + literal(d.name) + "}) RETURN " + joinEach(d.properties, "r.%s AS %[1]s", ", ")
	case storage.AboutNode:
		order := main + ", " + quote(d.columns[0])
		if d.shape.IsRanked() {
			order = joinEach(d.columns[:d.shape.KeyColumns()], "%s", ", ")
		}
		return "MATCH " + a + " WHERE a." + quote(d.name) + " IS NOT NULL" + d.nodeRows() + " ORDER BY " + order + " LIMIT 10"
	case storage.AboutPair:
	}
	ends := d.nodes.keyOf("a") + " AS " + quote(d.columns[0]) + ", " + d.nodes.keyOf("b") + " AS " + quote(d.columns[1])
	pair := " WHERE " + d.nodes.keyIs("a", source) + " AND " + d.nodes.keyIs("b", target)
	related := "MATCH " + a + "-[r:" + quote(d.name) + "]->" + b
	switch {
	case d.form == asProperties:
		if d.cutoff != nil { // It depends on the method, which the next run may choose anew.
			b += ", (r:GraphdistResult {name: " + literal(d.name) + "})"
		}
		return "MATCH " + a + ", " + b + pair + " RETURN " + ends + ", " + d.distance("r.cutoff") + " AS " + main
	case d.shape.Threshold() >= 0:
		return related + pair + " RETURN " + ends + ", " + joinEach(d.properties, "r.%s AS %[1]s", ", ") + " ORDER BY " + main
	}
	return related + " RETURN " + ends + ", " + joinEach(d.properties, "r.%s AS %[1]s", ", ") + " LIMIT 10"
}

// examplePair returns the keys of two nodes, with a path between them if one is
// quickly found, or placeholders if the result is empty.
func (p *publishAttempt) examplePair(ctx context.Context) (source, target any, err error) {
	source, target = "source", "target"
	found := errors.New("found")
	try := func(a, b int32) error {
		if a == b && !p.hasLists || !p.matches.has(a) || !p.matches.has(b) {
			return nil
		}
		if source, target = p.matches.stored[a], p.matches.stored[b]; a == b {
			return nil // Look for a better example.
		}
		return found
	}
	switch {
	case p.layout == storage.PackedLayout:
		err = p.spool.replay(ctx, func(entry spoolEntry) error { return eachConnected(entry.Matrix, p.result.Lists, try) })
	case p.layout == storage.LabelsLayout:
		for _, node := range p.matches.numbers {
			if p.hasLists && onlySide(p.result.Lists, node) == nil {
				_ = try(node, node) // It takes this pair only until it finds a better one.
			}
		}
		err = p.spool.replay(ctx, eachSharingHub(p.result.Lists, try))
	case p.shape.Threshold() >= 0:
		err = p.eachAnswer(ctx, func(vectors []storage.Vector, row int) error {
			return try(vectors[0].Nodes[row], vectors[1].Nodes[row])
		})
	}
	if errors.Is(err, found) {
		err = nil
	}
	return source, target, err
}

func eachConnected(matrix *storage.Matrix, lists *storage.Lists, each func(source, target int32) error) error {
	for i := range matrix.Sources {
		target := matrix.FirstTarget
		for cell := range slices.Chunk(matrix.Row(i), matrix.Width) {
			if slices.Min(cell) != 0xFF {
				if err := each(lists.Pair(matrix.FirstSource+int32(i), target)); err != nil {
					return err
				}
			}
			target++
		}
	}
	return nil
}

// eachSharingHub returns a visitor of label batches. It calls each for pairs in which
// the source reaches a hub that reaches the target. lists may be nil.
func eachSharingHub(lists *storage.Lists, each func(source, target int32) error) func(spoolEntry) error {
	reaching, reached := make(map[int32]int32), make(map[int32]int32)
	return func(entry spoolEntry) error {
		out, in := entry.Labels.Out, entry.Labels.In
		for i := range entry.Labels.Nodes {
			node := entry.Labels.FirstNode + int32(i)
			inHubs, outHubs := in.Hubs[in.Starts[i]:in.Starts[i+1]], out.Hubs[out.Starts[i]:out.Starts[i+1]]
			if !lists.IsTarget(node) {
				inHubs = nil
			}
			if !lists.IsSource(node) {
				outHubs = nil
			}
			var err error
			for _, hub := range inHubs {
				if source, ok := reaching[hub]; ok && err == nil {
					err = each(source, node)
				}
				reached[hub] = node
			}
			for _, hub := range outHubs {
				if target, ok := reached[hub]; ok && err == nil {
					err = each(node, target)
				}
				reaching[hub] = node
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
}
