package input

import (
	"slices"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/jobs/internal/endpoint"
)

// Cache passes the edges that one job has read on to later jobs on the same
// graph. The zero value keeps them for no other job.
type Cache struct {
	edges       *load.Edges
	wantedLater bool
}

// Caches holds the cache of each graph that a later job needs.
type Caches map[graphKey]*Cache

// For returns the cache of a job, given the jobs that come after it.
func (c Caches) For(job config.Job, later []config.Job) *Cache {
	key := graphOf(job)
	if c[key] == nil {
		c[key] = &Cache{}
	}
	cache := c[key]
	cache.wantedLater = slices.ContainsFunc(later, func(other config.Job) bool { return graphOf(other) == key })
	if !cache.wantedLater {
		delete(c, key)
	}
	return cache
}

// graphKey is all that decides which graph a job reads.
type graphKey struct {
	config.Graph
	// to counts if it may hold the table of nodes, or make their name a label.
	to string
}

func graphOf(job config.Job) graphKey {
	if job.Nodes == "" || endpoint.IsDataFile(job.Nodes) {
		return graphKey{Graph: job.Graph}
	}
	return graphKey{job.Graph, job.To}
}
