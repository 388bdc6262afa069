package main

import (
	"fmt"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

func (t *tally) addEdge(source, target int64) {
	t.count++
	t.sum += source*3 + source*target
}

func reading() {
	g := gowalla.store("Gowalla")
	perRelationship := func(nodes string) string {
		return "MATCH (a:Gowalla WHERE " + nodes + ")-[:Gowalla]->(b:Gowalla) RETURN a.id AS source, b.id AS target"
	}
	var byType, byQuery, looped, shared tally
	typeSeconds := harness.Seconds(5, func() { byType = read("Gowalla") })
	querySeconds := harness.Seconds(1, func() { byQuery = read(perRelationship("true")) })
	loopSeconds := harness.Seconds(1, func() { looped = driverLoop(perRelationship("true"), nil, bolt.FetchDefault) })
	sharedSeconds := harness.Seconds(1, func() {
		shared = inSessions(func(share params) tally { return driverLoop(perRelationship(shareOfNodes), share, bolt.FetchAll) })
	})
	harness.Agree("edges read by type", byType, looped)
	harness.Agree("edges read by a query", byQuery, looped)
	harness.Agree("edges read in several sessions", byType, shared)

	fmt.Printf("%s: %d relationships.\n\n", g.title, byType.count)
	harness.Heading("Driver loop", "The loop", "graphdist with", "graphdist", "Faster by")
	row := func(loop string, theirs float64, flag string, ours float64) {
		harness.Row(loop, harness.Time(theirs), flag, harness.Time(ours), harness.Ratio(theirs, ours))
	}
	tuned := fmt.Sprint(cores, " sessions, fetching all")
	row("Default settings", loopSeconds, "`--edges TYPE`", typeSeconds)
	row(tuned, sharedSeconds, "`--edges TYPE`", typeSeconds)
	row("Default settings", loopSeconds, "`--edges QUERY`", querySeconds)
	row(tuned, sharedSeconds, "`--edges QUERY`", querySeconds)
}

// read connects, and loads the nodes and the edges as a job does.
func read(relation string) (sum tally) {
	source := harness.Must(storage.BuiltIn(neo4j.Driver()).OpenSource(background, storage.Location{Address: server().URL}))
	defer func() { harness.Check(source.Close()) }()
	list := func(role storage.Role, relation string) *load.List {
		return &load.List{Source: source, Request: storage.Request{Role: role, Relation: relation, NodeLabel: "Gowalla", NodeKey: "id"}}
	}
	edges := harness.Must(load.Read(background, *list(storage.EdgeList, relation), list(storage.NodeList, "Gowalla"), load.Options{Directed: true}))
	for i, tail := range edges.Tails {
		sum.addEdge(edges.Keys.Ints[tail], edges.Keys.Ints[edges.Heads[i]])
	}
	return sum
}

func driverLoop(cypher string, params params, fetchSize int) (sum tally) {
	session := server().Driver.NewSession(background, bolt.SessionConfig{AccessMode: bolt.AccessModeRead, FetchSize: fetchSize})
	defer func() { harness.Check(session.Close(background)) }()
	result := harness.Must(session.Run(background, cypher, params))
	for result.Next(background) {
		values := result.Record().Values
		sum.addEdge(values[0].(int64), values[1].(int64))
	}
	harness.Check(result.Err())
	return sum
}
