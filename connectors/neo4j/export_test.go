package neo4j

var (
	OpenSource = openSource
	OpenStore  = openStore
)
