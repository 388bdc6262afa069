package harness

import "math"

// ScalingHeading prints the head of a table for [ScalingRow].
func ScalingHeading() { Heading("Work", "One thread", "Two threads", "Ratio") }

// ScalingRow times work on one thread and on two. They take turns, so that a busy
// spell of the machine falls on both.
func ScalingRow(name string, tries int, work func(threads int)) {
	one, two := math.Inf(1), math.Inf(1)
	for range tries {
		one = min(one, Seconds(1, func() { work(1) }))
		two = min(two, Seconds(1, func() { work(2) }))
	}
	Row(name, Time(one), Time(two), Ratio(one, two))
}
