package report_test

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/graphdist/graphdist/jobs"
)

// view is what testdata/inspect.html finds in the page at one width.
type view struct {
	Heading, Text                           string
	Active, Unpainted, Runs, Marks          int
	Overflows, TicksOverlap, ReasonsCut     bool
	ColumnHeights, ErrorShares, PhaseShares []float64
}

func findBrowser(t *testing.T) string {
	t.Helper()
	for _, name := range []string{os.Getenv("GRAPHDIST_TEST_BROWSER"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("Chromium is missing, and tests may not skip in CI")
	}
	t.Skip("install Chromium, or name it in GRAPHDIST_TEST_BROWSER")
	return ""
}

// inspect opens a page in Chromium, and fails the test if it fetches anything.
func inspect(t *testing.T, page string) []view {
	t.Helper()
	browser := findBrowser(t)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/":
			http.ServeFile(w, r, "testdata/inspect.html")
		case "/report.html":
			_, _ = io.WriteString(w, page)
		default:
			t.Errorf("the page fetched %s", r.URL)
		}
	}))
	defer server.Close()

	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + t.TempDir(), "--dump-dom",
		// The page is the test's own. The sandbox does not start as root, nor in many containers.
		"--no-sandbox",
	}
	var log strings.Builder
	command := exec.CommandContext(t.Context(), browser, append(args, server.URL)...)
	command.Stderr = &log
	dom, err := command.Output()
	found := regexp.MustCompile(`<output>(.+)</output>`).FindSubmatch(dom)
	if err != nil || found == nil {
		t.Fatalf("Chromium printed no findings: %v\n%s", err, &log)
	}
	var views []view
	findings, err := url.PathUnescape(string(found[1]))
	if err == nil {
		err = json.Unmarshal([]byte(findings), &views)
	}
	if err != nil || len(views) != 2 {
		t.Fatalf("bad findings: %v\n%s", err, findings)
	}
	return views
}

func TestBrowserDrawsTheFiguresAndShowsUsersTextAsText(t *testing.T) {
	markup := func(label string) string {
		return label + `</title></pre></svg>"'><img src=/x><script>x()</script> & 距離`
	}
	name := markup(strings.Repeat("n", 63))
	good := published()
	good.Query, good.Where, good.Notes = markup("query"), markup("where"), []string{markup("note")}
	good.Nearest, good.Farthest = &jobs.Pair{Source: markup("key"), Distance: "1"}, &jobs.Pair{Distance: "4"}
	good.Histogram = nil
	var heights []float64
	for i := range 16 {
		good.Histogram = append(good.Histogram, jobs.Bin{From: float64(i << 17), To: float64((i + 1) << 17), Count: int64(i % 5)})
		heights = append(heights, float64(i%5*50))
	}
	unchanged := good
	unchanged.Status, unchanged.Seconds = jobs.StatusUnchanged, jobs.Seconds{Read: 1, Total: 1}
	failed := jobs.Summary{Job: "apsp", Status: jobs.StatusFailed, Error: markup("error")}

	for _, got := range inspect(t, render(t, name, failed, unchanged, good, published())) {
		for _, label := range []string{"query", "where", "note", "key", "error"} {
			if !strings.Contains(got.Text, markup(label)) {
				t.Errorf("the page does not show %q", markup(label))
			}
		}
		want := view{
			Heading: name, Text: got.Text, Runs: 4, Marks: 4, ColumnHeights: heights,
			ErrorShares: []float64{1, 0.5, 0.125, 0.75}, PhaseShares: []float64{0.1, 0.05, 0.5, 0.05, 0.2, 0.1},
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 0.01)); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}
