package jobs_test

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// The figures were computed with igraph and NetworkX.
func TestPublicGraphDocumentsGiveTheirFigures(t *testing.T) {
	for _, c := range []struct {
		file, flags, nodesEdgesRows string
		sum                         float64
	}{
		{"maisons_laffitte.graphml.gz", "--weight length", "974 2240 919749", 1287427343.559},
		{"netscience.gexf.gz", "", "379 914 143262", 865570},
		{"dolphins.gml", "", "62 159 3782", 12696},
		{"dolphins.gml", "--node-key label", "62 159 3782", 12696},
		{"dolphins.net", "", "62 159 3782", 12696},
		{"miserables.json", "", "77 254 5852", 15456},
		{"friedrichshain.tntp", "--weight free_flow_time --no-through none", "224 523 48180", 2024514.6605},
	} {
		t.Run(c.file, func(t *testing.T) {
			s := mustRun(t, jobOf(t, config.APSP, "--from="+testgraph.Public(t, "formats/"+c.file), c.flags, "--to none"))
			sum, err := strconv.ParseFloat(fmt.Sprint(s.Sum), 64)
			if got := fmt.Sprint(s.Nodes, s.Edges, *s.Rows); err != nil || got != c.nodesEdgesRows || math.Abs(sum-c.sum) > 1e-9*c.sum {
				t.Errorf("got %s and the sum %v, want %s and %v", got, s.Sum, c.nodesEdgesRows, c.sum)
			}
		})
	}
}

func TestNoPathCrossesAZoneOfFriedrichshain(t *testing.T) {
	const zones, want = 23, 29032.99994
	list := "id\n"
	for zone := range zones {
		list += fmt.Sprintln(zone + 1)
	}
	list = writeFile(t, "zones.csv", list)
	s := mustRun(t, jobOf(t, config.APSP, "--from="+testgraph.Public(t, "formats/friedrichshain.tntp"), "--weight free_flow_time --to none --sources", list, "--targets", list))
	if sum, err := s.Sum.Float64(); err != nil || *s.Rows != zones*zones || math.Abs(sum-want) > 1e-5 {
		t.Errorf("got %d rows and the sum %v", *s.Rows, s.Sum)
	}
}
