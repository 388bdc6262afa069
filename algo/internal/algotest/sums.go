package algotest

import (
	"slices"

	"github.com/graphdist/graphdist/algo"
)

// arcNumbers differ between the two directions of an edge, and between paths that tie.
func arcNumbers(tail, head int32) [2]int64 {
	return [2]int64{1, (int64(tail)*7919+int64(head)*int64(head)*104729)%1009 - 500}
}

// Sums asks for two sums, and for the paths of about a third of the pairs.
func Sums() *algo.Sums {
	return &algo.Sums{
		Count: 2,
		AddArc: func(sums []int64, tail, head int32) {
			numbers := arcNumbers(tail, head)
			sums[0], sums[1] = sums[0]+numbers[0], sums[1]+numbers[1]
		},
		WantsPath: func(first, last int32) bool { return (first+2*last)%3 == 0 },
	}
}

// SumsAgree compares a row of a run with [Sums] and paths with that of a run without paths.
// Both must have the sums of the path, and the second only a path that is wanted.
func SumsAgree(path []int32, sums []int64, otherPath []int32, otherSums []int64) bool {
	asked, want := Sums(), make([]int64, 2)
	for i := 1; i < len(path); i++ {
		asked.AddArc(want, path[i-1], path[i])
	}
	isWanted := len(path) == 1 && otherPath != nil || asked.WantsPath(path[0], path[len(path)-1])
	return slices.Equal(sums, want) && slices.Equal(otherSums, want) && (isWanted && slices.Equal(otherPath, path) || !isWanted && otherPath == nil)
}
