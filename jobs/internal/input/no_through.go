package input

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// readNoThrough returns the nodes that paths may not cross: those of the job's list or,
// without one, the zones that the graph's file declares. It returns nil if there are neither.
func (r *Reader) readNoThrough(ctx context.Context, problem spec.Problem) (*spec.NoThrough, error) {
	edges := problem.Edges
	zones := zonesOf(edges)
	switch {
	case r.Job.NoThrough == config.NoNodes, r.Job.NoThrough == "" && zones == nil:
		return nil, nil
	case r.Job.NoThrough == "":
		file := edges.Readings[0]
		return &spec.NoThrough{Nodes: zones, Reading: load.Reading{
			List: "no-through", Origin: file.Origin, Format: file.Format, Rows: int64(len(zones)),
			Columns: []load.ColumnUse{{Role: "node", Column: fmt.Sprintf("below <FIRST THRU NODE> %d", edges.FirstThrough)}},
			Notes:   []string{fmt.Sprintf("No path crosses a zone, a node below %d, as the %s says; to allow it, add --no-through none.", edges.FirstThrough, file.Origin)},
		}}, nil
	}
	list, err := r.readNoThroughList(ctx, problem)
	if err != nil {
		return nil, err
	}
	isOpen := func(zone int32) bool {
		_, listed := slices.BinarySearch(list.Nodes, zone)
		return !listed
	}
	if at := slices.IndexFunc(zones, isOpen); at >= 0 {
		list.Reading.Notes = append(list.Reading.Notes, fmt.Sprintf("--no-through takes the place of the zones of the %s, so paths may cross those that it leaves out, such as %s.",
			edges.Readings[0].Origin, exampleKey(edges.Keys, zones[at])))
	}
	return list, nil
}

func (r *Reader) readNoThroughList(ctx context.Context, problem spec.Problem) (*spec.NoThrough, error) {
	resolver, err := r.resolverOf(ctx, problem.Edges)
	if err != nil {
		return nil, err
	}
	list, err := r.nodeList(ctx, "--no-through", r.Job.NoThrough, r.Job.NoThroughKey)
	if err != nil {
		return nil, err
	}
	skippedBefore := resolver.Skipped()
	nodes, _, err := resolver.Nodes(ctx, list)
	graphNodes, keys, readings := int32(problem.Edges.Keys.Len()), resolver.Keys(), resolver.Readings()
	switch {
	case err != nil:
		return nil, err
	case len(nodes) == 0 && !r.Job.AllowEmpty:
		return nil, fault.Input("--no-through lists nothing, so the earlier result stays; add --allow-empty to let paths cross every node")
	case len(nodes) > 0 && graphNodes > 0 && nodes[0] >= graphNodes:
		return nil, noKnownNode(keys, nodes[0], "--no-through", list.KeyFlag)
	}
	read := &spec.NoThrough{Skipped: resolver.Skipped() - skippedBefore, Reading: readings[len(readings)-1]}
	read.Nodes = keepKnown(nodes, graphNodes, keys, &read.Reading)
	// The unknown nodes that the question has counted have the lowest numbers.
	uncounted := graphNodes
	if problem.Question != nil {
		uncounted += int32(problem.Question.Unknown)
	}
	counted, _ := slices.BinarySearch(nodes, uncounted)
	read.Unknown = int64(len(nodes) - counted)
	return read, nil
}

// zonesOf returns the nodes whose keys are below the first through node of a TNTP file.
func zonesOf(edges *load.Edges) (zones []int32) {
	if edges.FirstThrough <= 1 {
		return nil
	}
	for node := range int32(edges.Keys.Len()) {
		// A node list may have turned the keys into text.
		if key, err := strconv.ParseInt(edges.Keys.Text(node), 10, 64); err == nil && key < edges.FirstThrough {
			zones = append(zones, node)
		}
	}
	return zones
}
