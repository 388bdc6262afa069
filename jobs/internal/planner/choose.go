package planner

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/selection"
	"github.com/graphdist/graphdist/internal/storage"
)

// choose returns the best option, or nil if none fits, and tells the others why they lost.
func (p *planner) choose(options []*option) *option {
	running := slices.DeleteFunc(slices.Clone(options), func(o *option) bool { return !o.fits() || o.lost != "" })
	switch {
	case p.spec.Method == config.Auto && slices.ContainsFunc(running, p.isPublished):
		running = keepOnly(running, p.isPublished, "the published result has another layout, which still fits")
	case p.spec.MaxDistance != nil:
		running = keepOnly(running, listsPairs, "is slow at listing the pairs within --max-distance")
	case slices.ContainsFunc(running, p.listsComfortably):
		running = keepOnly(running, listsPairs, "is slow at listing a node's pairs, and another layout fits comfortably")
	}
	if len(running) == 0 {
		return nil
	}
	chosen := selection.Best(running)
	for _, o := range running {
		switch {
		case o == chosen:
		case o.price >= chosen.price:
			o.lost = fmt.Sprintf("costs %.1f times as much", o.price/max(chosen.price, 1e-4))
		case chosen.promise.IsExact() && !o.promise.IsExact():
			o.lost = "exact costs about the same"
		default:
			o.lost = "a layout that lists its pairs costs about the same"
		}
	}
	return chosen
}

// Labels take hundreds of times as long to list a node's pairs. So a layout that lists them wins
// if it is cheap, or if it fits comfortably: within these seconds, and within this share of
// --max-result-size.
const cheapListing, comfortableListing, comfortableShare = 1, 60, 0.1

func listsPairs(o *option) bool { return o.Layout != storage.LabelsLayout }

// listsComfortably takes account of readers unless nothing is stored, or the user has named the method.
func (p *planner) listsComfortably(o *option) bool {
	hasReaders := o.bytes > 0 && p.spec.Method == config.Auto
	return listsPairs(o) && (o.price <= cheapListing ||
		hasReaders && o.price <= comfortableListing && float64(o.bytes) <= comfortableShare*float64(p.MaxResultSize))
}

func (p *planner) isPublished(o *option) bool { return p.costs[o.Layout].Published }

// keepOnly returns the preferred options, if there are any, and tells the others why they lost.
func keepOnly(running []*option, isPreferred func(*option) bool, reason string) (preferred []*option) {
	if !slices.ContainsFunc(running, isPreferred) {
		return running
	}
	for _, o := range running {
		if isPreferred(o) {
			preferred = append(preferred, o)
		} else {
			o.lost = reason
		}
	}
	return preferred
}

// Candidate is an option as a dry run shows it. It has the fields of jobs.Candidate.
type Candidate struct {
	Method, Layout               string
	Stretch, Additive            float64
	Memory, Bytes                int64
	ComputeSeconds, WriteSeconds float64
	Lost                         string
}

// candidates reports the options: the choice, then those that fit by price, then the rest.
func candidates(options []*option, chosen *option) []Candidate {
	order := func(o *option) float64 {
		switch {
		case o == chosen:
			return -1
		case o.fits():
			return o.price
		case o.unsuitable == "":
			return math.MaxFloat64
		}
		return math.Inf(1)
	}
	var listed []Candidate
	for _, o := range slices.SortedStableFunc(slices.Values(options), func(a, b *option) int { return cmp.Compare(order(a), order(b)) }) {
		candidate := Candidate{Method: o.Method.Name, Lost: o.unsuitable}
		if o.unsuitable == "" {
			candidate = Candidate{
				Method: o.Method.Name, Layout: string(o.Layout), Stretch: o.promise.Stretch, Additive: o.promise.Additive,
				Memory: o.memory, Bytes: o.bytes, ComputeSeconds: o.compute, WriteSeconds: o.write, Lost: cmp.Or(o.excess, o.lost),
			}
		}
		if !slices.Contains(listed, candidate) {
			listed = append(listed, candidate)
		}
	}
	return listed
}
