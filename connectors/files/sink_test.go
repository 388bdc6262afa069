package files_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	_ "github.com/graphdist/graphdist/internal/testgraph" // seeds the property tests
)

var ends = []storage.Column{{Name: "source", Type: storage.NodeColumn, Role: storage.KeyRole}, {Name: "target", Type: storage.NodeColumn, Role: storage.KeyRole}}

func pairsResult(keys *storage.Keys) (storage.Result, *storage.Rows) {
	columns := append(slices.Clone(ends), storage.Column{Name: "distance", Type: storage.RealColumn},
		storage.Column{Name: "status", Type: storage.TextColumn}, storage.Column{Name: "path", Type: storage.PathColumn})
	second := []bool{false, true}
	return storage.Result{Keys: keys, Shape: storage.Shape{Columns: columns}}, &storage.Rows{Count: 2, Vectors: []storage.Vector{
		{Nodes: []int32{0, 1}}, {Nodes: []int32{1, 0}}, {Reals: []float64{0.1, 0}, Nulls: second},
		{Texts: []string{"ok", "unreachable"}}, {Paths: [][]int32{{0, 1}, nil}, Nulls: second},
	}}
}

// ringResult has a row from each node to the next, whose distance is the node's number.
func ringResult(keys *storage.Keys) (storage.Result, *storage.Rows) {
	rows := &storage.Rows{Count: keys.Len(), Vectors: make([]storage.Vector, 3)}
	for node := range int32(keys.Len()) {
		rows.Vectors[0].Nodes = append(rows.Vectors[0].Nodes, node)
		rows.Vectors[1].Nodes = append(rows.Vectors[1].Nodes, (node+1)%int32(keys.Len()))
		rows.Vectors[2].Ints = append(rows.Vectors[2].Ints, int64(node))
	}
	columns := append(slices.Clone(ends), storage.Column{Name: "distance", Type: storage.IntColumn})
	return storage.Result{Keys: keys, Shape: storage.Shape{Columns: columns, Matrix: true}}, rows
}

func intKeys(values ...int64) *storage.Keys {
	return &storage.Keys{Type: storage.KeyType{Kind: storage.IntKey}, Ints: values}
}

func publish(t *testing.T, sink storage.Sink, result storage.Result, batch storage.Batch) (receipt storage.Receipt) {
	t.Helper()
	lock := must(sink.Lock(t.Context(), "result"))
	stage := must(lock.Stage(t.Context(), result))
	err := errors.Join(stage.Write(t.Context(), batch),
		stage.Publish(t.Context(), func(r storage.Receipt) storage.Run { receipt = r; return storage.Run{} }),
		stage.Discard(), lock.Release())
	if err != nil {
		t.Fatal(err)
	}
	return receipt
}

func TestCSVText(t *testing.T) {
	const header = "source,target,distance,status,path\n"
	formula := &storage.Keys{Texts: []string{"=1+1", `a"b`}}
	for _, c := range []struct {
		keys *storage.Keys
		raw  bool
		want string
	}{
		{intKeys(-1, 2), false, `-1,2,0.1,ok,"[-1,2]"` + "\n2,-1,,unreachable,\n"},
		{formula, false, `'=1+1,"a""b",0.1,ok,"[""=1+1"",""a\""b""]"` + "\n" + `"a""b",'=1+1,,unreachable,` + "\n"},
		{formula, true, `=1+1,"a""b",0.1,ok,"[""=1+1"",""a\""b""]"` + "\n" + `"a""b",=1+1,,unreachable,` + "\n"},
	} {
		var out bytes.Buffer
		result, rows := pairsResult(c.keys)
		receipt := publish(t, must(files.OpenSink(files.StdioAddress, storage.FileOptions{Stdout: &out, RawCSV: c.raw})), result, rows)
		if out.String() != header+c.want || receipt.Bytes != int64(out.Len()) {
			t.Errorf("wrote %d bytes:\n%s\nwant:\n%s", receipt.Bytes, &out, header+c.want)
		}
	}
}

func checkRoundTrip(t *testing.T, path string, keys *storage.Keys) string {
	t.Helper()
	result, rows := ringResult(keys)
	publish(t, must(files.OpenSink(path, storage.FileOptions{RawCSV: true})), result, rows)
	edges, err := load.Read(t.Context(), listAt(t, path, storage.FileOptions{}), nil, load.Options{Weight: "distance"})
	if err != nil {
		return err.Error()
	}
	if !slices.Equal(edges.Tails, rows.Vectors[0].Nodes) || !slices.Equal(edges.Heads, rows.Vectors[1].Nodes) || !slices.Equal(edges.Ints, rows.Vectors[2].Ints) {
		return "read " + formatEdges(edges)
	}
	return cmp.Diff(keys, edges.Keys)
}

