//go:build unix

package faults

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// fileSite publishes to a CSV or Parquet file.
type fileSite struct {
	t      *testing.T
	source sqliteSite
	path   string
	// contents holds what each night's job writes where there is room.
	contents map[night][]byte
}

func newFileSite(t *testing.T, path string) fileSite {
	t.Helper()
	s := fileSite{t, newSQLite(t, t.TempDir()), path, map[night][]byte{}}
	for _, n := range []night{1, 2} {
		start(t, apsp(s.flags(n))).ExpectExit(exitDone)
		s.contents[n] = s.read()
	}
	return s
}

func (s fileSite) read() []byte {
	s.t.Helper()
	content, err := os.ReadFile(s.path)
	must(s.t, err)
	return content
}

func (s fileSite) flags(n night) []string { return append(s.source.flags(n), "--to", s.path) }

func (s fileSite) published() night {
	for n, content := range s.contents {
		if bytes.Equal(content, s.read()) {
			return n
		}
	}
	return 0
}

func (s fileSite) inventory() string { return fmt.Sprint(listFolder(s.t, filepath.Dir(s.path))) }

// disk is a folder in which space can run out.
type disk interface {
	folder() string
	// squeeze leaves a command about so many bytes to write, until relieve is called.
	squeeze(commandLine []string, room int64) (squeezed []string, relieve func())
}

// smallDisk is a file system of its own.
type smallDisk struct {
	t    *testing.T
	path string
}

// limitedDisk stands in for one, by a limit on the size of each file.
type limitedDisk string

func newSmallDisk(t *testing.T) disk {
	t.Helper()
	path := t.TempDir()
	if output, err := exec.Command("mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", path).CombinedOutput(); err != nil {
		t.Skipf("a small disk cannot be mounted, so only the limit on the size of files is tested: %v: %s", err, output)
	}
	t.Cleanup(func() { must(t, exec.Command("umount", path).Run()) })
	return smallDisk{t, path}
}

func (d smallDisk) folder() string { return d.path }

func (d smallDisk) squeeze(commandLine []string, room int64) ([]string, func()) {
	ballast := filepath.Join(d.path, "ballast")
	if err := os.WriteFile(ballast, make([]byte, 16<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
		d.t.Fatalf("the disk did not fill: %v", err)
	}
	must(d.t, os.Truncate(ballast, sizeOf(d.t, ballast)-room))
	return commandLine, func() { must(d.t, os.Remove(ballast)) }
}

func (d limitedDisk) folder() string { return string(d) }

func (limitedDisk) squeeze(commandLine []string, room int64) ([]string, func()) {
	return append(with("sh", "-c", fmt.Sprintf(`ulimit -f %d && exec "$@"`, room/512), "sh"), commandLine...), func() {}
}

func sizeOf(t *testing.T, path string) int64 {
	t.Helper()
	info, err := os.Stat(path)
	must(t, err)
	return info.Size()
}

func TestFullDisk(t *testing.T) {
	for _, name := range []string{"graph.db", "hops.csv", "hops.parquet"} {
		t.Run(name+"/space", func(t *testing.T) { fillDisk(t, newSmallDisk(t), name) })
		t.Run(name+"/file_size", func(t *testing.T) { fillDisk(t, limitedDisk(t.TempDir()), name) })
	}
}

func fillDisk(t *testing.T, d disk, name string) {
	t.Helper()
	path, rows := filepath.Join(d.folder(), name), with("--layout", "rows")
	var s site
	if filepath.Ext(name) == ".db" {
		s = newSQLite(t, d.folder())
	} else {
		s, rows = newFileSite(t, path), nil
	}
	publish(t, s, 1, rows...)
	clean, size := s.inventory(), sizeOf(t, path)
	for _, room := range []int64{0, size / 8, size / 2} {
		commandLine, relieve := d.squeeze(apsp(s.flags(2), rows), room)
		start(t, commandLine).ExpectExit(exitFailed, name)
		// On a disk with no room at all, SQLite cannot open a file to read it.
		if room > 0 {
			expectPublished(t, s, 1)
		}
		relieve()
		expectPublished(t, s, 1)
		expectRecovery(t, s, 1, clean, rows...)
	}
}
