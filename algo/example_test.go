package algo_test

import (
	"fmt"

	"github.com/graphdist/graphdist/algo"
)

func ExampleTolerance() {
	accepted := algo.Tolerance{Stretch: 1.5, Additive: 2}
	fmt.Println(accepted, "covers +2:", accepted.Covers(algo.Tolerance{Stretch: 1, Additive: 2}))
	fmt.Println("a distance of 10 reads at most", algo.UpperBound(accepted, int64(10)))
	fmt.Println("an estimate of 17 stands for at least", algo.LowerBound(accepted, int64(17)))
	// Output:
	// ×1.5 +2 covers +2: true
	// a distance of 10 reads at most 17
	// an estimate of 17 stands for at least 10
}
