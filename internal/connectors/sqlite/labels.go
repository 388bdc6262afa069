package sqlite

import (
	"context"
	"fmt"

	"github.com/graphdist/graphdist/internal/connectors"
)

// labelsLayout keeps a row for each entry of a label, ordered by node and hub.
type labelsLayout struct {
	draft
	out, in labelTable
}

// labelTable is one direction of the labels.
type labelTable struct {
	name string
	// nearest holds each hub's nearest node so far, until a sample is found.
	nearest map[int32]labelEntry
}

type labelEntry struct {
	node     int32
	distance float64
}

func newLabelsLayout(d draft) *labelsLayout {
	out := labelTable{d.tables.name(outTable), map[int32]labelEntry{}}
	if !d.result.Directed {
		return &labelsLayout{draft: d, out: out, in: out}
	}
	return &labelsLayout{draft: d, out: out, in: labelTable{d.tables.name(inTable), map[int32]labelEntry{}}}
}

func (l *labelsLayout) distanceType() string {
	if hasRealDistances(l.result) {
		return "REAL"
	}
	return "INTEGER"
}

func (l *labelsLayout) schema() string {
	const labels = ";\nCREATE TABLE %s (node INTEGER, hub INTEGER, distance %s, PRIMARY KEY (node, hub)) WITHOUT ROWID"
	script := fmt.Sprintf("CREATE TABLE %s (id INTEGER PRIMARY KEY, key %s)", l.tables.name(nodesTable), l.sqlType(connectors.NodeColumn))
	script += fmt.Sprintf(labels, l.out.name, l.distanceType())
	if l.result.Directed {
		script += fmt.Sprintf(labels, l.in.name, l.distanceType())
	}
	return script
}

func (l *labelsLayout) indexes() string { return l.keyIndex() }

func (l *labelsLayout) selection() string {
	condition := "distance IS NOT NULL"
	if l.result.Bounded {
		condition = fmt.Sprintf("distance <= (SELECT cutoff FROM graphdist_results WHERE id = %d)", l.tables)
	}
	return fmt.Sprintf(`SELECT * FROM (
  SELECT s.key AS source, t.key AS target, CAST((
    SELECT min(o.distance + i.distance)
    FROM %[1]s o CROSS JOIN %[2]s i
    WHERE o.node = s.id AND i.node = t.id AND i.hub = o.hub) AS %[3]s) AS distance
  FROM %[4]s s JOIN %[4]s t ON s.id <> t.id)
WHERE %[5]s`, l.out.name, l.in.name, l.distanceType(), l.tables.name(nodesTable), condition)
}

func (l *labelsLayout) write(ctx context.Context, batch connectors.Batch) error {
	labels, ok := batch.(*connectors.Labels)
	if !ok {
		return l.wrongBatch(batch)
	}
	nodes := l.tables.name(nodesTable)
	for i := range labels.Nodes {
		node := labels.FirstNode + int32(i)
		if l.sample == nil {
			l.seekSample(node, labels, i)
		}
		err := l.loader.add(ctx, nodes, int64(node), l.result.Keys.Value(node))
		if err == nil {
			err = l.writeLabel(ctx, l.out.name, node, &labels.Out, i)
		}
		if err == nil && l.result.Directed {
			err = l.writeLabel(ctx, l.in.name, node, &labels.In, i)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *labelsLayout) writeLabel(ctx context.Context, into string, node int32, lists *connectors.LabelLists, i int) error {
	var id any = int64(node)
	for at := lists.Starts[i]; at < lists.Starts[i+1]; at++ {
		var distance any
		if lists.Reals != nil {
			distance = lists.Reals[at]
		} else {
			distance = lists.Ints[at]
		}
		if err := l.loader.add(ctx, into, id, int64(lists.Hubs[at]), distance); err != nil {
			return err
		}
	}
	return nil
}

// seekSample looks for an earlier node that readers will see paired with the
// i-th node of a batch.
func (l *labelsLayout) seekSample(node int32, labels *connectors.Labels, i int) {
	if target, ok := l.meet(node, &labels.Out, i, l.out, l.in); ok {
		l.sample = []int32{node, target}
	} else if l.result.Directed {
		if source, ok := l.meet(node, &labels.In, i, l.in, l.out); ok {
			l.sample = []int32{source, node}
		}
	}
}

// meet notes a node's label in its own table, and returns another node that
// shares a hub with it in the opposite table.
func (l *labelsLayout) meet(node int32, lists *connectors.LabelLists, i int, own, opposite labelTable) (int32, bool) {
	for at := lists.Starts[i]; at < lists.Starts[i+1]; at++ {
		hub, here := lists.Hubs[at], labelEntry{node: node}
		if lists.Reals != nil {
			here.distance = lists.Reals[at]
		} else {
			here.distance = float64(lists.Ints[at])
		}
		other, ok := opposite.nearest[hub]
		if ok && other.node != node && (!l.result.Bounded || here.distance+other.distance <= l.result.Cutoff) {
			return other.node, true
		}
		if known, ok := own.nearest[hub]; !ok || here.distance < known.distance {
			own.nearest[hub] = here
		}
	}
	return 0, false
}
