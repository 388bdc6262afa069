package memory

import (
	"math"
	"runtime/debug"
	"testing"
)

func TestOverlappingRunsGiveTheMemoryLimitBack(t *testing.T) {
	own := debug.SetMemoryLimit(-1)
	endFirst := Limit(1 << 30)
	alone := debug.SetMemoryLimit(-1)
	endSecond := Limit(1 << 30)
	together := debug.SetMemoryLimit(-1)
	endHuge := Limit(math.MaxInt64)
	endFirst()
	endHuge()
	endSecond()
	if after := debug.SetMemoryLimit(-1); alone > 1<<30 || together != min(2*alone, own) || after != own {
		t.Errorf("the limit went from %d to %d, %d and %d", own, alone, together, after)
	}
}

func TestAReservationLowersTheLimitUntilItIsReleased(t *testing.T) {
	defer Limit(1 << 40)()
	whole := debug.SetMemoryLimit(-1)
	release := Reserve(1 << 20)
	reduced := debug.SetMemoryLimit(-1)
	if release(); reduced != whole-1<<20 || debug.SetMemoryLimit(-1) != whole {
		t.Errorf("the limit went from %d to %d, and then to %d", whole, reduced, debug.SetMemoryLimit(-1))
	}
}
