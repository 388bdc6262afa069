package config

import (
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
)

// Kind is what a job computes.
type Kind string

// The kinds of job.
const (
	APSP     Kind = "apsp"
	Pairs    Kind = "pairs"
	Cycles   Kind = "cycles"
	Girth    Kind = "girth"
	Capacity Kind = "capacity"
)

// Kinds lists the kinds of job.
func Kinds() []Kind { return []Kind{APSP, Pairs, Cycles, Girth, Capacity} }

// Takes reports whether a job's flag, such as "paths", applies to this kind.
func (k Kind) Takes(flag string) bool {
	for _, setting := range new(Job).narrowSettings() {
		if setting.flag == flag {
			return slices.Contains(setting.kinds, k)
		}
	}
	return true
}

// narrowSetting is a setting that only some kinds of job take.
type narrowSetting struct {
	flag  string
	kinds []Kind
	given bool
}

func (j *Job) narrowSettings() []narrowSetting {
	listed, divisible := []Kind{Pairs, Capacity}, []Kind{APSP, Pairs, Cycles, Capacity}
	return []narrowSetting{
		{"capacity", []Kind{Capacity}, j.Capacity != ""},
		{"legs", []Kind{Capacity}, j.Legs},
		{"pairs", listed, j.Pairs != ""},
		{"sources", listed, j.Sources != ""},
		{"targets", listed, j.Targets != ""},
		{"paths", []Kind{Pairs, Cycles, Girth, Capacity}, j.Paths},
		{"layout", []Kind{APSP}, j.Layout != Auto},
		{"write-column", []Kind{Cycles}, j.WriteColumn != ""},
		{"cluster", divisible, j.Cluster != ""},
		{"shards", divisible, j.Shards != 0},
		{"rescue-after", divisible, j.RescueAfter != defaultRescue},
	}
}

// validateScope refuses settings that the job's kind would ignore.
func (j *Job) validateScope() error {
	for _, setting := range j.narrowSettings() {
		if setting.given && !slices.Contains(setting.kinds, j.Kind) {
			return fault.Input("%s jobs take no --%s; remove it", j.Kind, setting.flag)
		}
	}
	return nil
}
