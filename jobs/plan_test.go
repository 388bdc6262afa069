package jobs_test

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testgraph"
	"github.com/graphdist/graphdist/jobs"
)

func socialGraph(t *testing.T) string {
	t.Helper()
	return writeSketch(t, testgraph.PowerLaw(testgraph.Random(1), 30000, 120000, 2.3))
}

func TestThePlannersChoice(t *testing.T) {
	social, small := socialGraph(t), writeSketch(t, testgraph.Gnp(testgraph.Random(1), 700, 0.05))
	store := sqliteSite(t).store
	for _, c := range []struct {
		why, edges, flags string
		method, layout    string
	}{
		{"exact costs no more", small, "--additive 8", "bfs", "packed"},
		{"n² cells fit comfortably, and are quick to read", social, "--additive 2", "bfs", "packed"},
		{"n² cells would take much of the room", social, "--additive 2 --max-result-size 2GB", "labels", "labels"},
		{"the user names the method", social, "--method labels", "labels", "labels"},
		{"nearly all cells would be empty", writeSketch(t, testgraph.Grid(300, 300)), "--max-distance 2 --to none", "bfs", "rows"},
		{"a small map is cheap to list", writeSketch(t, testgraph.Grid(55, 55)), "--weight km", "dijkstra", "packed"},
		{"near pairs are few", social, "--max-distance 1", "bfs", "rows"},
		{"a file holds rows", small, "--to=" + store + ".csv", "bfs", "rows"},
	} {
		s := mustRun(t, jobOf(t, config.APSP, "--dry-run --from", c.edges, "--to", store, c.flags))
		if s.Method != c.method || s.Layout != c.layout {
			t.Errorf("%s, but the plan is %+v", c.why, s.Plan)
		}
		if first := s.Plan[0]; first.Method != s.Method || first.Lost != "" ||
			slices.ContainsFunc(s.Plan[1:], func(c jobs.Candidate) bool { return c.Lost == "" }) {
			t.Errorf("the plan does not give the choice and then the reasons: %+v", s.Plan)
		}
	}
}

func TestThePlanIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	flags := "--dry-run --additive 4 --to " + sqliteSite(t).store + " --from " + socialGraph(t)
	verdicts := func(threads string) (all []string) {
		for _, c := range mustRun(t, jobOf(t, config.APSP, flags, "--threads", threads)).Plan {
			all = append(all, c.Method+" "+c.Layout+" "+c.Lost)
		}
		return all
	}
	if diff := cmp.Diff(verdicts("1"), verdicts("6")); diff != "" {
		t.Error(diff)
	}
}

func TestARefusalNamesAToleranceThatFits(t *testing.T) {
	suggestion := regexp.MustCompile(`with (--(?:additive|stretch|max-distance) [\d.]+)`)
	for kind, flags := range map[config.Kind]string{
		config.APSP:     "--layout labels --from " + socialGraph(t),
		config.Capacity: "--weight km --legs --from " + writeSketch(t, testgraph.Grid(10, 10)),
	} {
		store := "--to " + sqliteSite(t).store
		exact := mustRun(t, jobOf(t, kind, flags, store, "--dry-run")).Plan[0]
		store += fmt.Sprint(" --max-result-size ", exact.Bytes*3/4)
		summary, err := jobs.Runner{}.Run(t.Context(), jobOf(t, kind, flags, store))
		named := suggestion.FindAllStringSubmatch(summary.Error, -1)
		if !errors.Is(err, jobs.ErrInput) || len(named) < 2 || summary.Seconds.Compute > 0 {
			t.Fatalf("%s: got %v after computing for %v s", kind, err, summary.Seconds.Compute)
		}
		for _, remedy := range named {
			if fitted := mustRun(t, jobOf(t, kind, flags, store, remedy[1])); fitted.Stretch == 1 && fitted.Additive == 0 && !strings.Contains(remedy[1], "max-distance") {
				t.Errorf("%s: the exact result fits after all", kind)
			}
		}
	}
}

func TestALongForecastNamesWhatWouldBeQuicker(t *testing.T) {
	flags := "--dry-run --to none --layout labels --weight km --threads 1 --max-memory 64GB --from " + writeSketch(t, testgraph.Gnm(testgraph.Random(1), 30000, 120000))
	warnings := func(s *jobs.Summary) []string {
		return slices.DeleteFunc(s.Notes, func(note string) bool { return !strings.HasPrefix(note, "the forecast is") })
	}
	slow := warnings(mustRun(t, jobOf(t, config.APSP, flags, "--timeout 1m")))
	if len(slow) != 1 || !strings.Contains(slow[0], "more than --timeout 1m0s leaves") {
		t.Fatalf("the warnings are %q", slow)
	}
	remedies := regexp.MustCompile(`--(?:additive|stretch) [\d.]+\b`).FindAllString(slow[0], -1)
	if len(remedies) != 2 {
		t.Fatalf("the warning is %q", slow[0])
	}
	for _, remedy := range remedies {
		quicker := mustRun(t, jobOf(t, config.APSP, flags, remedy))
		if chosen := quicker.Plan[0]; chosen.ComputeSeconds+chosen.WriteSeconds > 60 || len(warnings(quicker)) > 0 {
			t.Errorf("with %s, the plan is %+v and the notes are %q", remedy, chosen, quicker.Notes)
		}
	}
}
