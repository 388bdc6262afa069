package apsp

import (
	"fmt"

	"github.com/graphdist/graphdist/algo"
)

// footprint is a method's memory in bytes. Each worker's part includes its
// [rowBuffer].
type footprint struct{ shared, perWorker int64 }

// workersWithin returns how many workers the memory limit allows, but at least one.
func (p *problem[W]) workersWithin(f footprint) int {
	if p.maxMemory == 0 {
		return p.workers
	}
	return int(max(1, min(int64(p.workers), (p.maxMemory-f.shared)/max(f.perWorker, 1))))
}

// spareWriters returns how many extra block writers each worker gets. With one, a
// worker can start its next task while its last waits to be emitted. That pays
// where tasks are short, and so take little memory.
func (p *problem[W]) spareWriters(f footprint) int {
	const mostBytesEach = 2 << 20
	if p.workers == 1 || f.perWorker > mostBytesEach || p.checkMemory(footprint{f.shared, 2 * int64(p.workers) * f.perWorker}) != nil {
		return 0
	}
	return 1
}

// checkMemory fails if not even one worker fits the memory limit.
func (p *problem[W]) checkMemory(f footprint) error {
	if need := f.shared + f.perWorker; p.maxMemory > 0 && need > p.maxMemory {
		return fmt.Errorf("%w: a component of %d nodes needs %d bytes and may take %d",
			algo.ErrMemoryLimit, p.graph.Nodes(), need, p.maxMemory)
	}
	return nil
}
