package jobs

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
)

// readQuestion reads the pairs that the job asks about. It returns nil if the
// job has no list.
func (in *inputs) readQuestion(ctx context.Context, edges *load.Edges) (*question, error) {
	if in.job.Pairs == "" && in.job.Sources == "" {
		return nil, nil
	}
	keys, opts := edges.Keys, in.loadOptions()
	opts.HeldMemory += edges.Bytes() + keyBytes(keys)
	resolver := load.NewResolver(keys, opts)
	asked := &question{known: int32(keys.Len()), crossed: in.job.Pairs == ""}
	var err error
	if asked.crossed {
		if asked.sources, err = in.readEnds(ctx, resolver, asked, "--sources", in.job.Sources); err == nil {
			asked.targets, err = in.readEnds(ctx, resolver, asked, "--targets", in.job.Targets)
		}
	} else {
		err = in.readPairs(ctx, resolver, asked)
	}
	asked.keys, asked.skipped = resolver.Keys(), resolver.Skipped()
	return asked, err
}

func (in *inputs) readPairs(ctx context.Context, resolver *load.Resolver, asked *question) error {
	list, err := in.list(ctx, connectors.PairList, "--pairs", in.job.Pairs)
	if err != nil {
		return err
	}
	if asked.sources, asked.targets, err = resolver.Pairs(ctx, list); err != nil {
		return err
	}
	return in.checkList(resolver, asked, "--pairs", asked.sources, asked.targets)
}

func (in *inputs) readEnds(ctx context.Context, resolver *load.Resolver, asked *question, flag, name string) ([]int32, error) {
	list, err := in.list(ctx, connectors.NodeList, flag, name)
	if err != nil {
		return nil, err
	}
	nodes, err := resolver.Nodes(ctx, list)
	if err != nil {
		return nil, err
	}
	return nodes, in.checkList(resolver, asked, flag, nodes, nil)
}

// checkList refuses a list that is empty or has no known node.
func (in *inputs) checkList(resolver *load.Resolver, asked *question, flag string, nodes, more []int32) error {
	switch {
	case len(nodes) == 0 && !in.job.AllowEmpty:
		return fault.Input("%s lists nothing, so the earlier result stays; add --allow-empty to publish an empty one", flag)
	case len(nodes) == 0 || asked.known == 0 || slices.ContainsFunc(nodes, asked.knows) || slices.ContainsFunc(more, asked.knows):
		return nil
	}
	keys := resolver.Keys()
	return fault.Input("no node of %s is in the graph: the list has keys such as %s, and the graph such as %s; it probably names the wrong column",
		flag, exampleKey(keys, nodes[0]), exampleKey(keys, 0))
}

func exampleKey(keys *connectors.Keys, node int32) string {
	return fmt.Sprintf("%.60q", keys.Text(node))
}
