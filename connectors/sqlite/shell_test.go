package sqlite_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/internal/storage"
)

// exactly writes a value as SQL. A float is built from its parts by the
// shell's ieee754, since a decimal literal may be read inexactly.
func exactly(value any) string {
	switch value := value.(type) {
	case nil:
		return "NULL"
	case float64:
		fraction, exponent := math.Frexp(value)
		if value == 0 {
			return "0.0"
		}
		return fmt.Sprintf("ieee754(%d, %d)", int64(fraction*(1<<53)), exponent-53)
	case string:
		return "'" + strings.ReplaceAll(value, "'", "''") + "'"
	case []any:
		members := make([]string, len(value))
		for i, member := range value {
			members[i] = exactly(member)
		}
		return "json_array(" + strings.Join(members, ", ") + ")"
	default:
		return fmt.Sprint(value)
	}
}

func (s fixture) expectWholeInShell(sample conformance.Sample) {
	s.Helper()
	var rows []string
	for _, row := range sample.Rows {
		values := make([]string, len(row))
		for i, value := range row {
			values[i] = exactly(value)
		}
		rows = append(rows, "("+strings.Join(values, ", ")+")")
	}
	script := fmt.Sprintf("SELECT count(*) FROM %[1]s; SELECT * FROM (VALUES %[2]s) EXCEPT SELECT * FROM %[1]s", sample.Result.Name, strings.Join(rows, ", "))
	s.expectShell(script, fmt.Sprint(len(rows)))
}

func TestStockShellReadsEveryResult(t *testing.T) {
	s := newFixture(t)
	for kind := range conformance.Samples(conformance.IntKeys(6)) {
		s.publish(sample(kind, kind))
		s.expectWholeInShell(sample(kind, kind))
	}
}

func TestPackedFloatsAreExactAtEveryExponent(t *testing.T) {
	const nodes = 46
	random := rand.New(rand.NewPCG(1, 2))
	var exponent uint64
	floats := conformance.Matrices(conformance.IntKeys(nodes), []int32{0, nodes},
		storage.Column{Name: "distance", Type: storage.RealColumn}, func(int32) int { return 8 },
		func(_, _ int32) uint64 {
			exponent = (exponent + 1) % 2047
			return exponent<<52 | random.Uint64()>>12
		})
	floats.Result.Name = "floats"
	s := newFixture(t)
	s.publish(floats)
	s.expectWhole(floats)
	s.expectWholeInShell(floats)
}

func TestLookupsUseIndexes(t *testing.T) {
	const (
		pair     = "SELECT * FROM r WHERE source = 60 AND target = 50"
		source   = "SELECT * FROM r WHERE source = 60 AND distance <= 2"
		target   = "SELECT * FROM r WHERE target = 60"
		join     = "SELECT * FROM trips JOIN r ON r.source = trips.a AND r.target = trips.b"
		optional = "SELECT (SELECT distance FROM r WHERE source = trips.a AND target = trips.b) FROM trips"
		capacity = "SELECT min(distance) FROM r WHERE source = 60 AND target = 50 AND capacity >= 7"
	)
	// Each query maps to the one table that it may read whole.
	for kind, queries := range map[string]map[string]string{
		"apsp_rows":       {pair: "", source: "", join: "trips", optional: "trips"},
		"packed_mixed":    {pair: "", source: "", target: "", join: "trips", optional: "trips"},
		"packed_real":     {pair: "", source: "", target: "", join: "trips", optional: "trips"},
		"labels_directed": {pair: "", source: "t", target: "s", join: "trips", optional: "trips"},
		"labels_bounded":  {pair: "", source: "t", join: "trips", optional: "trips"},
		"pairs":           {pair: "", source: "", join: "trips"},
		"cycles":          {"SELECT * FROM r WHERE node = 60": ""},
		"capacity":        {capacity: "", source: ""},
	} {
		s := newFixture(t)
		s.publish(sample("r", kind))
		s.shell("CREATE TABLE trips (a INTEGER, b INTEGER)")
		for query, scanned := range queries {
			plan := s.shell("EXPLAIN QUERY PLAN " + query)
			for line := range strings.Lines(plan) {
				_, table, scans := strings.Cut(line, "SCAN ")
				// graphdist_bytes has one row.
				if scans && strings.Fields(table)[0] != scanned && !strings.HasPrefix(table, "graphdist_bytes") ||
					strings.Contains(line, "AUTOMATIC") || strings.Contains(line, "MATERIALIZE") || !strings.Contains(plan, "SEARCH") {
					t.Fatalf("%s: %s\n%s", kind, query, plan)
				}
			}
		}
	}
}

func TestQueryToPasteQuotesOnlyWhatNeedsIt(t *testing.T) {
	s := newFixture(t)
	for name, want := range map[string]string{
		"hops":  `SELECT * FROM hops WHERE source = 40 AND target = 50;`,
		"order": `SELECT * FROM "order" WHERE source = 40 AND target = 50;`,
		"a.b":   `SELECT * FROM "a.b" WHERE source = 40 AND target = 50;`,
	} {
		if got := s.publish(sample(name, "packed_1")).Query; got != want {
			t.Errorf("got %s; want %s", got, want)
		}
	}
}

func TestDocumentedQueriesFindRows(t *testing.T) {
	s := newFixture(t)
	keys := &storage.Keys{Type: storage.KeyType{Kind: storage.IntKey}, Ints: []int64{1, 9, 2, 3, 4, 5}}
	for name, kind := range map[string]string{"hops": "apsp_rows", "routes": "capacity", "flights": "capacity_legs_path", "walks": "pairs_paths"} {
		result := conformance.Samples(keys)[kind]
		result.Result.Name = name
		s.publish(result)
	}
	s.shell("CREATE TABLE trips AS SELECT 1 AS a, 9 AS b")
	manual, err := os.ReadFile("../../docs/sqlite.md")
	s.must(err)
	var answers []string
	for _, match := range regexp.MustCompile("`(SELECT .*)` \\|").FindAllSubmatch(manual, -1) {
		answers = append(answers, s.shell(string(match[1])))
	}
	if got, want := fmt.Sprintf("%q", answers), `["1" "9" "1|9|1" "1|9|1" "9" "7" "1\n9"]`; got != want {
		t.Errorf("got %s; want %s", got, want)
	}
}
