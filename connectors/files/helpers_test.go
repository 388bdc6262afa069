package files_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

func listAt(tb testing.TB, path string, opts storage.FileOptions) load.List {
	tb.Helper()
	source, err := files.OpenSource(path, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return load.List{Source: source}
}

// listOf serves content as standard input, which has no name to go by.
func listOf(tb testing.TB, content string, opts storage.FileOptions) load.List {
	tb.Helper()
	opts.Stdin = strings.NewReader(content)
	return listAt(tb, files.StdioAddress, opts)
}

func fileOf(tb testing.TB, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "list")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func kindOf(edges *load.Edges) string {
	kind := map[bool]string{true: "directed", false: "undirected"}[edges.Directed]
	switch {
	case edges.Ints != nil:
		return kind + " ints"
	case edges.Reals != nil:
		return kind + " reals"
	}
	return kind + " hops"
}

// formatEdges writes edges as "a>b:weight", in the order read.
func formatEdges(edges *load.Edges) string {
	var spelled []string
	for i, tail := range edges.Tails {
		edge := edges.Keys.Text(tail) + ">" + edges.Keys.Text(edges.Heads[i])
		if edges.Ints != nil {
			edge += fmt.Sprint(":", edges.Ints[i])
		} else if edges.Reals != nil {
			edge += fmt.Sprint(":", edges.Reals[i])
		}
		spelled = append(spelled, edge)
	}
	return strings.Join(spelled, " ")
}

// readCase is a file, the options to read it with, and the expected outcome. That is
// either its edges or, after "!", parts of the error message, separated by "…".
type readCase struct {
	name, content string
	file          storage.FileOptions
	opts          load.Options
	want          string
}

func checkReadCases(t *testing.T, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			edges, err := load.Read(t.Context(), listOf(t, c.content, c.file), nil, c.opts)
			checkOutcome(t, c.want, err, func() string { return formatEdges(edges) })
		})
	}
}

func checkOutcome(t *testing.T, want string, err error, got func() string) {
	t.Helper()
	refusal, refused := strings.CutPrefix(want, "!")
	switch {
	case err != nil && refused:
		checkRefusal(t, err, strings.Split(refusal, "…")...)
	case err != nil:
		t.Errorf("refused: %v", err)
	case got() != want:
		t.Errorf("read %.300q, want %q", got(), want)
	}
}

func checkRefusal(t *testing.T, err error, parts ...string) {
	t.Helper()
	if !errors.Is(err, fault.ErrInput) {
		t.Fatalf("got %v, want a refusal of the input", err)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q does not say %q", err, part)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// chain lists the edges from first to first+1 and so on, in a format such as "%d %d\n".
func chain(format string, first, edges int) string {
	var content strings.Builder
	for node := first; node < first+edges; node++ {
		fmt.Fprintf(&content, format, node, node+1)
	}
	return content.String()
}
