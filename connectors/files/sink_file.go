package files

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/cespare/xxhash/v2"
	"github.com/gofrs/flock"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const (
	maxLinks = 32
	// maxSiblingStem leaves room for a suffix in a file name of 255 bytes.
	maxSiblingStem = 200
)

// fileSink builds a result beside its file, and renames it into place. The file
// is the name that runs compete for, whatever they call the result.
type fileSink struct {
	path   string
	format outputFormat
}

func (fileSink) Close() error { return nil }

func (s fileSink) Layouts(_ context.Context, result storage.Result) ([]storage.LayoutCost, error) {
	if _, err := s.target(); err != nil {
		return nil, err
	}
	return s.format.offers(result)
}

// target returns the file to replace, so that a symbolic link to it stays a link.
func (s fileSink) target() (string, error) {
	path := s.path
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", fault.Input("cannot write %q: its folder cannot be opened (%w); create the folder, or change --to", s.path, pathless(err))
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = link; !filepath.IsAbs(link) {
			path = filepath.Join(folder, link)
		}
	}
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return "", fault.Input("%q is not an ordinary file, so it cannot be replaced; change --to, or use --to - and redirect", s.path)
	}
	return path, nil
}

// sibling names a hidden working file beside the target.
func sibling(target, suffix string) string {
	folder, name := filepath.Split(target)
	if len(name) > maxSiblingStem {
		name = strconv.FormatUint(xxhash.Sum64String(name), 16)
	}
	return filepath.Join(folder, "."+name+".graphdist-"+suffix)
}

func (s fileSink) Lock(context.Context, string) (storage.Lock, error) {
	target, err := s.target()
	if err != nil {
		return nil, err
	}
	claim := &fileClaim{fileSink: s, target: target, partial: sibling(target, "partial")}
	if claim.lock, err = s.lock(sibling(target, "lock")); err != nil {
		return nil, err
	}
	if err := removeIfPresent(claim.partial); err != nil {
		return nil, errors.Join(err, claim.Release())
	}
	return claim, nil
}

// lock takes the lock file. Its holder removes it on leaving, so a lock counts
// only if the file is still there once it is held.
func (s fileSink) lock(path string) (*flock.Flock, error) {
	for {
		lock := flock.New(path, flock.SetPermissions(0o666))
		held, err := lock.TryLock()
		switch {
		case errors.Is(err, fs.ErrPermission):
			return nil, fault.Input("cannot write %q: no permission to create files in its folder; grant that, or change --to", s.path)
		case err != nil:
			return nil, err
		case !held:
			return nil, fault.Busy(s.path)
		}
		locked, err := lock.Stat()
		if err != nil {
			return nil, errors.Join(err, lock.Unlock())
		}
		if present, err := os.Stat(path); err == nil && os.SameFile(locked, present) {
			return lock, nil
		}
		if err := lock.Unlock(); err != nil {
			return nil, err
		}
	}
}

func removeIfPresent(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

type fileClaim struct {
	storage.Unrecorded
	fileSink
	target, partial string
	lock            *flock.Flock
}

func (c *fileClaim) Release() error {
	if c.lock.Locked() {
		// Windows keeps a file that is open, and the next run takes it over.
		_ = os.Remove(c.lock.Path())
	}
	return c.lock.Unlock()
}

func (c *fileClaim) Stage(_ context.Context, result storage.Result) (storage.Stage, error) {
	stage := &fileStage{rowWriter: rowWriter{where: strconv.Quote(c.path)}, claim: c}
	permissions := fs.FileMode(0o666)
	old, statErr := os.Stat(c.target)
	if statErr == nil {
		permissions = old.Mode().Perm()
	}
	var err error
	if stage.file, err = os.OpenFile(c.partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions); err != nil {
		return nil, stage.failed(err)
	}
	if statErr == nil {
		// Whoever could read the old result can read the new. Not every file system has modes.
		_ = stage.file.Chmod(permissions)
	}
	if err := stage.start(stage.file, c.format, result); err != nil {
		return nil, errors.Join(err, stage.Discard())
	}
	return stage, nil
}

type fileStage struct {
	rowWriter
	claim *fileClaim
	// file is nil once the stage is published or discarded.
	file *os.File
}

func (s *fileStage) Publish(ctx context.Context, describe func(storage.Receipt) storage.Run) error {
	for _, step := range []func() error{s.Close, s.file.Sync, s.file.Close} {
		if err := step(); err != nil {
			return s.failed(err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	describe(storage.Receipt{Bytes: s.written.count, Where: s.claim.path, Query: s.claim.format.query(s.claim.path)})
	if err := os.Rename(s.claim.partial, s.claim.target); err != nil {
		return s.failed(err)
	}
	s.file = nil
	// This makes the rename last through a power cut, where folders can be synced.
	if folder, err := os.Open(filepath.Dir(s.claim.target)); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
	return nil
}

func (s *fileStage) Discard() error {
	if s.file == nil {
		return nil
	}
	_ = s.file.Close()
	s.file = nil
	return removeIfPresent(s.claim.partial)
}
