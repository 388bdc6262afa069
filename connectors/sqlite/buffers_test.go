package sqlite

import (
	"path/filepath"
	"testing"

	"github.com/graphdist/graphdist/internal/storage"
)

func TestBuffersFollowTheMemoryLimit(t *testing.T) {
	const megabyte = 1 << 20
	for limit, want := range map[int64]int64{0: 64, 1: 4, 96: 12, 4096: 64} {
		opened, err := openStore(t.Context(), storage.Location{Address: filepath.Join(t.TempDir(), "a.db"), MaxMemory: limit * megabyte})
		if err != nil {
			t.Fatal(err)
		}
		defer opened.Close() //nolint:errcheck // Nothing was written.
		costs, err := opened.Layouts(t.Context(), storage.Result{Name: "hops", Shape: storage.Shape{Matrix: true}})
		if err != nil {
			t.Fatal(err)
		}
		for _, cost := range costs {
			if cost.Buffers != want*megabyte {
				t.Errorf("under %d MB, %s reports %d bytes of buffers; want %d MB", limit, cost.Layout, cost.Buffers, want)
			}
		}
		s := opened.(*store)
		if kilobytes, err := selectAll[int64](t.Context(), s.db, "PRAGMA cache_size"); err != nil || -kilobytes[0] != want*1024/4 {
			t.Errorf("under %d MB, the cache has %v KB (%v); want a quarter of %d MB", limit, kilobytes, err, want)
		}
		if eighth := int(want * megabyte / 8); s.buffers.isFull(&insertBatch{bytes: eighth - 1}) || !s.buffers.isFull(&insertBatch{bytes: eighth}) {
			t.Errorf("under %d MB, a load does not end at %d bytes", limit, eighth)
		}
	}
}
