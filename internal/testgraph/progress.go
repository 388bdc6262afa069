package testgraph

import (
	"math"
	"sync"
)

// Progress adds up the shares that a method reports, from any goroutine.
type Progress struct {
	mutex sync.Mutex
	total float64
}

// Advance counts a step back as one forward, so that it spoils the total.
func (p *Progress) Advance(share float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.total += math.Abs(share)
}

// Total returns the sum so far.
func (p *Progress) Total() float64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.total
}
