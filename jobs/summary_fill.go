package jobs

import (
	"errors"

	"github.com/graphdist/graphdist/jobs/internal/kind"
	"github.com/graphdist/graphdist/jobs/internal/planner"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// The phases of a run return values. These methods copy them into the summary.

func (s *Summary) setProblem(problem spec.Problem) {
	edges := problem.Edges
	s.Directed, s.Weighted = edges.Directed, edges.Ints != nil || edges.Reals != nil
	s.Nodes, s.SkippedRows = int64(edges.Keys.Len()), edges.Skipped
	if problem.Question != nil {
		s.SkippedRows += problem.Question.Skipped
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
func (s *Summary) setChoice(choice planner.Choice) {
	s.Outcome = Outcome{Method: choice.Method, Layout: string(choice.Layout), Stretch: choice.Promise.Stretch, Additive: choice.Promise.Additive}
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
