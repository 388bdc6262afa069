package jobs

import (
	"math"
	"runtime/debug"
	"testing"

	"github.com/graphdist/graphdist/config"
)

func TestOverlappingRunsGiveTheMemoryLimitBack(t *testing.T) {
	limit := func(bytes config.Bytes) (restore func()) {
		return (&run{job: config.Job{MaxMemory: bytes}}).limitMemory()
	}
	own := debug.SetMemoryLimit(-1)
	endFirst := limit(1 << 30)
	alone := debug.SetMemoryLimit(-1)
	endSecond := limit(1 << 30)
	together := debug.SetMemoryLimit(-1)
	endHuge := limit(math.MaxInt64)
	endFirst()
	endHuge()
	endSecond()
	if after := debug.SetMemoryLimit(-1); alone > 1<<30 || together != min(2*alone, own) || after != own {
		t.Errorf("the limit went from %d to %d, %d and %d", own, alone, together, after)
	}
}
