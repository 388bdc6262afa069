package jobs_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/internal/testpostgres"
	"github.com/graphdist/graphdist/jobs"
)

// zoneEdge is a row of a [zoneCase]. Its key is its position.
type zoneEdge struct{ tail, head, length, tonnes, toll int }

// zoneCase is a job with zones that no path may cross. A node's key is its number, and the
// nodes from listed on are via nodes.
type zoneCase struct {
	nodes, listed int
	edges         []zoneEdge
	directed      bool
	// Lengths are hops if perUnit is 0, and otherwise so many make one of the job's unit.
	perUnit int
	zones   []int
	// sources and targets are nil for all nodes, and pairs is set in their place.
	sources, targets []int
	pairs            [][2]int
	// limit is far if there is no maximum distance.
	limit, count                 int
	inbound, paths, approximates bool
}

// far is longer than any path.
const far = 1 << 30

func drawSome(random *rand.Rand, nodes int) []int {
	return slices.Sorted(slices.Values(random.Perm(nodes)[:1+random.IntN(nodes)]))
}

// drawZoneCase draws a job that a method accepts, with self-loops, parallel edges and
// lengths of 0. One graph in eight is large enough for several batches.
func drawZoneCase(seed uint64, kind config.Kind, method algo.Info, withLists bool) zoneCase {
	random := testgraph.Random(seed)
	oneIn := func(n int) bool { return random.IntN(n) == 0 }
	c := zoneCase{listed: 2 + random.IntN(10), limit: far, count: 1 + random.IntN(3), approximates: oneIn(2)}
	if oneIn(8) {
		c.listed += 60
	}
	c.nodes, c.directed = c.listed, method.Accepts&algo.Directed != 0 && oneIn(2)
	if !c.directed && oneIn(4) {
		c.nodes += 1 + random.IntN(c.listed)
	}
	if method.Accepts&algo.Weighted != 0 {
		c.perUnit = []int{0, 1, 10}[random.IntN(3)]
	}
	for range 1 + c.nodes/2 + random.IntN(2*c.nodes) {
		e := zoneEdge{random.IntN(c.listed), random.IntN(c.listed), 1, 1 + random.IntN(3), random.IntN(100)}
		if c.nodes > c.listed {
			e.head = c.listed + random.IntN(c.nodes-c.listed)
		}
		if c.perUnit > 0 {
			e.length = random.IntN(4) * (1 + random.IntN(4))
		}
		c.edges = append(c.edges, e)
	}
	c.edges[0].head = max(c.edges[0].head, 1) // so that not all are self-loops
	c.edges[0].tail = 0
	if c.zones = drawSome(random, c.listed); !oneIn(4) {
		c.zones = slices.DeleteFunc(c.zones, func(zone int) bool { return zone != c.zones[0] && !oneIn(3) })
	}
	if oneIn(3) {
		c.limit = random.IntN(4 + 8*min(c.perUnit, 1))
	}
	c.inbound, c.paths = kind.Takes("inbound") && oneIn(2), givesPaths(kind, method) && !oneIn(4)
	switch {
	case withLists && kind.Takes("pairs") && oneIn(2):
		for range 3 * c.listed {
			c.pairs = append(c.pairs, [2]int{random.IntN(c.listed), random.IntN(c.listed)})
		}
	case withLists:
		c.sources, c.targets = drawSome(random, c.listed), drawSome(random, c.listed)
	}
	return c
}

func (c zoneCase) inUnits(length int) float64 { return float64(length) / float64(max(c.perUnit, 1)) }

// writeNodes gives each node its number plus one as a mass.
func writeNodes(t *testing.T, nodes []int) string {
	t.Helper()
	text := "id,mass\n"
	for _, node := range nodes {
		text += fmt.Sprintf("%d,%d\n", node, node+1)
	}
	return writeFile(t, "nodes.csv", text)
}

func (c zoneCase) graphFlags(t *testing.T) []string {
	t.Helper()
	text, second := "a,b,km,tonnes,toll,edge\n", "--target b"
	for key, e := range c.edges {
		if c.nodes > c.listed {
			e.head, second = e.head-c.listed, "--via b"
		}
		text += fmt.Sprintf("%d,%d,%v,%d,%d,%d\n", e.tail, e.head, c.inUnits(e.length), e.tonnes, e.toll, key)
	}
	const unknown = 1000
	flags := []string{
		"--from", writeFile(t, "edges.csv", text), "--source a", second, "--nodes", writeNodes(t, c.orAll(nil)),
		"--no-through", writeNodes(t, append(slices.Clone(c.zones), unknown)), fmt.Sprint("--directed=", c.directed),
	}
	if c.perUnit > 0 {
		flags = append(flags, "--weight km")
	}
	return flags
}

