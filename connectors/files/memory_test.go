package files_test

import (
	"bytes"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/ulikunitz/xz"

	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
)

const mebibyte = 1 << 20

type textEdge struct {
	Source string `parquet:"source,zstd"`
	Target string `parquet:"target,zstd"`
	Notes  string `parquet:"notes,zstd"`
}

func parquetOf(rows []textEdge, options ...parquet.WriterOption) string {
	var out bytes.Buffer
	must(0, parquet.Write(&out, rows, append(options, parquet.SkipPageBounds("source"), parquet.SkipPageStatistics("source"),
		parquet.SkipPageBounds("notes"), parquet.SkipPageStatistics("notes"))...))
	return out.String()
}

func TestBuffersPastTheLimitAreRefusedBeforeTheyAreTaken(t *testing.T) {
	const window, limit = 8 * mebibyte, 4 * mebibyte
	filler := strings.Repeat("# filler\n", mebibyte/8)
	wideXZ := compressed(twoEdges, func(w io.Writer) io.WriteCloser { return must(xz.WriterConfig{DictCap: window}.NewWriter(w)) })
	narrowXZ := compressed(twoEdges, func(w io.Writer) io.WriteCloser { return must(xz.WriterConfig{DictCap: mebibyte}.NewWriter(w)) })
	wideZstd := compressed(filler+twoEdges, func(w io.Writer) io.WriteCloser { return must(zstd.NewWriter(w, zstd.WithWindowSize(window))) })
	for name, c := range map[string]struct{ content, refusal string }{
		"xz":                   {wideXZ, "unpacking…8.0 MiB…4.0 MiB…unpack it first"},
		"zstd":                 {wideZstd, "unpacking…8.0 MiB…4.0 MiB…unpack it first"},
		"a later part of xz":   {narrowXZ + wideXZ, "window"},
		"a later part of zstd": {zstded(twoEdges) + wideZstd, "window"},
		"a workbook":           {zipped("xl/workbook.xml", "", "xl/sharedStrings.xml", filler), "workbook…4.0 MiB…CSV"},
		"a page of Parquet":    {parquetOf([]textEdge{{Source: strings.Repeat("x", window)}}), "decoding…4.0 MiB…smaller pages"},
		"a long line":          {strings.Repeat("x", window), "long lines…4.0 MiB…a row on each line"},
		"a copy of a pipe":     {"PK\x03\x04" + strings.Repeat("x", window), "temporary copy of standard input…4.0 MiB…by its path"},
	} {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := load.Read(t.Context(), listOf(t, c.content, storage.FileOptions{}), nil, load.Options{MaxMemory: limit})
			runtime.ReadMemStats(&after)
			checkRefusal(t, err, append(strings.Split(c.refusal, "…"), "--max-memory")...)
			if taken := after.TotalAlloc - before.TotalAlloc; taken >= window {
				t.Errorf("%d bytes were allocated", taken)
			}
		})
	}
	checkReadCases(t, []readCase{
		{name: "xz within the limit", content: narrowXZ + wideXZ, opts: load.Options{MaxMemory: 2 * window}, want: "1>2 2>3 1>2 2>3"},
		{name: "zstd within the limit", content: wideZstd, opts: load.Options{MaxMemory: 2 * window}, want: "1>2 2>3"},
		{name: "buffers and rows add up", content: zstded(chain("%d %d\n", 1, 40_000) + filler), opts: load.Options{MaxMemory: 9 * mebibyte},
			want: "!edges…with the source's buffers…9.0 MiB"},
	})
}

func TestParquetNeedsMemoryOnlyForAPageOfEachWantedColumn(t *testing.T) {
	rows := make([]textEdge, 20_000)
	for i := range rows {
		rows[i] = textEdge{Source: strings.Repeat("a", 200), Target: "b"}
	}
	rows[0].Notes = strings.Repeat("x", 4*mebibyte)
	content := parquetOf(rows, parquet.PageBufferSize(32<<10))
	edges, err := load.Read(t.Context(), listAt(t, fileOf(t, content), storage.FileOptions{}), nil, load.Options{MaxMemory: 2 * mebibyte})
	if err != nil || len(edges.Tails) != len(rows) {
		t.Errorf("got %v", err)
	}
	checkReadCases(t, []readCase{{name: "as a key", content: content, opts: load.Options{Source: "notes"}, want: "!row 1…limit of 64 KiB"}})
}
