package capacity

import (
	"context"
	"slices"

	"github.com/graphdist/graphdist/algo/graph"
)

// collect adds the kept steps of the last run to a batch, sorted by end. The steps of
// one end go from the shortest, which was found last, to the longest.
func (s *incrementalDijkstra[W]) collect(ctx context.Context, batch *Steps[W]) error {
	s.sortReached()
	rows := int32(len(batch.Distances))
	for _, node := range s.reached {
		rows += s.nodes[node].steps
		s.nodes[node].steps = rows
	}
	s.resize(batch, int(rows))
	for i, step := range s.log {
		if !step.kept {
			continue
		}
		s.nodes[step.node].steps--
		row := int(s.nodes[step.node].steps)
		s.put(batch, row, s.root, step.node, step.level, step.distance)
		if !s.opts.Paths {
			continue
		}
		path := s.pathBack(int32(i))
		s.putPath(batch, row, path)
		s.pathBytes += pathHeaderBytes + 4*int64(len(path))
		if err := s.checkLimits(ctx); err != nil {
			return err
		}
	}
	return nil
}

// sortReached sorts the reached nodes. If they are many, a scan of all nodes is
// quicker than a sort.
func (s *incrementalDijkstra[W]) sortReached() {
	if len(s.reached) < len(s.nodes)/16 {
		slices.Sort(s.reached)
		return
	}
	s.reached = s.reached[:0]
	for node, distance := range s.distances {
		if distance != graph.Infinity[W]() {
			s.reached = append(s.reached, int32(node))
		}
	}
}

// pathBack lists the nodes from a logged step back to the root.
func (s *incrementalDijkstra[W]) pathBack(last int32) []int32 {
	s.path = s.path[:0]
	for at := last; at != none; at = s.log[at].previous {
		s.path = append(s.path, s.log[at].node)
	}
	return slices.Clone(s.path)
}
