package main

import (
	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/bench/internal/harness"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/neo4j"
	"github.com/graphdist/graphdist/internal/load"
)

// checksum stands for a list of edges in any order.
type checksum struct{ edges, sum int64 }

func (c *checksum) add(source, target int64) {
	c.edges++
	c.sum += source*3 + source*target
}

func reading() {
	if _, found := store("gowalla.txt.gz", "Gowalla", false); !found {
		return
	}
	const perRelationship = "MATCH (a:Gowalla)-[:Gowalla]->(b:Gowalla) RETURN a.id AS source, b.id AS target"
	var looped, byType, byQuery checksum
	typeSeconds := harness.Seconds(5, func() { byType = read("Gowalla") })
	querySeconds := harness.Seconds(1, func() { byQuery = read(perRelationship) })
	loopSeconds := harness.Seconds(1, func() { looped = driverLoop(perRelationship) })
	harness.Agree("edges read by type", byType, looped)
	harness.Agree("edges read by a query", byQuery, looped)

	harness.Heading("gowalla", "graphdist", "Driver loop", "Faster by", "Bar")
	harness.Row("`--edges TYPE`", harness.Time(typeSeconds), harness.Time(loopSeconds), harness.Ratio(loopSeconds, typeSeconds), "10×")
	harness.Row("`--edges QUERY`", harness.Time(querySeconds), harness.Time(loopSeconds), harness.Ratio(loopSeconds, querySeconds), "")
}

// read connects, and loads the nodes and the edges as a job does.
func read(relation string) (sum checksum) {
	source := harness.Must(neo4j.OpenSource(background, connectors.Location{Address: server().URL}))
	defer func() { harness.Check(source.Close()) }()
	list := func(role connectors.Role, relation string) *load.List {
		return &load.List{Source: source, Request: connectors.Request{Role: role, Relation: relation, NodeLabel: "Gowalla", NodeKey: "id"}}
	}
	edges := harness.Must(load.Read(background, *list(connectors.EdgeList, relation), list(connectors.NodeList, "Gowalla"), load.Options{Directed: true}))
	for i, tail := range edges.Tails {
		sum.add(edges.Keys.Ints[tail], edges.Keys.Ints[edges.Heads[i]])
	}
	return sum
}

// driverLoop has the driver's default settings.
func driverLoop(cypher string) (sum checksum) {
	session := server().Driver.NewSession(background, bolt.SessionConfig{AccessMode: bolt.AccessModeRead})
	defer func() { harness.Check(session.Close(background)) }()
	result := harness.Must(session.Run(background, cypher, nil))
	for result.Next(background) {
		values := result.Record().Values
		sum.add(values[0].(int64), values[1].(int64))
	}
	harness.Check(result.Err())
	return sum
}
