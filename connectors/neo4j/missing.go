package neo4j

import (
	"context"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// rowCounts says what becomes of a result's rows when Neo4j lacks some of its nodes.
type rowCounts struct {
	leftOut int64
	// These count only the rows that have a value.
	stored, lost int64
}

func (c *rowCounts) add(rows int64, isMatched, hasValue bool) {
	if !isMatched {
		c.leftOut += rows
	}
	switch {
	case hasValue && isMatched:
		c.stored += rows
	case hasValue:
		c.lost += rows
	}
}

// countMissingRows fills in the rows that name a node which Neo4j lacks. It fails if no
// value is left to store.
func (p *publishAttempt) countMissingRows(ctx context.Context) (err error) {
	var counts rowCounts
	has := p.matches.has
	switch {
	case p.form == asRowNodes:
		return nil // a row is stored whatever its members match
	case p.layout == storage.LabelsLayout:
		counts, err = p.countLabelPairs(ctx)
	case p.layout == storage.PackedLayout:
		err = p.spool.replay(ctx, func(entry spoolEntry) error {
			return eachConnected(entry.Matrix, p.result.Lists, func(source, target int32) error {
				if source != target || p.hasLists {
					counts.add(1, has(source) && has(target), true)
				}
				return nil
			})
		})
	case p.form == asRelationships:
		err = p.eachAnswer(ctx, func(vectors []storage.Vector, row int) error {
			counts.add(1, has(vectors[0].Nodes[row]) && has(vectors[1].Nodes[row]), true)
			return nil
		})
	case p.shape.IsRanked():
		err = p.spool.eachRow(ctx, func(vectors []storage.Vector, row int) error {
			counts.add(1, has(vectors[0].Nodes[row]), true)
			return nil
		})
	default:
		err = p.eachNode(ctx, func(node int32, values ...any) error {
			counts.add(1, has(node), slices.ContainsFunc(values, func(value any) bool { return value != nil }))
			return nil
		})
	}
	if err == nil && counts.stored == 0 && counts.lost > 0 {
		return fault.Input("every row of the result that has a value names a node that Neo4j lacks, so nothing can be stored: "+
			"%s of the graph's keys, such as %s, are the %s of none of the %s; check --nodes and --node-key, or create the nodes",
			humanize.Comma(p.matches.missing), p.missingKey(), p.nodes.keyName(), p.nodes)
	}
	p.receipt.MissingRows = counts.leftOut
	return err
}

func (p *publishAttempt) missingKey() string {
	least := int32(p.result.Keys.Len())
	for _, node := range p.matches.numbers {
		if !p.matches.has(node) {
			least = min(least, node)
		}
	}
	return literal(p.result.Keys.Value(least))
}

// countLabelPairs counts the pairs within each component, which it finds by joining the
// nodes that share a hub. Those are the result's rows only if it fills its components.
// Otherwise the number of its rows is unknown, and so is that of those left out.
func (p *publishAttempt) countLabelPairs(ctx context.Context) (counts rowCounts, err error) {
	parents := make([]int32, p.result.Keys.Len())
	for node := range parents {
		parents[node] = int32(node)
	}
	root := func(node int32) int32 {
		for ; parents[node] != node; node = parents[node] {
			parents[node] = parents[parents[node]]
		}
		return node
	}
	err = p.spool.replay(ctx, eachSharingHub(nil, func(a, b int32) error {
		parents[root(b)] = root(a)
		return nil
	}))
	listed, matched := make([]sideCounts, len(parents)), make([]sideCounts, len(parents))
	for node := range int32(len(parents)) {
		if listed[root(node)].add(p.result.Lists, node); p.matches.has(node) {
			matched[root(node)].add(p.result.Lists, node)
		}
	}
	for component, all := range listed {
		kept := matched[component].pairs(p.hasLists)
		counts.add(kept, true, true)
		counts.add(all.pairs(p.hasLists)-kept, false, true)
	}
	if !p.result.FillsComponents() {
		counts.leftOut = 0
	}
	return counts, err
}

// sideCounts counts the sources and the targets among some nodes.
type sideCounts struct{ sources, targets int64 }

func (c *sideCounts) add(lists *storage.Lists, node int32) {
	if lists.IsSource(node) {
		c.sources++
	}
	if lists.IsTarget(node) {
		c.targets++
	}
}

// pairs counts their rows. Only between lists does a node have a row to itself.
func (c *sideCounts) pairs(hasLists bool) int64 {
	if hasLists {
		return c.sources * c.targets
	}
	return c.sources * (c.targets - 1)
}
