package sqlite_test

import (
	"database/sql"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/graphdist/graphdist/connectors/internal/conformance"
	"github.com/graphdist/graphdist/connectors/sqlite"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// fixture is a database file, and the ways in which graphdist and its user reach it.
type fixture struct {
	testing.TB
	path string
}

func newFixture(tb testing.TB) fixture {
	tb.Helper()
	return fixture{tb, filepath.Join(tb.TempDir(), "my graph #1 100%.db")}
}

func (s fixture) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s fixture) store() storage.Store {
	s.Helper()
	store, err := sqlite.OpenStore(s.Context(), storage.Location{Address: s.path})
	s.must(err)
	s.Cleanup(func() { s.must(store.Close()) })
	return store
}

func (s fixture) source() storage.Source {
	s.Helper()
	source, err := sqlite.OpenSource(s.Context(), storage.Location{Address: s.path})
	s.must(err)
	s.Cleanup(func() { s.must(source.Close()) })
	return source
}

// connect opens the file as another program would, with no busy timeout.
func (s fixture) connect() *sql.DB {
	s.Helper()
	db, err := sql.Open("sqlite", s.path)
	s.must(err)
	s.Cleanup(func() { s.must(db.Close()) })
	return db
}

// shell runs a script in the stock sqlite3 shell, and returns what it prints.
func (s fixture) shell(script string) string {
	s.Helper()
	output, err := s.tryShell(script)
	s.must(err)
	return output
}

func (s fixture) tryShell(script string) (string, error) {
	s.Helper()
	if _, err := exec.LookPath("sqlite3"); err != nil {
		if os.Getenv("CI") == "true" {
			s.Fatal("the sqlite3 shell is missing, and tests may not skip in CI")
		}
		s.Skip("the sqlite3 shell is not installed")
	}
	shell := exec.CommandContext(s.Context(), "sqlite3", "-init", os.DevNull, "-batch", "-bail", s.path)
	shell.Stdin = strings.NewReader(script)
	output, err := shell.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", script, err, output)
	}
	return strings.TrimSpace(string(output)), nil
}

func (s fixture) expectShell(script, want string) {
	s.Helper()
	if got := s.shell(script); got != want {
		s.Errorf("%s\nprinted %q; want %q", script, got, want)
	}
}

func (s fixture) expectRefusal(err error, words ...string) {
	s.Helper()
	for _, word := range words {
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), word) {
			s.Errorf("got the error %v; want a refusal that says %q", err, word)
		}
	}
}

// sample returns a result of the conformance suite, over the keys 60, 50, ... 10.
func sample(name, kind string) conformance.Sample {
	chosen := conformance.Samples(conformance.IntKeys(6))[kind]
	chosen.Result.Name = name
	return chosen
}

func (s fixture) publish(sample conformance.Sample) storage.Receipt {
	s.Helper()
	receipt, err := s.tryPublish(sample)
	s.must(err)
	return receipt
}

func (s fixture) tryPublish(sample conformance.Sample) (storage.Receipt, error) {
	store, err := sqlite.OpenStore(s.Context(), storage.Location{Address: s.path})
	if err != nil {
		return storage.Receipt{}, err
	}
	receipt, _, err := conformance.Publish(s.Context(), store, sample)
	return receipt, errors.Join(err, store.Close())
}

func (s fixture) expectWhole(sample conformance.Sample) {
	s.Helper()
	var answer conformance.Answer
	s.must(s.store().Query(s.Context(), conformance.Lookup(sample.Result.Name), &answer))
	if diff := conformance.Diff(sample.Rows, answer.Rows); diff != "" {
		s.Errorf("rows of %q: %s", sample.Result.Name, diff)
	}
}
