package storage

import (
	"io/fs"

	"github.com/graphdist/graphdist/migrations"
)

// Migrations are the scripts that bring one store's format up to date.
type Migrations struct {
	fs.FS
	// Names lists the files in order. The i-th takes a store from version i to i+1.
	Names []string
}

// MigrationsIn returns the migrations in a folder of [migrations.Files].
func MigrationsIn(folder string) Migrations {
	files, _ := fs.Sub(migrations.Files, folder)
	names, _ := fs.Glob(files, "*")
	if len(names) == 0 {
		panic("no migrations are embedded under " + folder)
	}
	return Migrations{files, names}
}

// Latest returns the version that the last migration reaches.
func (m Migrations) Latest() int64 { return int64(len(m.Names)) }
