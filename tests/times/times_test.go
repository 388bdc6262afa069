package times_test

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/connectors/neo4j"
	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/connectors/sqlite"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/internal/testneo4j"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantTimes reads each column as the time of a list's edges. A wanted value lists them in
// order, or is "!" and a part of the refusal.
func wantTimes(t *testing.T, driver connectors.Driver, address, list string, want map[string]string) {
	t.Helper()
	for column, wanted := range want {
		source, err := storage.BuiltIn(driver).OpenSource(t.Context(), storage.Location{Address: address})
		must(t, err)
		request := storage.Request{Relation: list, Flag: "--edges", Properties: []string{column}}
		edges, err := load.Read(t.Context(), load.List{Source: source, Request: request}, nil, load.Options{Time: column})
		must(t, source.Close())
		if refusal, refused := strings.CutPrefix(wanted, "!"); refused || err != nil {
			if !refused || err == nil || !strings.Contains(err.Error(), refusal) {
				t.Errorf("%s: got %v, want %s", column, err, wanted)
			}
			continue
		}
		var got []string
		for _, tick := range slices.Sorted(slices.Values(edges.Times.Ticks)) {
			got = append(got, edges.Times.Text(tick))
		}
		if strings.Join(got, " ") != wanted {
			t.Errorf("%s: got %s, want %s", column, got, wanted)
		}
	}
}

func TestPostgres(t *testing.T) {
	db := testpostgres.Database(t)
	testpostgres.Exec(t, db, `
		CREATE DOMAIN moment AS timestamptz;
		CREATE TABLE paid (source int, target int, zoned moment, local timestamp, day date, epoch numeric, open date);
		INSERT INTO paid VALUES (1, 2, '2024-03-31 02:30:00.000001+02', '1969-12-31 23:59:59.5', '1999-12-31', 1711845000.000000001, 'infinity')`)
	t.Setenv("PGDATESTYLE", "German")
	wantTimes(t, postgres.Driver(), db, "paid", map[string]string{
		"zoned": "2024-03-31T00:30:00.000001Z", "local": "1969-12-31T23:59:59.5", "day": "1999-12-31T00:00:00",
		"epoch": "1711845000.000000001", "open": "!is +Inf",
	})
}

func TestNeo4j(t *testing.T) {
	db := testneo4j.Open(t)
	db.Rows(`CREATE ()-[:PAID {zoned: datetime('2024-06-01T12:00:00.000000001[Europe/Berlin]'), local: localdatetime('2024-03-31T02:30'),
		day: date('1960-02-29'), epoch: 1289241911.72836}]->()`)
	want := map[string]string{"zoned": "2024-06-01T10:00:00.000000001Z", "local": "2024-03-31T02:30:00", "day": "1960-02-29T00:00:00", "epoch": "1289241911.72836"}
	wantTimes(t, neo4j.Driver(), db.URL, "PAID", want)
	delete(want, "local") // That hour does not exist in some zones.
	wantTimes(t, neo4j.Driver(), db.URL, "MATCH (a)-[r]->(b) RETURN a AS source, b AS target, r.zoned AS zoned, r.day AS day, r.epoch AS epoch", want)
}

func TestSQLite(t *testing.T) {
	path := filepath.Join(t.TempDir(), "paid.db")
	db, err := sql.Open("sqlite", path)
	must(t, err)
	_, err = db.ExecContext(t.Context(), `CREATE TABLE paid (source, target, local DATETIME, julian REAL);
		INSERT INTO paid VALUES (1, 2, '2024-03-31 02:30:00.125', 2460400.604), (2, 3, '2024-03-31', 2460400.5)`)
	must(t, err)
	must(t, db.Close())
	wantTimes(t, sqlite.Driver(), path, "paid", map[string]string{"local": "2024-03-31T00:00:00 2024-03-31T02:30:00.125", "julian": "2460400.5 2460400.604"})
}

func TestFiles(t *testing.T) {
	folder, moment := t.TempDir(), time.Date(2024, 3, 31, 2, 30, 0, 1, time.UTC)
	type payment struct {
		Source int64 `parquet:"source"`
		Target int64 `parquet:"target"`
		At     int64 `parquet:"at,timestamp(nanosecond)"`
		Day    int32 `parquet:"day,date"`
	}
	path := filepath.Join(folder, "paid.parquet")
	must(t, parquet.WriteFile(path, []payment{{1, 2, moment.UnixNano(), 365}}))
	wantTimes(t, files.Driver(), path, "", map[string]string{"at": "2024-03-31T02:30:00.000000001Z", "day": "1971-01-01T00:00:00"})

	book, path := excelize.NewFile(), filepath.Join(folder, "paid.xlsx")
	for cell, row := range map[string][]any{"A1": {"source", "target", "at"}, "A2": {1, 2, moment}, "A3": {2, 3, moment.Truncate(24 * time.Hour)}} {
		must(t, book.SetSheetRow("Sheet1", cell, &row))
	}
	must(t, book.SaveAs(path))
	wantTimes(t, files.Driver(), path, "", map[string]string{"at": "2024-03-31T00:00:00 2024-03-31T02:30:00"})

	for name, text := range map[string]string{
		"paid.csv":  "source;target;at\n1;2;2024-03-31 04:30+02:00\n",
		"paid.json": `{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2, "at": "2024-03-31T02:30:00Z"}]}`,
		"paid.gml":  `graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 at "2024-03-31T02:30:00Z" ] ]`,
		"paid.graphml": `<graphml><key id="t" for="edge" attr.name="at" attr.type="string"/><graph edgedefault="directed">
			<node id="a"/><node id="b"/><edge source="a" target="b"><data key="t">2024-03-31T02:30:00Z</data></edge></graph></graphml>`,
	} {
		path := filepath.Join(folder, name)
		must(t, os.WriteFile(path, []byte(text), 0o600))
		wantTimes(t, files.Driver(), path, "", map[string]string{"at": "2024-03-31T02:30:00Z"})
	}
}