func TestAnyTextSurvivesCSV(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	piece := rapid.SampledFrom([]string{"a", "7", "é", `"`, "'", ",", ";", "|", "\t", " ", "\u00a0", "\n", "\r", "#", "%", `\`, "N", "=", "`", "\ufeff", "\x1a", "{"})
	key := rapid.Custom(func(r *rapid.T) (key string) {
		for _, p := range rapid.SliceOfN(piece, 1, 5).Draw(r, "pieces") {
			key += p
		}
		return key
	})
	rapid.Check(t, func(r *rapid.T) {
		texts := append(rapid.SliceOfN(key, 1, 6).Draw(r, "keys"), "word")
		slices.Sort(texts)
		if diff := checkRoundTrip(t, path, &storage.Keys{Texts: slices.Compact(texts)}); diff != "" {
			r.Fatal(diff)
		}
	})
}

func TestKeysSurviveEveryFormat(t *testing.T) {
	many := intKeys(math.MinInt64)
	for key := range int64(40_000) {
		many.Ints = append(many.Ints, key<<40+1)
	}
	for _, name := range []string{"out.csv", "out.CSV.GZ", "out.parquet"} {
		for _, keys := range []*storage.Keys{many, {Texts: []string{" a\n", "007", "b;\"`"}}} {
			if diff := checkRoundTrip(t, filepath.Join(t.TempDir(), name), keys); diff != "" {
				t.Errorf("%s: %.300s", name, diff)
			}
		}
	}
	uuids := &storage.Keys{Type: storage.KeyType{Kind: storage.UUIDKey}, Texts: []string{"0a000000-0000-4000-8000-00000000000a"}}
	if diff := checkRoundTrip(t, filepath.Join(t.TempDir(), "out.parquet"), uuids); diff != "" {
		t.Error(diff)
	}
}

func namesIn(folder string) (names []string) {
	for _, entry := range must(os.ReadDir(folder)) {
		names = append(names, entry.Name())
	}
	return names
}

func TestTheOldFileStandsUntilTheSwitch(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out.csv")
	must(0, os.WriteFile(path, []byte("old"), 0o600))
	must(0, os.WriteFile(filepath.Join(folder, ".out.csv.graphdist-partial"), []byte("of a dead run"), 0o600))
	sink := must(files.OpenSink(path, storage.FileOptions{}))
	result, rows := ringResult(intKeys(1, 2))

	lock := must(sink.Lock(t.Context(), "one"))
	if _, err := sink.Lock(t.Context(), "another"); !errors.Is(err, fault.ErrBusy) {
		t.Errorf("a second claim got %v", err)
	}
	stage := must(lock.Stage(t.Context(), result))
	must(0, errors.Join(stage.Write(t.Context(), rows), stage.Discard(), lock.Release()))
	if string(must(os.ReadFile(path))) != "old" || len(namesIn(folder)) != 1 {
		t.Errorf("a discarded run left %q", namesIn(folder))
	}

	receipt := publish(t, sink, result, rows)
	info := must(os.Stat(path))
	if string(must(os.ReadFile(path))) != "source,target,distance\n1,2,0\n2,1,1\n" || receipt.Bytes != info.Size() || len(namesIn(folder)) != 1 {
		t.Errorf("a published run left %q and reported %+v", namesIn(folder), receipt)
	}
	if runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("a private result became %v", info.Mode())
	}
}

func TestALinkToTheResultStaysALink(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "latest.csv")
	if err := os.Symlink("dated.csv", link); err != nil {
		t.Skip(err)
	}
	result, rows := ringResult(intKeys(1, 2))
	publish(t, must(files.OpenSink(link, storage.FileOptions{})), result, rows)
	if target, err := os.Readlink(link); err != nil || len(must(os.ReadFile(filepath.Join(folder, target)))) == 0 {
		t.Errorf("the link leads to %q: %v", target, err)
	}
}

func TestLayouts(t *testing.T) {
	folder := t.TempDir()
	must(0, os.Mkdir(filepath.Join(folder, "folder.csv"), 0o700))
	result, _ := ringResult(intKeys(10, 20))
	layouts := func(path string) ([]storage.LayoutCost, error) {
		return must(files.OpenSink(path, storage.FileOptions{})).Layouts(t.Context(), result)
	}
	if got := must(layouts(filepath.Join(folder, "out.csv"))); len(got) != 1 || got[0].Layout != storage.RowsLayout || got[0].BytesPerItem != 10 {
		t.Errorf("a file offers %+v", got)
	}
	if got := must(layouts(files.DiscardAddress)); len(got) != 3 || got[0] != (storage.LayoutCost{Layout: storage.PackedLayout}) {
		t.Errorf("none offers %+v", got)
	}
	_, err := layouts(filepath.Join(folder, "absent", "out.csv"))
	checkRefusal(t, err, "create the folder")
	_, err = layouts(filepath.Join(folder, "folder.csv"))
	checkRefusal(t, err, "not an ordinary file")
	_, err = files.OpenSink("out.xlsx", storage.FileOptions{})
	checkRefusal(t, err, ".parquet")
	if names := namesIn(folder); len(names) != 1 {
		t.Errorf("offers wrote %q", names)
	}
}
