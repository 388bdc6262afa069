package main

import (
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/apsp"
	"github.com/graphdist/graphdist/bench/internal/allpairs"
	"github.com/graphdist/graphdist/bench/internal/harness"
)

func threads() {
	if runtime.GOMAXPROCS(0) < 2 {
		fmt.Println("This machine has one core.")
		return
	}
	harness.Heading("Work", "One thread", "Two threads", "Ratio (target 1.8×)", "Renumbering, on one thread in both", "Ratio without it")
	for _, c := range append([]contest{social()}, weighted()...) {
		one, two := oneAndTwo(func(threads int) { allpairs.Run(c.graph, c.method, algo.Options{Threads: threads}) })
		arranging := harness.Seconds(tries, func() { apsp.Arrange(c.graph) })
		harness.Row("`"+c.method+"` on "+c.name, harness.Time(one), harness.Time(two), harness.Ratio(one, two),
			harness.Time(arranging), harness.Ratio(one-arranging, two-arranging))
	}
	one, two := oneAndTwo(func(threads int) {
		const steps = 1 << 25
		var copies sync.WaitGroup
		for range threads {
			copies.Go(func() { spin(steps / threads) })
		}
		copies.Wait()
	})
	harness.Row("The machine's ceiling: a plain loop", harness.Time(one), harness.Time(two), harness.Ratio(one, two), "", "")
}

// oneAndTwo takes turns, so that a busy spell of the machine falls on both.
func oneAndTwo(work func(threads int)) (one, two float64) {
	one, two = math.Inf(1), math.Inf(1)
	for range 2 * tries {
		one = min(one, harness.Seconds(1, func() { work(1) }))
		two = min(two, harness.Seconds(1, func() { work(2) }))
	}
	return one, two
}

// spun keeps the compiler from dropping the loop of spin.
var spun atomic.Uint64

// spin touches no memory. It keeps several of a core's units busy, so two
// threads that share a core gain little.
func spin(steps int) {
	var a, b, c, d uint64
	for i := range uint64(steps) {
		a, b, c, d = a>>1^i+a, b>>2^i+b, c>>3^i+c, d>>4^i+d
	}
	spun.Add(a ^ b ^ c ^ d)
}
