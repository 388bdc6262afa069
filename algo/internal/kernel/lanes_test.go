package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

const testNodes = 96

var sentinelLanes = Lanes{1, 2, 3, 4, 5, 6, 7, 8}

func has(l *Lanes, lane int) bool { return l[lane/64]>>(lane%64)&1 == 1 }

// drawLanes gives empty, full, nearly full and mixed vectors.
func drawLanes(t *testing.T, random *rand.Rand, count int) []Lanes {
	t.Helper()
	all := guarded(t, make([]Lanes, count), sentinelLanes)
	for i := range all {
		share := []float64{0, 0.002, 0.3, 0.3, 0.8, 0.998, 1}[random.IntN(7)]
		for lane := range LaneCount {
			if random.Float64() < share {
				all[i].Add(lane)
			}
		}
	}
	return all
}

// drawWave returns a wave, some of its nodes, and a graph's arrays.
func drawWave(t *testing.T, random *rand.Rand) (w *Wave, nodes []int32, offsets []uint32, heads []int32) {
	t.Helper()
	w = &Wave{Seen: drawLanes(t, random, testNodes), Next: drawLanes(t, random, testNodes)}
	w.Idle, w.Moved = drawLanes(t, random, 1)[0], Lanes{3: 1}
	offsets = []uint32{0}
	for _, node := range random.Perm(testNodes) {
		if random.IntN(4) > 0 {
			nodes = append(nodes, int32(node))
		}
		for range random.IntN(14) {
			heads = append(heads, random.Int32N(testNodes))
		}
		offsets = append(offsets, uint32(len(heads)))
	}
	return w, guarded(t, nodes, -1), offsets, heads
}

func TestPullAndPush(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		random := newRandom()
		for range 30 {
			w, nodes, offsets, heads := drawWave(t, random)
			want := slices.Clone(w.Next)
			for _, node := range nodes {
				for _, head := range heads[offsets[node]:offsets[node+1]] {
					want[head].Merge(&w.Seen[node])
				}
			}
			if w.Push(nodes, offsets, heads); !slices.Equal(w.Next, want) {
				t.Fatal("Push differs from its definition")
			}
			for _, node := range nodes {
				want[node] = w.Seen[node]
				for i, tail := range heads[offsets[node]:offsets[node+1]] {
					if i > 0 && i%pullGroup == 0 && want[node].fullWith(&w.Idle) {
						break
					}
					want[node].Merge(&w.Seen[tail])
				}
			}
			if w.Pull(nodes, offsets, heads); !slices.Equal(w.Next, want) {
				t.Fatal("Pull differs from its definition")
			}
		}
	})
}

func TestSettle(t *testing.T) {
	eachVariant(t, func(t *testing.T) {
		t.Helper()
		random := newRandom()
		for round := range 16 {
			w, nodes, _, _ := drawWave(t, random)
			var planes, wantPlanes [][]Lanes
			for range round % 4 {
				plane := drawLanes(t, random, testNodes)
				planes, wantPlanes = append(planes, plane), append(wantPlanes, slices.Clone(plane))
			}
			want := Wave{Idle: w.Idle, Moved: w.Moved, Seen: slices.Clone(w.Seen), Next: w.Next}
			wantWaiting, wantChanged := settleByLane(&want, nodes, wantPlanes)
			waiting, changed := w.Settle(nodes, guarded(t, make([]int32, len(nodes)), -1), planes)
			if !slices.Equal(waiting, wantWaiting) || !slices.Equal(changed, wantChanged) {
				t.Fatalf("waiting %v and changed %v; want %v and %v", waiting, changed, wantWaiting, wantChanged)
			}
			if w.Moved != want.Moved || w.Arrivals != want.Arrivals ||
				!slices.Equal(w.Seen, want.Seen) || !slices.EqualFunc(planes, wantPlanes, slices.Equal) {
				t.Fatal("Settle differs from its definition")
			}
		}
	})
}

func settleByLane(w *Wave, nodes []int32, planes [][]Lanes) (waiting, changed []int32) {
	for _, node := range nodes {
		before, waits := w.Seen[node], false
		for lane := range LaneCount {
			if has(&w.Next[node], lane) && !has(&before, lane) {
				w.Seen[node].Add(lane)
				w.Moved.Add(lane)
				w.Arrivals++
				for _, plane := range planes {
					plane[node].Add(lane)
				}
			}
			waits = waits || !has(&w.Seen[node], lane) && !has(&w.Idle, lane)
		}
		if waits {
			waiting = append(waiting, node)
		}
		if w.Seen[node] != before {
			changed = append(changed, node)
		}
	}
	return waiting, changed
}
