package overwrite

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/storage"
)

// discard is the destination that keeps nothing.
const discard = "none"

// Jobs adds the files of jobs, in the order in which they run.
func (f *Files) Jobs(jobs ...config.Job) {
	for _, job := range jobs {
		var owner string
		if len(jobs) > 1 {
			owner = ownerOf(job)
		}
		f.addInputs(job, owner)
		f.addDestination(job, owner, true)
	}
}

// IdleJob adds a job of the job file that does not run this time. Its inputs and its
// store must still be there when it does.
func (f *Files) IdleJob(job config.Job) {
	f.addInputs(job, ownerOf(job))
	f.addDestination(job, ownerOf(job), false)
}

// Store adds the files of a command that works on a store.
func (f *Files) Store(store config.Store) {
	f.Reads("--password-file", store.PasswordFile)
	f.addPostgresFiles()
	if storage.IsSQLiteFile(store.In) {
		f.addDatabase(use{access: updatesDatabase, label: "--in " + store.In}, store.In)
	}
}

func ownerOf(job config.Job) string { return fmt.Sprintf(" of job %q", job.Name) }

func (f *Files) addInputs(job config.Job, owner string) {
	f.jobs++
	for _, input := range [][2]string{
		{"--from", job.From}, {"--edges", job.Edges}, {"--nodes", job.Nodes},
		{"--pairs", job.Pairs}, {"--sources", job.Sources}, {"--targets", job.Targets}, {"--no-through", job.NoThrough},
	} {
		flag, value := input[0], input[1]
		u := use{access: readsData, label: flag + " " + value + owner, job: f.jobs}
		switch query, inFile := strings.CutPrefix(value, "@"); {
		case isURL(value):
		case inFile && flag != "--from" && !storage.Exists(value):
			u.access = readsSettings
			f.add(u, query)
		case flag == "--edges": // It is never a data file.
		case value == config.Stream:
			f.addStream(u, f.Stdin)
		case flag == "--from" && storage.IsSQLiteFile(value):
			u.access = readsDatabase
			f.addDatabase(u, value)
		case flag == "--from" || filepath.Ext(value) != "" || strings.ContainsAny(value, `/\`):
			f.add(u, value)
		}
	}
	f.Reads("--password-file", job.PasswordFile)
	f.Reads("--to-password-file", job.ToPasswordFile)
	if f.jobs == 1 {
		f.addPostgresFiles()
	}
}

func (f *Files) addDestination(job config.Job, owner string, runs bool) {
	if runs && (job.To == config.Stream || job.DryRun) {
		f.WritesStdout()
	}
	to := job.To
	if isDatabase := isURL(job.From) || storage.IsSQLiteFile(job.From); !isDatabase {
		to = cmp.Or(to, config.DefaultStore)
	}
	u := use{access: replaces, label: "--to " + to + owner, job: f.jobs}
	switch {
	case to == config.Stream, to == discard, isURL(to):
	case storage.IsSQLiteFile(to):
		if u.access = readsDatabase; runs {
			u.access = updatesDatabase
		}
		f.addDatabase(u, to)
	case runs:
		f.add(u, to)
	}
}

// addDatabase adds a SQLite file, and those that SQLite keeps beside it.
func (f *Files) addDatabase(u use, path string) {
	f.add(u, path)
	label := u.label
	for _, suffix := range []string{"-wal", "-shm", "-journal"} {
		u.label = "the " + suffix + " file of " + label
		f.add(u, resolve(path)+suffix)
	}
}

// addPostgresFiles adds the files in which the Postgres driver looks for passwords.
func (f *Files) addPostgresFiles() {
	home, _ := os.UserHomeDir()
	f.Reads("the Postgres password file", cmp.Or(os.Getenv("PGPASSFILE"), filepath.Join(home, ".pgpass")))
	f.Reads("the Postgres service file", cmp.Or(os.Getenv("PGSERVICEFILE"), filepath.Join(home, ".pg_service.conf")))
}

// isURL also keeps an address, which may hold a password, out of messages.
func isURL(address string) bool { return strings.Contains(address, "://") && !storage.Exists(address) }
