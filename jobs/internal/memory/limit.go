// Package memory sets the limit of a run, and estimates what counts against it.
package memory

import (
	"cmp"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/graphdist/graphdist/config"
)

const (
	safeMemoryShare = 0.8
	// assumedMemory stands in where the system does not tell its size.
	assumedMemory = 4 << 30
	// Base is what the program itself takes, with a destination's buffers.
	Base = 40 << 20
)

// OrDefault returns a limit, or a safe share of the machine if that is 0.
func OrDefault(limit config.Bytes) config.Bytes {
	if limit == 0 {
		return config.Bytes(safeMemoryShare * float64(availableMemory()))
	}
	return limit
}

// Limit has the garbage collector keep to a limit until restore is called.
func Limit(limit config.Bytes) (restore func()) {
	// The collector does not count the program's code.
	const codeMemory = 32 << 20
	share := new(max(int64(limit), Base) - codeMemory)
	collector.update(func() { collector.shares[share] = true })
	return func() { collector.update(func() { delete(collector.shares, share) }) }
}

// Reserve keeps so many bytes of the limit from the collector until release is called. They are
// for a store whose buffers may lie outside Go's heap, as SQLite's do.
func Reserve(bytes int64) (release func()) {
	collector.update(func() { collector.reserved += bytes })
	return func() { collector.update(func() { collector.reserved -= bytes }) }
}

// collectorLimit shares the process's one limit among runs that overlap.
type collectorLimit struct {
	sync.Mutex
	// own is the program's limit from before these runs.
	own      int64
	shares   map[*int64]bool
	reserved int64
}

var collector = collectorLimit{shares: map[*int64]bool{}}

// update changes the shares, and sets the limit to their sum.
func (c *collectorLimit) update(change func()) {
	c.Lock()
	defer c.Unlock()
	if len(c.shares) == 0 {
		c.own = debug.SetMemoryLimit(-1)
	}
	change()
	var total int64
	for share := range c.shares {
		total += min(*share, c.own-total)
	}
	debug.SetMemoryLimit(cmp.Or(max(total-c.reserved, total/2), c.own))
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
