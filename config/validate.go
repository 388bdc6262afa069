package config

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/internal/suggest"
)

const (
	// mostShards bounds the shards of a job, each of which may become a table.
	mostShards  = 1024
	mostSums    = 32
	maxThreads  = 4096
	leastRescue = 2 * time.Second
)

// Validate reports the first setting that is out of range or contradicts another.
func (j *Job) Validate() error {
	if !slices.Contains(Kinds(), j.Kind) {
		return fault.Input("%q is no kind of job; the kinds are %s", j.Kind, suggest.List(Kinds()))
	}
	for _, check := range []func() error{j.validateScope, j.validateRanges, j.validateGraph, j.validateLists} {
		if err := check(); err != nil {
			return err
		}
	}
	if validate := j.Kind.command().validate; validate != nil {
		return validate(j)
	}
	return nil
}

func (j *Job) validateRanges() error {
	switch {
	case strings.TrimSpace(j.Name) == "":
		return fault.Input("--name is empty; give the result a name")
	case j.Stretch != nil && !(*j.Stretch >= 1):
		return fault.Input("--stretch is %g, but an estimate is never below the true value; use 1 or more, such as 1.1 for 10%%", *j.Stretch)
	case j.Additive != nil && !(*j.Additive >= 0):
		return fault.Input("--additive is %g; use 0 or more", *j.Additive)
	case j.ExactWithin != nil && !(*j.ExactWithin > 0 && *j.ExactWithin <= math.MaxFloat64):
		return fault.Input("--exact-within is %g; use a finite distance above 0", *j.ExactWithin)
	case j.MaxDistance != nil && !(*j.MaxDistance >= 0):
		return fault.Input("--max-distance is %g; use 0 or more", *j.MaxDistance)
	case j.Threads < 0 || j.Threads > maxThreads:
		return badThreads(j.Threads)
	case j.MaxMemory < 0 || j.MaxResultSize <= 0:
		return fault.Input("--max-memory and --max-result-size take a size above zero")
	case !(j.MaxShrink >= 0 && j.MaxShrink <= 1):
		return fault.Input("--max-shrink is %g; use a share from 0 to 1, where 1 allows any shrinking", j.MaxShrink)
	case j.Shards < 0 || j.Shards > mostShards:
		return fault.Input("--shards is %d; use 1 to %d", j.Shards, mostShards)
	case j.RescueAfter < leastRescue:
		return fault.Input("--rescue-after is %v; use %v or more", j.RescueAfter, leastRescue)
	case j.Check < 0:
		return fault.Input("--check is %d; give the least number of values to compare, such as 10000", j.Check)
	case j.Retries < 0:
		return fault.Input("--retries is %d; use 0 or more", j.Retries)
	case j.Timeout < 0:
		return fault.Input("--timeout is %v; use a duration above zero", j.Timeout)
	}
	if err := suggest.OneOf("layout", j.Layout, Auto, "packed", "labels", "rows"); err != nil {
		return err
	}
	if j.Decimal != "" {
		if err := suggest.OneOf("decimal", j.Decimal, "point", "comma"); err != nil {
			return err
		}
	}
	return suggest.OneOf("header", string(j.Header), Auto, "yes", "no")
}

func (j *Job) validateGraph() error {
	switch {
	case j.From == "":
		return fault.Input("no graph was given; name a database or a file with --from")
	case j.ReverseWeight != "" && (j.Weight == "" || j.Weight == NoWeight):
		return fault.Input("--reverse-weight needs --weight, the column for the forward direction")
	case j.OneWay != "" && j.TwoWay != "":
		return fault.Input("--one-way and --two-way both give a row's direction; remove one of them")
	case slices.Contains(spelling.SplitColumns(j.Sum), "") || len(spelling.SplitColumns(j.Sum)) > mostSums:
		return fault.Input("--sum is %q; give 1 to %d columns with commas between them, such as km,toll", j.Sum, mostSums)
	case j.NullCapacity != "" && j.Capacity == "":
		return fault.Input("--null-capacity goes with --capacity; remove it")
	}
	if value, err := strconv.ParseFloat(j.NullCapacity, 64); j.NullCapacity != "" && (err != nil || math.IsNaN(value) || math.IsInf(value, -1)) {
		return fault.Input("--null-capacity is %q; use a number, or inf for no limit", j.NullCapacity)
	}
	return nil
}

func (j *Job) validateLists() error {
	crossed := j.Sources != "" || j.Targets != ""
	streams := 0
	for _, input := range []string{j.From, j.Nodes, j.Pairs, j.Sources, j.Targets, j.NoThrough} {
		if input == Stream {
			streams++
		}
	}
	switch {
	case j.Pairs != "" && crossed:
		return fault.Input("--pairs lists the pairs itself; remove it, or remove --sources and --targets")
	case crossed && j.Kind.Takes("pairs") && (j.Sources == "" || j.Targets == ""):
		return fault.Input("--sources and --targets go together; give both")
	case j.PairColumns != "" && (strings.Count(j.PairColumns, ",") != 1 || strings.Trim(j.PairColumns, ", ") != strings.TrimSpace(j.PairColumns)):
		return fault.Input("--pair-columns is %q; give two names or positions with a comma between them, such as origin,destination", j.PairColumns)
	case streams > 1:
		return fault.Input("only one input can be stdin; put the others in files")
	}
	return nil
}

// Validate reports the first setting that is missing or out of range.
func (w *Worker) Validate() error {
	switch {
	case w.Cluster == "":
		return fault.Input("a worker needs --cluster, the URL of the cluster's Postgres database")
	case w.Threads < 0 || w.Threads > maxThreads:
		return badThreads(w.Threads)
	}
	return nil
}

func badThreads(threads int) error {
	return fault.Input("--threads is %d; use 1 to %d, or 0 for all cores", threads, maxThreads)
}
