package planner

import (
	"context"
	"errors"
	"slices"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// offerAnotherLayout adds to a refusal, if the plan was held to the layout of the
// published result and another layout would serve. Only the user may make that change.
func (p *planner) offerAnotherLayout(ctx context.Context, refusal error) error {
	at := slices.IndexFunc(p.Layouts, func(cost storage.LayoutCost) bool { return cost.Published && cost.Default })
	if at < 0 || p.spec.Layout != config.Auto || !errors.Is(refusal, fault.ErrInput) {
		return refusal
	}
	request := p.Request
	request.Layouts, request.Explain = slices.Delete(slices.Clone(p.Layouts), at, at+1), false
	if len(request.Layouts) == 0 {
		return refusal
	}
	other, _, err := Make(ctx, request)
	if err != nil {
		return refusal
	}
	return fault.Input("%w. The published result has the layout %s, which a rerun keeps so that its queries go on working; "+
		"--layout %s would serve, and needs other queries", refusal, p.Layouts[at].Layout, other.Layout)
}
