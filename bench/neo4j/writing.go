package main

import (
	"fmt"
	"os"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

func relationships() {
	g, flags := gowalla.onNodes("Traveller")
	// A pair for each node, in a row with stand-ins for its distance and lower bound.
	random := testgraph.Random(1)
	rows := make([][]int64, g.Nodes())
	for node := range rows {
		rows[node] = []int64{int64(node), random.Int64N(int64(g.Nodes())), 4, 4}
	}
	ours := func(name string, rows [][]int64) float64 {
		text := []byte("source,target\n")
		for _, row := range rows {
			text = fmt.Appendf(text, "%d,%d\n", row[0], row[1])
		}
		path := harness.Scratch("pairs.csv")
		harness.Check(os.WriteFile(path, text, 0o600))
		outcome := g.graphdist("pairs", name, append(flags, "--pairs", path)...)
		written := query("MATCH ()-[r:"+name+"]->() RETURN count(r), sum(r.distance)", nil)[0]
		harness.Agree("relationships, and their distances", fmt.Sprint(len(rows), " ", outcome.Sum), fmt.Sprint(written...))
		return outcome.Seconds.Write
	}
	bare := func(kind string, rows [][]int64) float64 {
		return harness.Seconds(1, func() { g.link(rows, "[:"+kind+" {distance: row[2], lower_bound: row[3]}]") })
	}
	bare("warm", rows[:batchRows])
	ours("warmed", rows[:batchRows])
	ours("warmed", rows[batchRows/2:][:batchRows])

	bareSeconds, firstSeconds := bare("bare", rows), ours("trips", rows)
	for i := 0; i < len(rows); i += 100 {
		rows[i][1] = (rows[i][1] + 1) % int64(g.Nodes())
	}
	rerunSeconds := ours("trips", rows)

	harness.Heading(fmt.Sprint(len(rows), " pairs"), "graphdist's write", "Bare UNWIND", "Ratio")
	harness.Row("First run", harness.Time(firstSeconds), harness.Time(bareSeconds), harness.Ratio(firstSeconds, bareSeconds))
	harness.Row("1% replaced", harness.Time(rerunSeconds), harness.Time(bareSeconds), harness.Ratio(rerunSeconds, bareSeconds))
}

// labels has no peer. Its rates price the layout for the planner.
func labels() {
	g, flags := enron.onNodes("Enron")
	harness.Heading(g.title, "Entries a node", "Write")
	for _, additive := range []string{"0", "2", "4"} {
		name := "within" + additive
		outcome := g.graphdist("apsp", name, append(flags, "--layout", "labels", "--additive", additive)...)
		entries := query("MATCH (n:Enron) RETURN avg(size(n."+name+"_hubs))", nil)[0][0].(float64)
		harness.Row("+"+additive, harness.Number(entries), harness.Time(outcome.Seconds.Write))
	}
}
