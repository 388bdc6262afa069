package shards

import (
	"testing"

	"pgregory.net/rapid"
)

func TestCutsCoverTheWorkWithNoEmptyShard(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parts := rapid.Int64Range(1, mostShards).Draw(t, "parts")
		total := parts + rapid.Int64Range(0, 1<<40).Draw(t, "spare")
		cuts := taperedCuts(total, parts, rapid.SampledFrom([]float64{0, defaultTaper}).Draw(t, "taper"))
		for i := range parts {
			if cuts[0] != 0 || cuts[parts] != total || cuts[i] >= cuts[i+1] {
				t.Fatalf("the cuts are %v", cuts)
			}
		}
	})
}

func TestTheLastShardsAreShort(t *testing.T) {
	if cuts := taperedCuts(1000, 10, defaultTaper); cuts[1] < 150 || cuts[10]-cuts[9] > 30 {
		t.Errorf("the cuts are %v", cuts)
	}
}
