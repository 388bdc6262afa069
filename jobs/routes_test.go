package jobs_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

// tiedRoads returns the flags for a grid in which most pairs have many shortest paths, each
// with other sums.
func tiedRoads(t *testing.T) string {
	t.Helper()
	sketch, random := testgraph.Grid(15, 20), testgraph.Random(1)
	edges := []byte("id,source,target,minutes,km\n")
	for i, tail := range sketch.Tails {
		edges = fmt.Appendf(edges, "w%d,%d,%d,%d,%d.%02d\n", i, tail, sketch.Heads[i], random.IntN(3), random.IntN(9)-3, random.IntN(100))
	}
	return "--from " + writeFile(t, "edges.csv", string(edges)) + " --weight minutes --edge-key id --sum km --sources " + nodeList(t, 0, 40) + " --targets " + nodeList(t, 280, 302)
}

func TestSumsAreTheSameWithPathsAndOnACluster(t *testing.T) {
	roads, cluster, lists := tiedRoads(t), testpostgres.Database(t), regexp.MustCompile(`path,edges,|"\[.*\]",`)
	noLists := regexp.MustCompile(`,+\n`)
	serve(t, config.Worker{Cluster: cluster, Threads: 1}, 2)
	for kind, methods := range map[config.Kind][]string{config.Pairs: {"auto", "hierarchy", "bunch-meet"}, config.Nearest: {"auto", "search"}} {
		for _, method := range methods {
			result := func(flags string) string {
				path := filepath.Join(t.TempDir(), "result.csv")
				mustRun(t, jobOf(t, kind, roads, "--method", method, "--to", path, flags))
				return noLists.ReplaceAllString(readFile(t, path), "\n")
			}
			withPaths := result("--paths")
			if lists.ReplaceAllString(withPaths, "") != result("") {
				t.Errorf("%s by %s has other sums without --paths", kind, method)
			}
			if method != "auto" && withPaths != result("--paths --shards 3 --cluster "+cluster) {
				t.Errorf("%s by %s has other rows on a cluster", kind, method)
			}
		}
	}

	// Here the workers write the rows themselves.
	mustRun(t, jobOf(t, config.Pairs, roads, "--paths --name alone --method hierarchy --to", cluster))
	mustRun(t, jobOf(t, config.Pairs, roads, "--paths --name shared --method hierarchy --shards 3 --to", cluster, "--cluster", cluster))
	var equal int
	err := testpostgres.Connect(t, cluster).QueryRow(t.Context(), "SELECT count(*) FROM graphdist.alone NATURAL JOIN graphdist.shared").Scan(&equal)
	if err != nil || equal != 40*20 {
		t.Errorf("%d rows with a path are the same on a cluster: %v", equal, err)
	}
}

func TestAProgramSuppliesAndReceivesEdgeKeys(t *testing.T) {
	source, sink := &memorySource{lists: map[string][][]any{
		"":      {{"source", "target", "ref", "toll"}, {1, 2, "m1", 0.5}, {2, 3, "m2", nil}},
		"trips": {{"source", "target"}, {3, 1}},
	}}, &memorySink{}
	if _, err := runWith(t, source, sink, config.Pairs, "--pairs trips --edge-key ref --sum toll --paths"); err != nil {
		t.Fatal(err)
	}
	wantRows(t, sink.rows, "3 1 2 2 ok [3 2 1] [m2 m1] 0.5")
	if got, want := sink.result.Columns[6], (connectors.Column{Name: "edges", Type: connectors.Text, List: true}); got != want {
		t.Errorf("the edges are described as %+v", got)
	}
}
