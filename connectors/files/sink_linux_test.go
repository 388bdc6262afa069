package files_test

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/graphdist/graphdist/connectors/files"
	"github.com/graphdist/graphdist/internal/storage"
)

// A limit on the size of this process's files fails writes as a full disk does.
func TestAFullDiskLeavesTheOldFile(t *testing.T) {
	for _, name := range []string{"out.csv", "out.csv.gz", "out.parquet"} {
		folder := t.TempDir()
		path := filepath.Join(folder, name)
		must(0, os.WriteFile(path, []byte("old"), 0o600))
		result, rows := ringResult(intKeys(1, 2, 3))
		lock := must(must(files.OpenSink(path, storage.FileOptions{})).Lock(t.Context(), "result"))
		stage := must(lock.Stage(t.Context(), result))

		var usual syscall.Rlimit
		must(0, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
		must(0, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 16, Max: usual.Max}))
		err := errors.Join(stage.Write(t.Context(), rows),
			stage.Publish(t.Context(), func(storage.Receipt) storage.Run { return storage.Run{} }))
		must(0, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))

		must(0, errors.Join(stage.Discard(), lock.Release()))
		if !errors.Is(err, syscall.EFBIG) || string(must(os.ReadFile(path))) != "old" || len(namesIn(folder)) != 1 {
			t.Errorf("%s: got %v, and the folder holds %q", name, err, namesIn(folder))
		}
	}
}
