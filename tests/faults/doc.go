// Package faults holds tests that run the graphdist binary against real servers
// and disks, and break a run on purpose. After each fault, readers must have the
// old result or the new one, and the next run must succeed and leave nothing behind.
package faults
