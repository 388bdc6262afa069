package jobs

import (
	"cmp"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/load"
)

const (
	safeMemoryShare = 0.8
	// assumedMemory stands in where the system does not tell its size.
	assumedMemory = 4 << 30
	// baseMemory is the program itself, with a destination's buffers.
	baseMemory = 32 << 20
)

// limitMemory settles the job's limit, and has the garbage collector keep to
// it until restore is called.
func (r *run) limitMemory() (restore func()) {
	if r.job.MaxMemory == 0 {
		r.job.MaxMemory = config.Bytes(safeMemoryShare * float64(availableMemory()))
	}
	// The collector does not count the program's code.
	const codeMemory = 16 << 20
	allowed := max(int64(r.job.MaxMemory), baseMemory) - codeMemory
	collector.allow(r, allowed)
	return func() { collector.allow(r, 0) }
}

// collectorLimit shares the process's one limit among runs that overlap.
type collectorLimit struct {
	sync.Mutex
	// own is the program's limit from before these runs.
	own    int64
	shares map[*run]int64
}

var collector = collectorLimit{shares: map[*run]int64{}}

// allow sets a run's share, or ends it if bytes is 0.
func (c *collectorLimit) allow(r *run, bytes int64) {
	c.Lock()
	defer c.Unlock()
	if len(c.shares) == 0 {
		c.own = debug.SetMemoryLimit(-1)
	}
	if c.shares[r] = bytes; bytes == 0 {
		delete(c.shares, r)
	}
	var total int64
	for _, share := range c.shares {
		total += min(share, c.own-total)
	}
	debug.SetMemoryLimit(cmp.Or(total, c.own))
}

func availableMemory() uint64 {
	available, err := memlimit.FromSystem()
	if err != nil {
		available = assumedMemory
	}
	if allowed, err := memlimit.FromCgroup(); err == nil {
		available = min(available, allowed)
	}
	return available
}

func keyBytes(keys *connectors.Keys) int64 {
	const stringHeader = 16
	bytes := int64(8*len(keys.Ints) + stringHeader*len(keys.Texts))
	for _, key := range keys.Texts {
		bytes += int64(len(key))
	}
	return bytes
}

// loadPeak estimates the most memory that reading the edges and building the
// graph took: the rows, and the arcs.
func loadPeak(edges *load.Edges) int64 {
	const indexBytesPerNode = 48
	rowBytes, arcBytes := int64(8), int64(4)
	if edges.Ints != nil || edges.Reals != nil {
		rowBytes, arcBytes = rowBytes+8, arcBytes+8
	}
	if !edges.Directed {
		arcBytes *= 2
	}
	return (rowBytes+arcBytes)*int64(len(edges.Tails)) + indexBytesPerNode*int64(edges.Keys.Len()) + keyBytes(edges.Keys)
}

// writePeak estimates what a store inside the process adds to the peak: its
// buffers, and garbage, which the collector lets grow to the size of the heap.
func writePeak(offer connectors.Offer, resultBytes, heap int64) int64 {
	if offer.Buffers == 0 {
		return 0
	}
	return min(2*resultBytes, offer.Buffers) + min(resultBytes, heap)
}
