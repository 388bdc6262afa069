package main

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/reference"
)

// database has the tables edges, depots and customers.
type database struct{ *harness.Postgres }

func newDatabase(r region) database {
	db := database{harness.NewPostgres()}
	db.LoadEdges("edges", r.Graph)
	for name, list := range map[string]places{"depots": r.depots, "customers": r.customers} {
		db.Exec("CREATE TABLE " + name + " (node int PRIMARY KEY)")
		db.Exec("INSERT INTO "+name+" SELECT unnest($1::int[])", list.nodes)
		db.Exec("VACUUM (FREEZE, ANALYZE) " + name)
	}
	return db
}

// apsp runs a whole command from the depots to the customers, within the database.
func (db database) apsp(name string, flags ...string) harness.Outcome {
	db.Settle()
	return harness.Graphdist(slices.Concat([]string{
		"apsp", "--from", db.URL, "--edges", "edges", "--weight", "weight", "--sources", "depots", "--targets", "customers", "--name", name,
	}, flags)...)
}

func phases(outcome harness.Outcome) string {
	s := outcome.Seconds
	return fmt.Sprintf("%s (read %s, plan %s, compute %s, check %s, write %s)", harness.Time(outcome.Wall),
		harness.Time(s.Read), harness.Time(s.Plan), harness.Time(s.Compute), harness.Time(s.Check), harness.Time(s.Write))
}

func matrix() {
	r := roads()
	db := newDatabase(r)
	defer db.Close()
	stored := db.apsp("matrix")
	var bytes int64
	db.Scan(`SELECT sum(pg_total_relation_size(oid))::bigint FROM pg_class
		WHERE relkind = 'r' AND relnamespace::regnamespace::text LIKE 'graphdist%'`, &bytes)
	bySource, byTarget := db.lookUp(r, "source", r.depots, r.customers), db.lookUp(r, "target", r.customers, r.depots)

	// Next to building the hierarchy, answering one pair from it takes no time.
	one := newPlaces("one", r.depots.nodes[:1])
	build := quickest(2, r.command("pairs", "--method", "hierarchy", "--sources", one.path, "--targets", newPlaces("other", r.depots.nodes[1:2]).path)).Seconds.Compute
	computed := quickest(2, r.command("apsp", "--layout", "packed", "--sources", r.depots.path, "--targets", r.customers.path))
	if stored.Sum != "" { // labels have no sum
		harness.Agree("the sum of all distances", stored.Sum, computed.Sum)
	}
	compute := computed.Seconds.Compute

	fmt.Printf("%v. By `%s`, in the layout `%s`, the whole command takes %s.\n\n", r, stored.Method, stored.Layout, phases(stored))
	harness.Heading("Figure", "graphdist", "Against", "Ratio")
	harness.Row("Size in Postgres", harness.Size(bytes), "", "")
	harness.Row("Compute of the packed matrix, by `"+computed.Method+"`", harness.Time(compute), "the build, "+harness.Time(build), harness.Ratio(compute, build))
	harness.Row("Compute, less the build", harness.Time(max(compute-build, 0)), "the build, "+harness.Time(build), harness.Ratio(max(compute-build, 0), build))
	harness.Row("Reading one target", harness.Time(byTarget), "one source, "+harness.Time(bySource), harness.Ratio(byTarget, bySource))
}

// lookUp returns the mean time to read all rows of a node, each read once, and compares
// them with plain searches.
func (db database) lookUp(r region, column string, asked, others places) (seconds float64) {
	const sample = 10
	for _, node := range asked.nodes[:sample] {
		var got, want struct{ rows, sum int64 }
		seconds += harness.Seconds(1, func() {
			db.Scan(fmt.Sprintf("SELECT count(*), sum(distance)::bigint FROM graphdist.matrix WHERE %s = %d", column, node), &got.rows, &got.sum)
		})
		distances := reference.Distances(r.Graph, int32(node))
		for _, other := range others.nodes {
			if distances[other] < graph.Infinity[int64]() {
				want.rows, want.sum = want.rows+1, want.sum+distances[other]
			}
		}
		harness.Agree(fmt.Sprintf("the rows of the %s %d", column, node), got, want)
	}
	return seconds / sample
}

func catchments() {
	r := roads()
	db := newDatabase(r)
	defer db.Close()
	if !db.HasPgRouting() {
		return
	}
	var ours harness.Outcome
	for try := range tries {
		// Each try has a name of its own, and so finds no earlier result.
		if outcome := db.apsp(fmt.Sprint("near", try), "--max-distance", radius); try == 0 || outcome.Wall < ours.Wall {
			ours = outcome
		}
	}

	// A call uses one core, and reads the graph once for all its depots.
	cores := runtime.NumCPU()
	var statements, tables []string
	for share := range cores {
		tables = append(tables, fmt.Sprint("TABLE costs", share))
		statements = append(statements, fmt.Sprintf(`CREATE TABLE costs%d AS
			SELECT source::int, node::int AS target, distance::bigint
			FROM pgr_drivingDistance('SELECT row_number() OVER () AS id, source, target, weight AS cost FROM edges',
				ARRAY(SELECT node FROM depots WHERE node %% %d = %[1]d), %[3]s, directed => false) AS found (seq, source, node, edge, cost, distance)
			WHERE node IN (SELECT node FROM customers)`, share, cores, radius))
	}
	theirs := db.TimePgRouting(statements)
	var differences int64
	db.Scan(`SELECT count(*) FROM graphdist.near0 ours FULL JOIN (`+strings.Join(tables, " UNION ALL ")+`) theirs USING (source, target)
		WHERE ours.distance IS DISTINCT FROM theirs.distance`, &differences)
	harness.Agree("rows that differ", differences, 0)

	fmt.Printf("%v. %d pairs lie within %s.\n\n", r, ours.Rows, radius)
	harness.Heading("graphdist", fmt.Sprintf("`pgr_drivingDistance`, %d connections", cores), "Ratio")
	harness.Row(phases(ours), harness.Time(theirs), harness.Ratio(theirs, ours.Wall))
	harness.Lead("Catchments, "+r.title, "pgRouting", theirs/ours.Wall)
}
