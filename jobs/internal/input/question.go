package input

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// readQuestion reads the pairs that the job asks about. It returns nil if the
// job has no list.
func (r *Reader) readQuestion(ctx context.Context, edges *load.Edges) (*spec.Question, error) {
	if r.Job.Pairs == "" && r.Job.Sources == "" {
		return nil, nil
	}
	keys, opts := edges.Keys, r.loadOptions()
	opts.HeldMemory += edges.Bytes() + memory.OfKeys(keys)
	resolver := load.NewResolver(keys, opts)
	asked := &spec.Question{Known: int32(keys.Len()), Crossed: r.Job.Pairs == ""}
	var err error
	if asked.Crossed {
		if asked.Sources, err = r.readEnds(ctx, resolver, asked, "--sources", r.Job.Sources); err == nil {
			asked.Targets, err = r.readEnds(ctx, resolver, asked, "--targets", r.Job.Targets)
		}
	} else {
		err = r.readPairs(ctx, resolver, asked)
	}
	asked.Keys, asked.Skipped = resolver.Keys(), resolver.Skipped()
	return asked, err
}

func (r *Reader) readPairs(ctx context.Context, resolver *load.Resolver, asked *spec.Question) error {
	list, err := r.list(ctx, storage.PairList, "--pairs", r.Job.Pairs)
	if err != nil {
		return err
	}
	if asked.Sources, asked.Targets, err = resolver.Pairs(ctx, list); err != nil {
		return err
	}
	return r.checkList(resolver, asked, "--pairs", asked.Sources, asked.Targets)
}

func (r *Reader) readEnds(ctx context.Context, resolver *load.Resolver, asked *spec.Question, flag, name string) ([]int32, error) {
	list, err := r.list(ctx, storage.NodeList, flag, name)
	if err != nil {
		return nil, err
	}
	nodes, err := resolver.Nodes(ctx, list)
	if err != nil {
		return nil, err
	}
	return nodes, r.checkList(resolver, asked, flag, nodes, nil)
}

// checkList refuses a list that is empty or has no known node.
func (r *Reader) checkList(resolver *load.Resolver, asked *spec.Question, flag string, nodes, more []int32) error {
	switch {
	case len(nodes) == 0 && !r.Job.AllowEmpty:
		return fault.Input("%s lists nothing, so the earlier result stays; add --allow-empty to publish an empty one", flag)
	case len(nodes) == 0 || asked.Known == 0 || slices.ContainsFunc(nodes, asked.Knows) || slices.ContainsFunc(more, asked.Knows):
		return nil
	}
	keys := resolver.Keys()
	return fault.Input("no node of %s is in the graph: the list has keys such as %s, and the graph such as %s; it probably names the wrong column",
		flag, exampleKey(keys, nodes[0]), exampleKey(keys, 0))
}

func exampleKey(keys *storage.Keys, node int32) string {
	return fmt.Sprintf("%.60q", keys.Text(node))
}
