// Package migrations holds the steps that set up each store and bring it to the
// latest format. A released migration is never edited: a change is a new file.
package migrations

import "embed"

// Files has the folders postgres, cluster, sqlite and neo4j. A file's name
// starts with the version that it reaches, and versions count from 1.
//
//go:embed postgres cluster sqlite neo4j
var Files embed.FS