func (c zoneCase) flags(t *testing.T, kind config.Kind) []string {
	t.Helper()
	flags := c.graphFlags(t)
	add := func(applies bool, more ...string) {
		if applies {
			flags = append(flags, more...)
		}
	}
	if c.sources != nil {
		add(true, "--sources", writeNodes(t, c.sources), "--targets", writeNodes(t, c.targets))
	}
	if c.pairs != nil {
		text := "source,target\n"
		for _, pair := range c.pairs {
			text += fmt.Sprintf("%d,%d\n", pair[0], pair[1])
		}
		add(true, "--pairs", writeFile(t, "pairs.csv", text))
	}
	add(c.limit < far, fmt.Sprint("--max-distance ", c.inUnits(c.limit)))
	add(c.inbound, "--inbound")
	add(c.paths, "--paths")
	add(c.paths && kind.Takes("sum"), "--edge-key edge --sum toll")
	add(c.approximates, "--stretch 5 --additive 2")
	add(kind == config.Capacity, "--capacity tonnes")
	add(kind == config.Nearest, fmt.Sprint("--count ", c.count))
	add(kind == config.Reach, fmt.Sprint("--within ", c.inUnits(c.within())))
	add(kind == config.Reach && c.targets != nil, "--mass mass")
	return flags
}

// within is the distance up to which reach counts targets.
func (c zoneCase) within() int { return min(c.limit, len(c.edges)%4) }

// run publishes the case, and compares all of the result with brute force.
func (c zoneCase) run(t *testing.T, kind config.Kind, store string, flags ...string) {
	t.Helper()
	summary, err := jobs.Runner{}.Run(t.Context(), jobOf(t, kind, slices.Concat(c.flags(t, kind), flags, []string{"--force --max-shrink 1 --to", store})...))
	if err != nil {
		t.Fatalf("%v\nin %+v", err, c)
	}
	judgeZones(t, c, summary).result(kind, queryRows(t, store, summary.Name))
}

// zoneJob is a kind of job with a layout, and with or without lists.
type zoneJob struct {
	kind      config.Kind
	layout    string
	withLists bool
}

var zoneJobs = []zoneJob{
	{config.APSP, "rows", false}, {config.APSP, "packed", false}, {config.APSP, "labels", false},
	{config.APSP, "rows", true}, {config.APSP, "packed", true}, {config.APSP, "labels", true},
	{config.Pairs, "", true}, {config.Nearest, "", true}, {config.Reach, "", false}, {config.Reach, "", true},
	{config.Capacity, "", false}, {config.Capacity, "", true},
}

func (j zoneJob) layoutFlag() string {
	if j.layout == "" {
		return ""
	}
	return "--layout " + j.layout
}

// takes reports whether the job could use a method if it had no zones.
func (j zoneJob) takes(method string) bool {
	if j.layout == "labels" {
		return method == "labels" || method == "thorup-zwick"
	}
	return j.kind != config.APSP || !j.withLists || slices.Contains([]string{"bfs", "dijkstra", "hierarchy"}, method)
}

func TestNoMethodOrLayoutCrossesAZone(t *testing.T) {
	const cases = 5
	store, seed := sqliteSite(t).store, uint64(0)
	for _, job := range zoneJobs {
		for _, method := range jobs.Methods(job.kind) {
			if seed += cases; !job.takes(method.Name) {
				continue
			}
			t.Run(fmt.Sprint(job, method.Name), func(t *testing.T) {
				if method.Accepts&algo.Directed == 0 && job.layout != "labels" {
					flags := append(drawZoneCase(seed, job.kind, method, job.withLists).flags(t, job.kind), job.layoutFlag(), "--to none --method", method.Name)
					if _, err := (jobs.Runner{}).Run(t.Context(), jobOf(t, job.kind, flags...)); !strings.Contains(fmt.Sprint(err), "--no-through makes the search directed") {
						t.Errorf("got %v", err)
					}
					return
				}
				for i := range uint64(cases) {
					drawZoneCase(seed+i, job.kind, method, job.withLists).run(t, job.kind, store, job.layoutFlag(), "--method", method.Name)
				}
			})
		}
	}
}

func TestAClusterCrossesNoZone(t *testing.T) {
	cluster := testpostgres.Database(t)
	serve(t, config.Worker{Cluster: cluster, Threads: 2}, 1)
	for seed, job := range zoneJobs {
		t.Run(fmt.Sprint(job), func(t *testing.T) {
			c := drawZoneCase(uint64(seed), job.kind, algo.Info{Accepts: algo.AnyGraph}, job.withLists)
			c.run(t, job.kind, cluster, job.layoutFlag(), "--shards 3 --cluster", cluster)
		})
	}
}

func TestSumsAvoidZonesWithoutStoredPaths(t *testing.T) {
	store := sqliteSite(t).store
	for _, kind := range []config.Kind{config.Pairs, config.Nearest} {
		for _, method := range jobs.Methods(kind) {
			for seed := uint64(0); seed < 3 && method.Accepts&algo.Directed != 0 && givesPaths(kind, method); seed++ {
				c := drawZoneCase(seed, kind, method, true)
				c.paths = true
				c.run(t, kind, store, "--name with --method", method.Name)
				c.paths = false
				c.run(t, kind, store, "--name without --sum toll --method", method.Name)
				with := queryRows(t, store, "with")
				for i, row := range queryRows(t, store, "without") {
					if want := with[i][len(with[i])-1]; row[len(row)-1] != want {
						t.Errorf("%s gives %v, and the sum %v with --paths, in %+v", method.Name, row, want, c)
					}
				}
			}
		}
	}
}
