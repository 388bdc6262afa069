package main

import (
	"fmt"
	"os"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testgraph"
)

// tally is the count and the sum of some distances.
type tally struct{ Count, Sum int64 }

// tallyOf runs a command. The distances of reach are not its rows, but are added up in them.
func tallyOf(args []string) tally {
	if args[0] == "reach" {
		_, result := toTable(args)
		return tally{int64(result.sum("reached")), int64(result.sum("total_distance"))}
	}
	outcome := quickest(1, args)
	return tally{outcome.Rows, harness.Must(outcome.Sum.Int64())}
}

// libraryAnswer is one work as a library did it.
type libraryAnswer struct {
	Work, Call string
	Seconds    float64
	tally
	// Depots is set if the answer and the time are those of only the first so many.
	Depots int
}

// roadsAgainst compares each work that the libraries have a call for.
func roadsAgainst(title string, libraries ...string) harness.Section {
	return harness.Section{Name: "Roads against " + title, Run: func() {
		r := roads()
		trips := r.writeTrips()
		harness.Heading("Work", "Method", "Plan and compute", "Whole command", "Library", "Call", "Preprocessing", "Queries", "Ratio", "Without its preprocessing")
		for _, library := range libraries {
			var theirs struct {
				Preprocessing float64
				Answers       []libraryAnswer
			}
			harness.Peer(&theirs, "questions_roads.py", library, r.path, trips, r.depots.path, r.customers.path, radius)
			for _, answer := range theirs.Answers {
				outcome := quickest(2, r.work(answer.Work, trips, r.depots))
				depots, call, queries := r.depots, "`"+answer.Call+"`", answer.Seconds
				if answer.Depots > 0 {
					depots = newPlaces("some", r.depots.nodes[:answer.Depots])
					call += fmt.Sprintf(", scaled from %d depots", answer.Depots)
					queries *= float64(len(r.depots.nodes)) / float64(answer.Depots)
				}
				harness.Agree(library+", "+answer.Work, tallyOf(r.work(answer.Work, trips, depots)), answer.tally)

				ours, total, preprocessing := outcome.Seconds.Plan+outcome.Seconds.Compute, theirs.Preprocessing+queries, "none"
				if theirs.Preprocessing > 0 {
					preprocessing = harness.Time(theirs.Preprocessing)
				}
				harness.Row(answer.Work, "`"+outcome.Method+"`", harness.Time(ours), harness.Time(outcome.Wall), library, call,
					preprocessing, harness.Time(queries), harness.Ratio(total, ours), harness.Ratio(queries, ours))
				harness.Lead(answer.Work+", "+r.title, title, total/ours)
			}
		}
	}}
}

// work returns the command for a work that questions_roads.py names.
func (r region) work(name, trips string, depots places) []string {
	return map[string][]string{
		"Pairs":      r.command("pairs", "--pairs", trips),
		"Matrix":     r.command("apsp", "--sources", depots.path, "--targets", r.customers.path, "--layout", "packed"),
		"Catchments": r.command("apsp", "--sources", depots.path, "--targets", r.customers.path, "--max-distance", radius),

		"Customers within " + radius + " of every node": r.customersWithin(),
	}[name]
}

// writeTrips lists a trip from each node to a random one, in random order.
func (r region) writeTrips() (path string) {
	random := testgraph.Random(5)
	var text []byte
	for _, source := range random.Perm(r.Nodes()) {
		text = fmt.Appendln(text, source, random.IntN(r.Nodes()))
	}
	path = harness.Scratch("trips.txt")
	harness.Check(os.WriteFile(path, text, 0o600))
	return path
}
