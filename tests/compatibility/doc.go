// Package compatibility tests that an upgrade keeps results working. Each
// release is built from the repository's history and publishes into every
// store. The current code must then read, replace and drop those results, while
// the queries that a user wrote for them go on giving the right values.
//
// The right values come from the release: it also publishes the changed graph,
// under another name, as a control.
//
// The steps in a database build on each other, so select one result in all of them:
//
//	scripts/test ./tests/compatibility -run 'Upgrade/./SQLite/./packed_hops'
package compatibility
