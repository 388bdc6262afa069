package files_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

func compressed(content string, open func(io.Writer) io.WriteCloser) string {
	var out bytes.Buffer
	packer := open(&out)
	must(io.WriteString(packer, content))
	must(0, packer.Close())
	return out.String()
}

func gzipped(content string) string {
	return compressed(content, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
}

func zstded(content string) string {
	return compressed(content, func(w io.Writer) io.WriteCloser { return must(zstd.NewWriter(w)) })
}

func zipped(namesAndContents ...string) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for i := 0; i < len(namesAndContents); i += 2 {
		must(io.WriteString(must(archive.Create(namesAndContents[i])), namesAndContents[i+1]))
	}
	must(0, archive.Close())
	return out.String()
}

const twoEdges = "1,2\n2,3\n"

func compressedForms() map[string]string {
	return map[string]string{
		"gzip":       gzipped(twoEdges),
		"gzip twice": gzipped(gzipped(twoEdges)),
		"gzip parts": gzipped("1,2\n") + gzipped("2,3\n"),
		"bzip2":      "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x78\x15\xe9\xc1\x00\x00\x02\x58\x00\x00\x10\x00\x04\x38\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x41\xe0\x57\xa7\x04",
		"xz":         compressed(twoEdges, func(w io.Writer) io.WriteCloser { return must(xz.NewWriter(w)) }),
		"zstd":       zstded(twoEdges),
		"zip":        zipped("data/", "", "data/edges.csv", twoEdges, "__MACOSX/data/._edges.csv", "x", "README.txt", "x"),
	}
}

func TestCompressionIsToldFromContent(t *testing.T) {
	for name, content := range compressedForms() {
		checkReadCases(t, []readCase{
			{name: name, content: content, want: "1>2 2>3"},
			{name: name + " cut short", content: content[:len(content)-5], want: "!damaged or cut short"},
		})
		list := listAt(t, fileOf(t, content), storage.FileOptions{})
		for range 2 {
			edges, err := load.Read(t.Context(), list, nil, load.Options{})
			checkOutcome(t, "1>2 2>3", err, func() string { return formatEdges(edges) })
		}
	}
}

func TestArchivesThatAreNoSingleList(t *testing.T) {
	var tarred bytes.Buffer
	must(0, tar.NewWriter(&tarred).WriteHeader(&tar.Header{Name: "edges.csv"}))
	checkReadCases(t, []readCase{
		{name: "two files", content: zipped("a.csv", twoEdges, "b.csv", twoEdges), want: `!2 files…"a.csv"`},
		{name: "no file", content: zipped(), want: "!0 files"},
		{name: "tar", content: gzipped(tarred.String()), want: "!tar archive"},
		{name: "layer on layer", content: gzipped(gzipped(gzipped(gzipped(twoEdges)))), want: "!more than 3 times"},
		{name: "a bomb", content: strings.Repeat(zstded(strings.Repeat("1 2\n", 30)+strings.Repeat("#"+strings.Repeat("x", 20_000)+"\n", 200)), 80), want: "!256 MiB…200 times"},
	})
}

func TestStandardInputIsReadOnce(t *testing.T) {
	list := listOf(t, twoEdges, storage.FileOptions{})
	_, err := load.Read(t.Context(), list, &list, load.Options{})
	checkRefusal(t, err, "only once")
}

func TestAStalledPipeDoesNotOutlastTheRun(t *testing.T) {
	stalled, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	_, err := load.Read(ctx, listAt(t, files.StdioAddress, storage.FileOptions{Stdin: stalled}), nil, load.Options{})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
