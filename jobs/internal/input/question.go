package input

import (
	"context"
	"fmt"
	"slices"

	"strings"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/memory"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// readQuestion reads the pairs that the job asks about. It returns nil if the
// job has no list.
func (r *Reader) readQuestion(ctx context.Context, edges *load.Edges) (*spec.Question, error) {
	if r.Job.Pairs == "" && r.Job.Sources == "" && r.Job.Targets == "" {
		return nil, nil
	}
	resolver, err := r.resolverOf(ctx, edges)
	if err != nil {
		return nil, err
	}
	keys := edges.Keys
	asked := &spec.Question{Known: int32(keys.Len()), Crossed: r.Job.Pairs == ""}
	if asked.Crossed {
		err = r.readEnds(ctx, resolver, asked)
	} else {
		err = r.readPairs(ctx, resolver, asked)
	}
	asked.Keys, asked.Skipped, asked.Readings = resolver.Keys(), resolver.Skipped(), resolver.Readings()
	// Only the rows of listed pairs have a status that can show an unknown node.
	if err == nil && !r.Job.Kind.Takes("pairs") {
		dropUnknown(asked, keys)
	}
	return asked, err
}

func (r *Reader) resolverOf(ctx context.Context, edges *load.Edges) (_ *load.Resolver, err error) {
	if r.resolver == nil {
		opts := r.loadOptions()
		opts.HeldMemory += edges.Bytes() + memory.OfKeys(edges.Keys)
		r.resolver = load.NewResolver(edges.Keys, opts)
		r.resolver.Comparer, err = r.comparerOf(ctx, edges.Keys.Type)
	}
	return r.resolver, err
}

// comparerOf returns the database that says how the graph's keys compare, or nil if their
// bytes do. For a graph in a file, that is the one that has its node list.
func (r *Reader) comparerOf(ctx context.Context, keys storage.KeyType) (storage.KeyComparer, error) {
	if keys.Equality == "" {
		return nil, nil
	}
	at := r.Source
	if at.IsFile() {
		at = r.Destination
	}
	source, err := r.sourceAt(ctx, at)
	comparer, _ := source.(storage.KeyComparer)
	return comparer, err
}

func (r *Reader) readPairs(ctx context.Context, resolver *load.Resolver, asked *spec.Question) error {
	list, err := r.list(ctx, storage.PairList, "--pairs", r.Job.Pairs)
	if err != nil {
		return err
	}
	if r.Job.PairColumns != "" {
		list.Columns = strings.Split(r.Job.PairColumns, ",")
	}
	if asked.Sources, asked.Targets, err = resolver.Pairs(ctx, list); err != nil {
		return err
	}
	return r.checkList(resolver, asked, "--pairs", "--pair-columns", asked.Sources, asked.Targets)
}

func (r *Reader) readEnds(ctx context.Context, resolver *load.Resolver, asked *spec.Question) error {
	for _, side := range []struct {
		flag, name, column, mass string
		nodes                    *[]int32
	}{{"--sources", r.Job.Sources, r.Job.SourcesKey, "", &asked.Sources}, {"--targets", r.Job.Targets, r.Job.TargetsKey, r.Job.Mass, &asked.Targets}} {
		if side.name == "" {
			continue
		}
		list, err := r.nodeList(ctx, side.flag, side.name, side.column)
		if err != nil {
			return err
		}
		if side.mass != "" {
			list.Mass, list.Request.Properties = side.mass, []string{side.mass}
		}
		if *side.nodes, asked.Mass, err = resolver.Nodes(ctx, list); err != nil {
			return err
		}
		if side.mass != "" && asked.Mass == nil {
			asked.Mass = []float64{}
		}
		if err := r.checkList(resolver, asked, side.flag, list.KeyFlag, *side.nodes, nil); err != nil {
			return err
		}
	}
	return nil
}

// nodeList finds a list of nodes whose column has a flag of its own.
func (r *Reader) nodeList(ctx context.Context, flag, name, column string) (load.List, error) {
	list, err := r.list(ctx, storage.NodeList, flag, name)
	if list.KeyFlag = flag + "-key"; column != "" {
		list.Columns = []string{column}
	}
	return list, err
}

// dropUnknown takes the nodes that the graph lacks out of crossed lists, and notes them.
func dropUnknown(asked *spec.Question, graph *storage.Keys) {
	asked.Unknown = int64(asked.Keys.Len() - graph.Len())
	for i := range asked.Readings {
		reading, nodes := &asked.Readings[i], &asked.Sources
		if reading.List == "targets" {
			nodes = &asked.Targets
		}
		*nodes = keepKnown(*nodes, asked.Known, asked.Keys, reading)
	}
	if asked.Keys = graph; asked.Mass != nil {
		asked.Mass = asked.Mass[:len(asked.Targets)]
	}
}

// keepKnown returns those of a list's nodes that are among the graph's, and notes the others.
func keepKnown(nodes []int32, graphNodes int32, keys *storage.Keys, reading *load.Reading) []int32 {
	const shown = 5
	known, _ := slices.BinarySearch(nodes, graphNodes)
	var examples []string
	for _, node := range nodes[known:min(known+shown, len(nodes))] {
		examples = append(examples, exampleKey(keys, node))
	}
	if examples != nil {
		reading.Notes = append(reading.Notes, fmt.Sprintf("The graph lacks %s of the %s nodes of --%s, which were left out, such as %s.",
			humanize.Comma(int64(len(nodes)-known)), humanize.Comma(int64(len(nodes))), reading.List, strings.Join(examples, ", ")))
	}
	return nodes[:known]
}

// checkList refuses a list that is empty or has no known node.
func (r *Reader) checkList(resolver *load.Resolver, asked *spec.Question, flag, columnFlag string, nodes, more []int32) error {
	switch {
	case len(nodes) == 0 && !r.Job.AllowEmpty:
		return fault.Input("%s lists nothing, so the earlier result stays; add --allow-empty to publish an empty one", flag)
	case len(nodes) == 0 || asked.Known == 0 || slices.ContainsFunc(nodes, asked.Knows) || slices.ContainsFunc(more, asked.Knows):
		return nil
	}
	return noKnownNode(resolver.Keys(), nodes[0], flag, columnFlag)
}

func noKnownNode(keys *storage.Keys, example int32, flag, columnFlag string) error {
	return fault.Input("no node of %s is in the graph: the list has keys such as %s, and the graph such as %s; if they are in another column, name it with %s",
		flag, exampleKey(keys, example), exampleKey(keys, 0), columnFlag)
}

func exampleKey(keys *storage.Keys, node int32) string {
	return fmt.Sprintf("%.60q", keys.Text(node))
}
