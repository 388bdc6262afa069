// Package spec holds all that determines a result, as one value. The fingerprint
// is a hash of that value, and a cluster's workers are sent it, so neither can
// miss a setting that the other has.
package spec

import (
	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

// Problem is a job with its inputs read. It holds no address and no credential.
type Problem struct {
	Spec
	Edges *load.Edges
	// Question is nil if the job lists no pairs.
	Question *Question
	// NoThrough is nil if the job has no such list.
	NoThrough *NoThrough
}

// NoThrough is the list of nodes where a path may start or end, and that it may not cross.
type NoThrough struct {
	// Nodes are those that the graph has, in rising order.
	Nodes []int32
	// Unknown counts the others, unless [Question.Unknown] does. Skipped counts the bad rows.
	Unknown, Skipped int64
	Reading          load.Reading
}

// NoThroughNodes returns nil if paths may cross every node.
func (p Problem) NoThroughNodes() []int32 {
	if p.NoThrough == nil || len(p.NoThrough.Nodes) == 0 {
		return nil
	}
	return p.NoThrough.Nodes
}

// Keys returns the graph's keys, followed by those that only the question has.
func (p Problem) Keys() *storage.Keys {
	if p.Question != nil {
		return p.Question.Keys
	}
	return p.Edges.Keys
}

// Spec holds the settings that determine the result for a given graph and given
// lists. Kinds of job see no other setting.
type Spec struct {
	Kind              config.Kind
	Stretch, Additive *float64
	ExactWithin       *float64
	Method, Layout    string
	MaxDistance       *float64
	Paths, Legs       bool
	Seed              uint64
	IndexNearest      bool
	Count             int
	Inbound           bool
	Within            string
	MinEdges          int
	Window            string

	// These say where in the user's own data the values go.
	WriteColumn, NodeLabel, NodeKey string
	// ViaLabel is the label of the Neo4j nodes that get no values.
	ViaLabel string
}

// Of returns a job's spec. The label is that of the destination's nodes, if it has labels.
func Of(job config.Job, nodeLabel string) Spec {
	return Spec{
		Kind: job.Kind, Stretch: job.Stretch, Additive: job.Additive, ExactWithin: job.ExactWithin, Method: job.Method, Layout: job.Layout,
		MaxDistance: job.MaxDistance, Paths: job.Paths, Legs: job.Legs, Seed: job.Seed,
		Count: job.Count, Inbound: job.Inbound, Within: job.Within, IndexNearest: job.IndexNearest, MinEdges: job.MinEdges, Window: job.Window,
		WriteColumn: job.WriteColumn, NodeLabel: nodeLabel, NodeKey: job.NodeKey,
	}
}

// Tolerance returns the error that the user accepts, or nil if a named method
// is to run at its tightest.
func (s Spec) Tolerance() *algo.Tolerance {
	if s.Stretch == nil && s.Additive == nil && s.ExactWithin == nil && s.Method != config.Auto {
		return nil
	}
	want := algo.Exact()
	if s.Stretch != nil {
		want.Stretch = *s.Stretch
	}
	if s.Additive != nil {
		want.Additive = *s.Additive
	}
	if s.ExactWithin != nil {
		want.ExactWithin = *s.ExactWithin
	}
	return &want
}

// Options returns the options that the spec sets for a method.
func (s Spec) Options() algo.Options {
	return algo.Options{Tolerance: s.Tolerance(), MaxDistance: s.MaxDistance, Paths: s.Paths, Seed: s.Seed}
}
