package load

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// edgeReader receives an edge list.
type edgeReader struct {
	scan
	keys     *keySet
	directed bool
	// These are indexes into a row's values. The two ends come first, so 0 means that the
	// column is not used.
	weightIndex, reverseIndex, capacityIndex, directionIndex int
	// marksOneWay says whether yes in the direction column means one way or both.
	marksOneWay bool
	// isPlain is set if a row is just two keys of one set, which is the usual case.
	isPlain             bool
	skippedNullCapacity bool

	tails, heads        chunkedSlice[provisionalID]
	weights, capacities numberColumn
	further             []indexedColumn
	deferred            deferredRows
	declared            declarations
	spaces              *keySpaces
	via                 viaNodes
}

// Begin chooses the columns, and applies what the format declares: its weight column,
// its direction and its number of nodes.
func (r *edgeReader) Begin(header storage.Header) ([]int, error) {
	if !r.begin(header) {
		return nil, nil
	}
	if r.via.isUsed = r.list.Request.ViaLabel != "" || r.opts.Via != ""; r.list.Request.ViaLabel != "" {
		r.opts.Via = ""
	}
	if r.via.isColumn = r.opts.Via != ""; r.via.isColumn && r.opts.Target != "" {
		return nil, fault.Input("--via names a column in place of --target; remove one of them")
	}
	ends, err := r.finder.edgeEnds(header, r.opts)
	if err != nil {
		return nil, err
	}
	r.keys.addColumnOf(&r.scan, r.use("source", ends.chosen[0]))
	if r.via.isColumn {
		r.via.keys.addColumnOf(&r.scan, r.use("via", ends.chosen[1]))
	} else {
		r.keys.addColumnOf(&r.scan, r.use("target", ends.chosen[1]))
		r.spaces = keySpacesOf(r.columns)
	}
	if err := r.chooseAttributes(); err != nil {
		return nil, err
	}
	r.directed = (r.opts.Directed || header.Declared.Directed) && !r.undirected || r.directionIndex != 0
	if r.via.isColumn && r.directed && r.directionIndex == 0 && r.reverseIndex == 0 {
		return nil, fault.Input("with --directed, no edge of %s would lead back from a --via node; leave out --directed", r.origin)
	}
	r.isPlain = len(r.columns) == 2 && !r.via.isUsed && r.spaces == nil
	r.noteUnusedColumns()
	if r.via.isColumn {
		return r.want(ends), nil // Declared nodes could be of either kind.
	}
	return r.want(ends), r.addDeclared(header.Declared.Nodes)
}

// chooseAttributes finds the columns of the weights, the capacity, the direction and the [EdgeColumns].
func (r *edgeReader) chooseAttributes() error {
	declared := func(position int) string {
		if position == 0 {
			return ""
		}
		return strconv.Itoa(position)
	}
	weight, twoWay := cmp.Or(r.opts.Weight, declared(r.header.Declared.Weight)), r.opts.TwoWay
	if strings.EqualFold(weight, NoWeight) {
		weight = ""
	}
	if weight == "" && r.opts.ReverseWeight != "" {
		return fault.Input("--reverse-weight gives the length of the way back only; name the column of the way there with --weight")
	}
	if r.marksOneWay = r.opts.OneWay != ""; !r.marksOneWay {
		twoWay = cmp.Or(twoWay, declared(r.header.Declared.TwoWay))
	}
	for _, attribute := range []struct {
		role, choice string
		index        *int
	}{
		{"weight", weight, &r.weightIndex},
		{"reverse-weight", r.opts.ReverseWeight, &r.reverseIndex},
		{"capacity", r.opts.Capacity, &r.capacityIndex},
		{"one-way", r.opts.OneWay, &r.directionIndex},
		{"two-way", twoWay, &r.directionIndex},
	} {
		if attribute.choice == "" {
			continue
		}
		var err error
		if *attribute.index, err = r.useAttribute(attribute.role, attribute.choice); err != nil {
			return err
		}
	}
	return r.chooseEdgeColumns()
}

// useAttribute finds the column that a flag chooses, and returns its index in a row's values.
func (r *edgeReader) useAttribute(role, choice string) (int, error) {
	position, err := r.finder.choose("--"+role, choice)
	if err != nil {
		return 0, err
	}
	if choice == strconv.Itoa(position+1) && (position == r.columns[0].position || position == r.columns[1].position) {
		return 0, fault.Input("--%s %s is an end of the edges of %s; choose another column; %s", role, choice, r.origin, r.finder)
	}
	return r.use(role, position), nil
}

// DeclareNode adds a node that the source has.
func (r *edgeReader) DeclareNode(key storage.Value) error {
	if r.via.isColumn {
		return nil
	}
	return r.declared.add(&r.scan, r.keys, &key)
}

// Row adds the edges of one row.
func (r *edgeReader) Row(row int64, values []storage.Value) error {
	r.sample.offer(values)
	if ok, err := r.checkKeys(row, values[:2]); !ok {
		return err
	}
	if (!r.keys.hasNonInteger || r.via.isColumn) && r.findNullMarker(values[:2]) >= 0 {
		r.deferred.add(row, values[:r.inUse])
		return nil
	}
	return r.add(row, values)
}

func (r *edgeReader) add(row int64, values []storage.Value) error {
	if !r.isPlain {
		return r.addWithAttributes(row, values)
	}
	r.keys.add(&values[0], &r.columns[0], r.tails.reserve())
	r.keys.add(&values[1], &r.columns[1], r.heads.reserve())
	return nil
}

func (r *edgeReader) addDeferred() error {
	sets := []*keySet{r.keys, r.keys}
	if r.via.isColumn {
		sets[1] = &r.via.keys
	}
	return r.deferred.resolve(&r.scan, sets, r.add)
}
