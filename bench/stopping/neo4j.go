package main

import (
	"strings"
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/testneo4j"
)

func inNeo4j() {
	const slow = "UNWIND range(1, 1000000) AS i UNWIND range(1, 1000000) AS j RETURN sum(i % j) AS source, 1 AS target"
	server := harness.Must(testneo4j.Connect(background))
	defer func() { harness.Check(server.Close()) }()
	query := func(cypher string) [][]any { return harness.Must(server.Query(background, cypher, nil)) }
	query(`UNWIND range(0, 49999) AS id CREATE (n:Stop {id: id}) WITH collect(n) AS ring
		UNWIND range(0, 49999) AS i UNWIND range(1, 4) AS step
		WITH ring[i] AS a, ring[(i + step) % 50000] AS b CREATE (a)-[:ROAD]->(b)`)
	hasTransaction := func(condition string) bool {
		return len(query("SHOW TRANSACTIONS YIELD metaData, status, elapsedTime WHERE metaData."+testneo4j.Tag+" IS NULL AND "+condition)) > 0
	}
	until := func(condition string) func(*run) {
		return func(r *run) {
			r.await(func() bool {
				time.Sleep(20 * time.Millisecond) // asking takes the server's time
				return hasTransaction(condition)
			})
		}
	}
	lock := func() func() {
		tx := harness.Must(server.Begin(background))
		harness.Check(tx.Exec(background, "MATCH (n:Stop {id: 0}) SET n.locked = true"))
		return func() { harness.Check(tx.Close(background)) }
	}

	stops := server.URL + " --nodes Stop --node-key id"
	small := "apsp --layout packed --to " + stops + ring(100)
	large := "apsp --layout rows --max-distance 10 --to " + stops + largeRing()
	succeed(small)
	_, direct, _ := strings.Cut(server.URL, "://")
	table{server.URL, func() bool { return hasTransaction("true") }}.print(
		waiting(stops),
		reading("in a slow query", server.URL, slow),
		reading("reading a query's rows", server.URL, "UNWIND range(1, 1000000000) AS i RETURN i AS source, 1 AS target"),
		moment{title: "reading by type", command: "apsp --from " + stops, query: "ROAD", phase: "reading", arrive: after(underWay / 4)},
		writing("the temporary file", "--layout packed --to "+stops),
		moment{
			title: "blocked by a lock", command: small + " --directed", phase: "publishing",
			arrive: until("status STARTS WITH 'Blocked'"), obstruct: lock,
		},
		silenced("bolt://"+direct, slow),
		moment{title: "writing relationships", command: large, phase: "publishing", arrive: after(time.Second)},
		moment{
			title: "committing a full transaction", command: large, phase: "publishing",
			arrive: until("status IN ['Closing', 'Committing'] AND elapsedTime.seconds >= 1"), isBrief: true,
		},
	)
}
