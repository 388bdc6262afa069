package compatibility

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/graphdist/graphdist/internal/testprogram"
)

// summary is a run's summary, decoded without the project's types.
type summary map[string]any

// publish runs a job on a graph. The flags say where it reads and writes.
func publish(t *testing.T, binary string, r result, g graph, flags []string) summary {
	t.Helper()
	path := filepath.Join(t.TempDir(), "summary.json")
	testprogram.Run(t, slices.Concat([]string{binary}, r.arguments(t, g), flags, []string{"--summary", path})...)
	text, err := os.ReadFile(path)
	must(t, err)
	s := parseSummary(t, string(text))
	if s["status"] != "ok" || r.layout != "" && s["layout"] != r.layout {
		t.Fatalf("the run did not publish what was asked: %s", text)
	}
	if shards, _ := s["shards"].(map[string]any); r.cluster && shards["done"] != float64(shardCount) {
		t.Fatalf("the run did not write %d shards: %s", shardCount, text)
	}
	return s
}

func parseSummary(t *testing.T, text string) (s summary) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &s); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	return s
}

func (s summary) text(key string) string {
	text, _ := s[key].(string)
	return text
}

// expectSummary checks that a summary has all the keys of the released one, and
// the control's values where the graph alone decides them.
func expectSummary(t *testing.T, got, released, control summary) {
	t.Helper()
	expectKeys(t, "summary", map[string]any(got), map[string]any(released))
	expectValues(t, got, control, "job", "directed", "weighted", "nodes", "edges", "rows", "sum", "max", "statuses", "on_cycle", "girth")
}

func expectValues(t *testing.T, got, want summary, keys ...string) {
	t.Helper()
	for _, key := range keys {
		if !reflect.DeepEqual(got[key], want[key]) {
			t.Errorf("summary.%s is %v, and the release gives %v", key, got[key], want[key])
		}
	}
}

// expectKeys compares the keys and types of two JSON values, at every depth.
func expectKeys(t *testing.T, path string, got, want any) {
	t.Helper()
	if reflect.TypeOf(got) != reflect.TypeOf(want) {
		t.Errorf("%s is a %T, and was a %T", path, got, want)
		return
	}
	switch want := want.(type) {
	case []any:
		if got := got.([]any); len(got) > 0 && len(want) > 0 {
			expectKeys(t, path+"[0]", got[0], want[0])
		}
	case map[string]any:
		if path == "summary.shards.by" { // Its keys name processes.
			return
		}
		for key := range want {
			if value, ok := got.(map[string]any)[key]; ok {
				expectKeys(t, path+"."+key, value, want[key])
			} else {
				t.Errorf("%s.%s is gone", path, key)
			}
		}
	}
}
