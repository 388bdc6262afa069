package main

import (
	"compress/gzip"
	"context"
	"encoding/csv"
	"maps"
	"math"
	"os"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

const neo4jSection = "Neo4j"

type params = map[string]any

type server struct{ *testneo4j.Server }

func (s server) query(cypher string, params params) [][]any {
	return harness.Must(s.Query(context.Background(), cypher, params))
}

const eachAccount = "MATCH (a:Account) WHERE a.id % $sessions = $session "

// peers give each account's shortest ring of three or four. Each filters by time after every
// step, which is many times faster than one pattern with the conditions at its end.
var peers = map[string]string{
	"one search for each length": eachAccount + `
		WITH a, CASE WHEN EXISTS {
			MATCH (a)-[p:PAID]->(b) WITH a, b, p.at AS start
			MATCH (b)-[q:PAID]->(c) WHERE start <= q.at <= start + $window AND c <> a WITH a, c, start, q.at AS now
			MATCH (c)-[r:PAID]->(a) WHERE now <= r.at <= start + $window RETURN c
		} THEN 3 WHEN EXISTS {
			MATCH (a)-[p:PAID]->(b) WITH a, b, p.at AS start
			MATCH (b)-[q:PAID]->(c) WHERE start <= q.at <= start + $window AND c <> a WITH a, b, c, start, q.at AS now
			MATCH (c)-[r:PAID]->(d) WHERE now <= r.at <= start + $window AND d <> a AND d <> b WITH a, d, start, r.at AS now
			MATCH (d)-[s:PAID]->(a) WHERE now <= s.at <= start + $window RETURN d
		} THEN 4 END AS length WHERE length IS NOT NULL RETURN a.id, length`,
	"the payments back listed first": eachAccount + `
		MATCH (a)<-[back:PAID]-(z) WITH a, collect([back.at, z]) AS backs
		MATCH (a)-[p:PAID]->(b) WITH a, b, backs, p.at AS start
		WITH a, b, start, [x IN backs WHERE start <= x[0] <= start + $window AND x[1] <> b] AS backs WHERE backs <> []
		WITH a, b, start, backs, reduce(latest = start, x IN backs | CASE WHEN x[0] > latest THEN x[0] ELSE latest END) AS latest
		MATCH (b)-[q:PAID]->(c) WHERE start <= q.at <= latest AND c <> a WITH a, b, c, backs, q.at AS now
		WITH a, CASE WHEN any(x IN backs WHERE x[1] = c AND x[0] >= now) THEN 3 WHEN EXISTS {
			UNWIND backs AS x WITH c, now, x[0] AS last, x[1] AS d WHERE last >= now
			MATCH (c)-[r:PAID]->(d) WHERE now <= r.at <= last RETURN d
		} THEN 4 END AS length WHERE length IS NOT NULL RETURN a.id, min(length)`,
}

func inNeo4j() {
	path, found := harness.Public(bitcoin)
	if !found {
		return
	}
	if os.Getenv(testneo4j.Variable) == "" {
		harness.RunBesideNeo4j(neo4jSection)
		return
	}
	s := server{harness.Must(testneo4j.Connect(context.Background()))}
	defer func() { harness.Check(s.Close()) }()
	s.store(path)
	ours := map[string]harness.Outcome{}
	for _, job := range []string{"cycles", "rings"} {
		ours[job] = fastest(8, func() { harness.Check(harness.Command("drop", job, "--in", s.URL).Run()) },
			job, "--from", s.URL, "--nodes", "Account", "--node-key", "id", "--edges", "PAID", "--directed", "--min-edges", "3", "--time", "at", "--window", "7d")
	}
	harness.Agree("nodes on a cycle", ours["rings"].OnCycle, ours["cycles"].OnCycle)
	want := lengthsOf(s.query("MATCH (a:Account) WHERE a.cycles <= 4 RETURN a.id, a.cycles", nil))

	harness.Heading("Side", "Lengths", "Time", "Against the best Cypher")
	best := math.Inf(1)
	for _, name := range slices.Sorted(maps.Keys(peers)) {
		seconds := harness.Seconds(2, func() { harness.Agree("the lengths of "+name, true, maps.Equal(s.inSessions(peers[name]), want)) })
		best = min(best, seconds)
		harness.Row("Cypher, "+name, "3 and 4", harness.Time(seconds), "")
	}
	for _, job := range []string{"cycles", "rings"} {
		harness.Row("`graphdist "+job+"`", "any", phases(ours[job]), harness.Ratio(best, ours[job].Wall))
	}
	harness.Lead("Rings in time order in Neo4j, Bitcoin OTC", "Cypher", best/ours["rings"].Wall)
}

func (s server) store(path string) {
	file := harness.Must(os.Open(path))
	defer func() { harness.Check(file.Close()) }()
	var payments [][]any
	accounts := map[int64]bool{}
	for _, row := range harness.Must(csv.NewReader(harness.Must(gzip.NewReader(file))).ReadAll()) {
		payer, payee := harness.Must(strconv.ParseInt(row[0], 10, 64)), harness.Must(strconv.ParseInt(row[1], 10, 64))
		accounts[payer], accounts[payee] = true, true
		payments = append(payments, []any{payer, payee, harness.Must(strconv.ParseFloat(row[3], 64))})
	}
	s.query("UNWIND $ids AS id CREATE (:Account {id: id})", params{"ids": slices.Sorted(maps.Keys(accounts))})
	s.query("CREATE INDEX FOR (n:Account) ON (n.id)", nil)
	s.query("CALL db.awaitIndexes()", nil)
	for batch := range slices.Chunk(payments, 10_000) {
		s.query("UNWIND $rows AS row MATCH (a:Account {id: row[0]}), (b:Account {id: row[1]}) CREATE (a)-[:PAID {at: row[2]}]->(b)", params{"rows": batch})
	}
}

// inSessions shares the accounts among a session for each core.
func (s server) inSessions(cypher string) map[any]any {
	parts := make([][][]any, runtime.NumCPU())
	var sessions sync.WaitGroup
	for session := range parts {
		sessions.Go(func() {
			parts[session] = s.query(cypher, params{"sessions": len(parts), "session": session, "window": 7 * day})
		})
	}
	sessions.Wait()
	return lengthsOf(slices.Concat(parts...))
}

func lengthsOf(rows [][]any) map[any]any {
	lengths := map[any]any{}
	for _, row := range rows {
		lengths[row[0]] = row[1]
	}
	return lengths
}
