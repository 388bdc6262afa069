// Package input finds a job's lists, and reads them into a problem.
package input

import (
	"context"
	"slices"
	"strconv"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/endpoint"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
	"github.com/graphdist/graphdist/jobs/internal/stop"
)

// Reader reads the inputs of one job.
type Reader struct {
	Job config.Job
	endpoint.Endpoints
	// Progress is told now and then how many rows of a list were read.
	Progress func(rows int64)
	CleanUp  *stop.CleanUp

	// open has each source once, so that its lists come from one snapshot.
	open map[sourceKey]storage.Source
	// resolver serves all lists, so that a key which the graph lacks counts once.
	resolver *load.Resolver
}

type sourceKey struct {
	driver            *storage.Driver
	address, password string
}

// Read returns the job's problem. It takes the edges from the cache if an
// earlier job has left them there.
func (r Reader) Read(ctx context.Context, cache *Cache) (problem spec.Problem, err error) {
	r.open = map[sourceKey]storage.Source{}
	defer func() {
		for _, source := range r.open {
			r.CleanUp.Do("closing the source", source.Close)
		}
	}()
	if cache.edges == nil || r.needsOwnGraph() {
		if cache.edges, err = r.readEdges(ctx); err != nil {
			return problem, err
		}
	}
	problem = spec.Problem{Spec: spec.Of(r.Job, r.Destination.NodeLabel(r.Job.Nodes)), Edges: cache.edges}
	problem.ViaLabel = r.viaLabel()
	if problem.Question, err = r.readQuestion(ctx, problem.Edges); err != nil {
		return problem, err
	}
	if problem.NoThrough, err = r.readNoThrough(ctx, problem); err == nil && !cache.wantedLater {
		cache.edges = nil
	}
	return problem, err
}

func (r *Reader) loadOptions() load.Options {
	job := r.Job
	var nullCapacity *float64
	if value, err := strconv.ParseFloat(job.NullCapacity, 64); err == nil {
		nullCapacity = &value
	}
	return load.Options{
		Source: job.Source, Target: job.Target, Weight: job.Weight, ReverseWeight: job.ReverseWeight,
		Capacity: job.Capacity, NodeKey: job.NodeKey, Directed: job.Directed, SkipBadRows: job.SkipBadRows,
		OneWay: job.OneWay, TwoWay: job.TwoWay, Via: job.Via, NullCapacity: nullCapacity,
		EdgeKey: job.EdgeKey, Sums: spelling.SplitColumns(job.Sum), Time: job.Time,
		Decimal: job.Decimal, MaxMemory: int64(job.MaxMemory), Progress: r.Progress,
		// A limit that the program alone passes is left for the planner to explain.
		HeldMemory: min(memory.Base, int64(job.MaxMemory)/2),
	}
}

func (r *Reader) readEdges(ctx context.Context) (*load.Edges, error) {
	job := r.Job
	edges, err := r.listAt(ctx, r.Source, storage.EdgeList, "--edges", job.Edges)
	if err != nil {
		return nil, err
	}
	columns := append(spelling.SplitColumns(job.Sum), job.Weight, job.ReverseWeight, job.Capacity, job.OneWay, job.TwoWay, job.EdgeKey, job.Time)
	edges.Request.Properties = slices.DeleteFunc(columns, func(name string) bool { return name == "" || name == config.NoWeight })
	// If only the destination has labels, --nodes is the label to write to, and no list.
	if job.Nodes == "" || r.Destination.NodeLabel(job.Nodes) != "" && !r.Source.Driver.HasLabels {
		return load.Read(ctx, edges, nil, r.loadOptions())
	}
	nodes, err := r.list(ctx, storage.NodeList, "--nodes", job.Nodes)
	if err != nil {
		return nil, err
	}
	return load.Read(ctx, edges, &nodes, r.loadOptions())
}

// list finds a list of nodes or pairs: in a file, beside the graph, or, if the
// graph is a file, in the destination database.
func (r *Reader) list(ctx context.Context, role storage.Role, flag, name string) (load.List, error) {
	switch {
	case endpoint.IsDataFile(name) || r.Source.IsFile() && storage.Exists(name):
	case r.Source.HasNamedLists():
		return r.listAt(ctx, r.Source, role, flag, name)
	case r.Job.To != "" && r.Destination.HasNamedLists():
		return r.listAt(ctx, r.Destination, role, flag, name)
	}
	return r.listAt(ctx, endpoint.File(name, r.Source.File), role, flag, "")
}

func (r *Reader) listAt(ctx context.Context, at endpoint.Endpoint, role storage.Role, flag, relation string) (load.List, error) {
	source, err := r.sourceAt(ctx, at)
	request := storage.Request{Role: role, Relation: relation, Flag: flag, NodeLabel: at.NodeLabel(r.Job.Nodes), NodeKey: r.Job.NodeKey}
	request.NodeKeyServesOthers = role != storage.EdgeList || r.Job.Nodes != "" || r.Destination.Driver.HasLabels
	if at.Driver.HasLabels {
		request.ViaLabel, request.WritesToNodes = r.viaLabel(), r.Destination.Driver.HasLabels
	}
	return load.List{Source: source, Request: request}, err
}

func (r *Reader) sourceAt(ctx context.Context, at endpoint.Endpoint) (storage.Source, error) {
	key := sourceKey{at.Driver, at.Address, at.Password}
	if r.open[key] == nil {
		source, err := at.Driver.OpenSource(ctx, at.Location)
		if err != nil {
			return nil, err
		}
		r.open[key] = source
	}
	return r.open[key], nil
}
