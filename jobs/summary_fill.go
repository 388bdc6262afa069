package jobs

import (
	"errors"
	"slices"

	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// The phases of a run return values. These methods copy them into the summary.

// setProblem also starts the notes afresh, with those about the inputs.
func (s *Summary) setProblem(problem spec.Problem) {
	edges, readings := problem.Edges, problem.Edges.Readings
	s.Directed, s.Weighted = edges.Directed, edges.Ints != nil || edges.Reals != nil
	s.Nodes, s.ViaNodes, s.SkippedRows, s.UnknownNodes = int64(edges.Keys.Len()), int64(edges.Via), edges.Skipped, 0
	if problem.Question != nil {
		s.SkippedRows += problem.Question.Skipped
		s.UnknownNodes = problem.Question.Unknown
		readings = slices.Concat(readings, problem.Question.Readings)
	}
	if list := problem.NoThrough; list != nil {
		s.NoThroughNodes, s.SkippedRows, s.UnknownNodes = int64(len(list.Nodes)), s.SkippedRows+list.Skipped, s.UnknownNodes+list.Unknown
		readings = append(slices.Clip(readings), list.Reading)
	}
	s.Inputs, s.Notes = nil, nil
	for _, reading := range readings {
		input := Input{List: reading.List, Origin: reading.Origin, Format: reading.Format, Rows: reading.Rows, First: reading.First}
		for _, use := range reading.Columns {
			input.Columns = append(input.Columns, InputColumn(use))
		}
		s.Inputs = append(s.Inputs, input)
		for _, note := range reading.Notes {
			if !slices.Contains(s.Notes, note) {
				s.Notes = append(s.Notes, note)
			}
		}
	}
}

func (s *Summary) setGraph(graph kind.GraphInfo) {
	s.Edges, s.SelfLoops, s.ParallelEdges = graph.Edges, graph.Dropped.SelfLoops, graph.Dropped.Parallel
}

func (s *Summary) setCandidates(candidates []planner.Candidate) {
	s.Plan = nil
	for _, candidate := range candidates {
		s.Plan = append(s.Plan, Candidate(candidate))
	}
}

// setChoice also clears what an earlier attempt had found.
func (s *Summary) setChoice(choice planner.Choice, inputNotes []string) {
	s.Outcome = Outcome{
		Method: choice.Method, Layout: string(choice.Layout),
		Stretch: choice.Promise.Stretch, Additive: choice.Promise.Additive, ExactWithin: choice.Promise.ExactWithin,
	}
	s.Notes = slices.Clone(inputNotes)
}

func (s *Summary) setSplit(shards int, note string) {
	s.Shards = &Shards{Total: shards}
	if note != "" {
		s.Notes = append(s.Notes, note)
	}
}

func (s *Summary) setStats(stats kind.Stats) {
	s.Rows, s.LabelEntries, s.Sum, s.Max = stats.Rows, stats.LabelEntries, stats.Sum, stats.Max
	s.Histogram, s.HistogramSampled = nil, stats.HistogramSampled
	for _, bin := range stats.Histogram {
		s.Histogram = append(s.Histogram, Bin(bin))
	}
	s.Statuses, s.Nearest, s.Farthest = stats.Statuses, pairOf(stats.Nearest), pairOf(stats.Farthest)
	s.OnCycle, s.Girth, s.Check = stats.OnCycle, stats.Girth, (*Check)(stats.Check)
	if s.Check != nil && s.Check.Total == 0 && s.Rows != nil {
		s.Check.Total = *s.Rows
	}
	if extent := stats.Extent; extent != nil {
		s.Diameter, s.Radius, s.MeanDistance = stats.Max, &extent.Radius, new(kind.Number(extent.Total/float64(extent.Pairs)))
	}
}

func pairOf(pair *kind.Pair) *Pair {
	if pair == nil {
		return nil
	}
	return &Pair{Source: pair.Source, Target: pair.Target, Distance: pair.Distance}
}

func (s *Summary) setFailure(err error) {
	s.Status, s.Error = StatusFailed, err.Error()
	if errors.Is(err, ErrBusy) {
		s.Status = StatusBusy
	}
}
