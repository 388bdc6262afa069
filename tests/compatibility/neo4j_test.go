package compatibility

import (
	"strings"
	"testing"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/testneo4j"
)

// neo4j keeps all results on one set of nodes.
type neo4j struct{ server *testneo4j.Database }

func newNeo4j(t *testing.T) neo4j {
	t.Helper()
	server := testneo4j.Open(t)
	server.Rows("UNWIND range(1, size($1)) AS id CREATE (:Place {id: id, name: $1[id - 1]})", names)
	return neo4j{server}
}

func (n neo4j) address() string { return n.server.URL }

func (neo4j) holds(r result) bool { return !r.cluster }

// flags leave out --write-column, since a result here is always written onto the user's nodes.
func (n neo4j) flags(t *testing.T, r result, g graph) []string {
	t.Helper()
	return append(g.fromFile(t, r.keys), "--to", n.server.URL, "--nodes", "Place", "--node-key", string(r.keys))
}

// addReaders creates nothing, as Neo4j has no views. Its query reads the whole
// result by the names that the manual gives.
func (neo4j) addReaders(_ *testing.T, r result, _ string) []string {
	const eachPair = "MATCH (a:Place), (b:Place) WHERE a <> b "
	var query string
	switch {
	case r.job == "girth":
		query = "MATCH (r:GraphdistResult {name: '<x>'}) RETURN r.length AS length, r.lower_bound AS bound, r.cycle AS cycle, r.whole AS whole"
	case r.job == "cycles":
		query = "MATCH (a:Place) RETURN a.id, a.<x> AS length, a.<x>_lower_bound AS bound, a.<x>_cycle AS cycle"
	case r.layout == "packed":
		query = eachPair + "RETURN a.id, b.id, CASE a.<x>_component WHEN b.<x>_component THEN nullIf(a.<x>[b.<x>_index], -1) END AS distance"
	case r.layout == "labels":
		query = eachPair + `AND a.<x> IS NOT NULL AND b.<in> IS NOT NULL
			UNWIND range(0, size(a.<x>_hubs) - 1) AS i UNWIND range(0, size(b.<in>_hubs) - 1) AS j
			WITH * WHERE a.<x>_hubs[i] = b.<in>_hubs[j] RETURN a.id, b.id, min(a.<x>[i] + b.<in>[j]) AS distance`
	default:
		query = "MATCH (a:Place)-[r:<x>]->(b) RETURN a.id, b.id, r.distance, r.lower_bound, r.capacity, r.max_leg, r.path, r.graphdist"
	}
	in := r.name
	if strings.Contains(r.flags, "--directed") {
		in += "_in"
	}
	return []string{strings.NewReplacer("<x>", r.name, "<in>", in).Replace(query)}
}

func (neo4j) removeReaders(*testing.T, result) {}

func (n neo4j) read(t *testing.T, query string) table {
	t.Helper()
	answer, err := bolt.ExecuteQuery(t.Context(), n.server.Driver, query, nil, bolt.EagerResultTransformer)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	var texts []string
	for _, record := range answer.Records {
		texts = append(texts, formatRow(record.Values))
	}
	return newTable(strings.Join(answer.Keys, " "), texts)
}

func (n neo4j) leftovers(t *testing.T) []string {
	t.Helper()
	return n.read(t, `MATCH (a:Place) UNWIND keys(a) AS item WITH item WHERE NOT item IN ['id', 'name'] RETURN item
		UNION MATCH (:Place)-[r]->() RETURN type(r) AS item
		UNION MATCH (r:GraphdistResult|GraphdistUnanswered) RETURN coalesce(r.name, r.result) AS item`).Rows
}
