package postgres_test

import (
	"testing"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

func TestListsPastTheMemoryAreRefusedEarly(t *testing.T) {
	address := testpostgres.Database(t)
	testpostgres.Exec(t, address, "CREATE EXTENSION citext")
	const endless = "generate_series(1, 1e12::bigint)"
	for query, cause := range map[string]string{
		"SELECT 0 AS source, " + endless + " AS target":                         "edges",
		"SELECT 'a'::citext AS source, " + endless + "::text::citext AS target": "citext keys",
		"SELECT 1 AS source, 2 AS target, repeat('x', 3 << 20) AS notes":        "a row of 3.0 MiB",
	} {
		list := load.List{Source: openSource(t, address), Request: storage.Request{Relation: query, Flag: "--edges"}}
		_, err := load.Read(t.Context(), list, nil, load.Options{MaxMemory: 2 << 20})
		refused(t, err, fault.ErrInput, cause, "--max-memory")
	}
}

func TestCitextKeysOfAnEarlierListStillCount(t *testing.T) {
	address := testpostgres.Database(t)
	testpostgres.Exec(t, address, "CREATE EXTENSION citext")
	source := openSource(t, address)
	check(t, scan(t.Context(), source, "SELECT generate_series(1, 40000)::text::citext", &collector{}))
	list := load.List{Source: source, Request: storage.Request{Relation: "SELECT 1 AS source, 2 AS target", Flag: "--edges"}}
	_, err := load.Read(t.Context(), list, nil, load.Options{MaxMemory: 2 << 20})
	refused(t, err, fault.ErrInput, "citext keys", "--max-memory")
}
