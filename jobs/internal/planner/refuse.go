package planner

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
)

// refuse explains why no option can run, and which flags would let one.
func (p *planner) refuse(ctx context.Context, options []*option) error {
	suitable := slices.DeleteFunc(slices.Clone(options), func(o *option) bool { return o.unsuitable != "" })
	if len(suitable) == 0 {
		return fault.Input("the method %s %s", options[0].Method.Name, options[0].unsuitable)
	}
	nearest := slices.MinFunc(suitable, func(a, b *option) int { return cmp.Compare(p.overshoot(a), p.overshoot(b)) })
	remedies, err := p.remedies(ctx, (*option).fits)
	if err != nil {
		return err
	}
	return fault.Input("the job is too large: at best (%s, layout %s) it %s. To make it fit, %s",
		nearest.Method.Name, nearest.Layout, nearest.excess, oneOf(append(remedies, "raise that limit")))
}

// overshoot returns how many times over a limit an option is.
func (p *planner) overshoot(o *option) float64 {
	return max(float64(o.memory)/float64(p.Machine.MaxMemory), float64(o.bytes)/float64(p.MaxResultSize))
}
