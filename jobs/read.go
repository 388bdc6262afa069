package jobs

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/load"
)

// edgeCache passes the edges that one job has read on to later jobs.
type edgeCache struct {
	edges       *load.Edges
	wantedLater bool
}

// read loads the graph and the job's lists, unless an earlier attempt has.
func (r *run) read(ctx context.Context) error {
	if r.work != nil {
		return nil
	}
	r.Progress.Begin(r.job.Name, "reading")
	defer timed(&r.summary.Seconds.Read)()
	edges, asked, err := r.readInputs(ctx)
	if err != nil {
		return err
	}
	if !r.cache.wantedLater {
		r.cache.edges = nil
	}
	if r.job.Cluster != "" {
		r.edges, r.asked = edges, asked
	}
	return r.build(ctx, edges, asked)
}

func (r *run) readInputs(ctx context.Context) (*load.Edges, *question, error) {
	inputs := &inputs{run: r, open: map[place]connectors.Source{}}
	defer inputs.close()
	if r.cache.edges == nil {
		edges, err := inputs.readEdges(ctx)
		if err != nil {
			return nil, nil, err
		}
		r.cache.edges = edges
	}
	asked, err := inputs.readQuestion(ctx, r.cache.edges)
	return r.cache.edges, asked, err
}

// inputs opens each source once, so that its lists come from one snapshot.
type inputs struct {
	*run
	open map[place]connectors.Source
}

func (in *inputs) close() {
	for _, source := range in.open {
		in.tidy("closing the source", source.Close)
	}
}

func (in *inputs) loadOptions() load.Options {
	job := in.job
	return load.Options{
		Source: job.Source, Target: job.Target, Weight: job.Weight, ReverseWeight: job.ReverseWeight,
		Capacity: job.Capacity, NodeKey: job.NodeKey, Directed: job.Directed, SkipBadRows: job.SkipBadRows,
		Decimal: job.Decimal, MaxMemory: int64(job.MaxMemory), Progress: in.Progress.Count,
		// A limit that the program alone passes is left for the planner to explain.
		HeldMemory: min(baseMemory, int64(job.MaxMemory)/2),
	}
}

func (in *inputs) readEdges(ctx context.Context) (*load.Edges, error) {
	edges, err := in.listAt(ctx, in.source, connectors.EdgeList, "--edges", in.job.Edges)
	if err != nil {
		return nil, err
	}
	edges.Request.Properties = slices.DeleteFunc([]string{in.job.Weight, in.job.ReverseWeight, in.job.Capacity},
		func(name string) bool { return name == "" || name == config.NoWeight })
	// With a graph from elsewhere, --nodes is the label to write to in Neo4j.
	labelsDestination := in.sink.kind == neo4jStore && in.source.kind != neo4jStore && !isDataFile(in.job.Nodes)
	if in.job.Nodes == "" || labelsDestination {
		return load.Read(ctx, edges, nil, in.loadOptions())
	}
	nodes, err := in.list(ctx, connectors.NodeList, "--nodes", in.job.Nodes)
	if err != nil {
		return nil, err
	}
	return load.Read(ctx, edges, &nodes, in.loadOptions())
}

// list finds a list of nodes or pairs: in a file, beside the graph, or, if the
// graph is a file, in the destination database.
func (in *inputs) list(ctx context.Context, role connectors.Role, flag, name string) (load.List, error) {
	graphInFile := in.source.kind == plainFile
	switch {
	case isDataFile(name) || graphInFile && exists(name):
	case !graphInFile || hasExtension(in.source.Address, []string{".xlsx"}):
		return in.listAt(ctx, in.source, role, flag, name)
	case in.sink.kind != plainFile && in.job.To != "":
		return in.listAt(ctx, in.sink, role, flag, name)
	}
	return in.listAt(ctx, place{Location: connectors.Location{Address: name}}, role, flag, "")
}

func (in *inputs) listAt(ctx context.Context, at place, role connectors.Role, flag, relation string) (load.List, error) {
	if in.open[at] == nil {
		source, err := in.openSource(ctx, at)
		if err != nil {
			return load.List{}, err
		}
		in.open[at] = source
	}
	request := connectors.Request{Role: role, Relation: relation, Flag: flag, NodeKey: in.job.NodeKey}
	if at.kind == neo4jStore && !isDataFile(in.job.Nodes) {
		request.NodeLabel = in.job.Nodes
	}
	return load.List{Source: in.open[at], Request: request}, nil
}
