package load

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// Resolver turns lists of keys into node numbers. A key that is not a node of the graph
// gets a number too, counting up from the graph's number of nodes. After an error, the
// numbers of such keys are no longer valid.
type Resolver struct {
	graph *storage.Keys
	opts  Options
	// known holds the graph's keys. A key's id is its node number.
	known interner
	// unknown holds the other keys, with ids in order of arrival. Once a list has been
	// read, ranks maps each id to its final order: by list, and by key among the keys that
	// were new in one list.
	unknown interner
	ranks   []int32
	skipped int64
}

// NewResolver prepares to look up the given keys of a graph.
func NewResolver(keys *storage.Keys, opts Options) *Resolver {
	r := &Resolver{graph: keys, opts: opts}
	for _, value := range keys.Ints {
		r.known.intern(intKey(value))
	}
	for _, text := range keys.Texts {
		r.known.intern(r.normalize(textKey([]byte(text))))
	}
	return r
}

// Pairs reads a pair list, and returns its distinct pairs by source, then target.
func (r *Resolver) Pairs(ctx context.Context, list List) (sources, targets []int32, err error) {
	nodes, err := r.read(ctx, storage.PairList, list)
	if err != nil {
		return nil, nil, err
	}
	pairs := make([]uint64, len(nodes)/2)
	for i := range pairs {
		pairs[i] = uint64(nodes[2*i])<<32 | uint64(nodes[2*i+1])
	}
	slices.Sort(pairs)
	pairs = slices.Compact(pairs)
	sources, targets = make([]int32, len(pairs)), make([]int32, len(pairs))
	for i, pair := range pairs {
		sources[i], targets[i] = int32(pair>>32), int32(pair)
	}
	return sources, targets, nil
}

// Nodes reads a node list, and returns its distinct nodes in rising order.
func (r *Resolver) Nodes(ctx context.Context, list List) ([]int32, error) {
	nodes, err := r.read(ctx, storage.NodeList, list)
	slices.Sort(nodes)
	return slices.Compact(nodes), err
}

// Skipped returns the number of bad rows left out so far.
func (r *Resolver) Skipped() int64 { return r.skipped }

// Keys returns the graph's keys followed by the unknown ones met so far, in a
// type that holds them all.
func (r *Resolver) Keys() *storage.Keys {
	if r.unknown.size == 0 {
		return r.graph
	}
	extra := make([]key, len(r.ranks))
	for id, k := range r.unknown.all {
		extra[r.ranks[id]] = k
	}
	keys := new(storage.Keys)
	if r.graph.Type.Kind == storage.IntKey && !slices.ContainsFunc(extra, func(k key) bool { return k.tag != intTag }) {
		keys.Type.Kind, keys.Ints = storage.IntKey, slices.Clone(r.graph.Ints)
		for _, k := range extra {
			keys.Ints = append(keys.Ints, int64(k.word))
		}
	} else {
		for node := range int32(r.graph.Len()) {
			keys.Texts = append(keys.Texts, r.graph.Text(node))
		}
		for _, k := range extra {
			keys.Texts = append(keys.Texts, string(k.spelling()))
		}
	}
	keys.Type = widen(r.graph.Type, keys)
	return keys
}

// read returns the nodes of a list, row after row.
func (r *Resolver) read(ctx context.Context, role storage.Role, list List) ([]int32, error) {
	reader := &listReader{scan: newScan(ctx, role, list, r.opts), resolver: r}
	reader.checkSize = reader.checkLimits
	reader.knows = func(k key) bool { _, found := r.find(k); return found }
	if err := reader.run(reader); err != nil {
		r.unknown, r.ranks = interner{}, nil
		return nil, err
	}
	r.rankUnknown()
	r.skipped += reader.skipped
	return drain(&reader.ids, func(nodes []int32, ids []provisionalID) {
		for i, t := range ids {
			if nodes[i] = t; t < 0 {
				nodes[i] = int32(r.graph.Len()) + r.ranks[^t]
			}
		}
	}), nil
}

// rankUnknown ranks the new unknown keys in key order, so that their numbers do not
// depend on the order of the rows.
func (r *Resolver) rankUnknown() {
	ranked := int32(len(r.ranks))
	fresh := make([]key, r.unknown.size-len(r.ranks))
	for id, k := range r.unknown.all {
		if id >= ranked {
			fresh[id-ranked] = k
		}
	}
	_, ranks := sortKeys(fresh, func(key) uint64 { return 0 }, compareKeys, nil)
	for _, rank := range ranks {
		r.ranks = append(r.ranks, ranked+rank)
	}
}

// compareKeys puts integers before text.
func compareKeys(a, b key) int {
	switch {
	case a.tag == intTag && b.tag == intTag:
		return cmp.Compare(int64(a.word), int64(b.word))
	case a.tag == intTag:
		return -1
	case b.tag == intTag:
		return 1
	}
	return bytes.Compare(a.text, b.text)
}

// normalize returns a key in the spelling by which the graph's type compares it.
func (r *Resolver) normalize(k key) key {
	switch {
	case k.tag == intTag:
	case r.graph.Type.Kind == storage.IntKey:
		if value, whole := wholeNumber(k.text); whole {
			return intKey(value)
		}
	case ignoresCase(r.graph.Type), r.graph.Type.Kind == storage.UUIDKey && isUUID(k.text):
		return textKey([]byte(foldCase(string(k.text))))
	}
	return k
}

// find looks a key up. If a text key is not found, it tries the whole number that the
// text stands for or, if there is none, its equivalent spellings.
func (r *Resolver) find(k key) (node int32, found bool) {
	if node, found = r.known.find(r.normalize(k)); found || k.tag == intTag {
		return node, found
	}
	if value, whole := wholeNumber(k.text); whole {
		return r.known.find(intKey(value))
	}
	for _, other := range equivalentSpellings(k.text) {
		if node, found = r.known.find(r.normalize(textKey(other))); found {
			return node, true
		}
	}
	return 0, false
}

// listReader receives a list of nodes or pairs to look up.
type listReader struct {
	scan
	resolver *Resolver
	// ids holds the node number of each known key, and the bitwise complement of the id of
	// each unknown one.
	ids chunkedSlice[provisionalID]
}

// Begin chooses the key columns.
func (l *listReader) Begin(header storage.Header) ([]int, error) {
	if len(header.Columns) == 0 {
		return nil, nil
	}
	choose := newColumnFinder(header).nodeKey
	if l.list.Request.Role == storage.PairList {
		choose = newColumnFinder(header).pairEnds
	}
	wanted, err := choose(l.opts)
	if err != nil {
		return nil, err
	}
	l.setColumns(header, wanted)
	return wanted, nil
}

// Row looks up the keys of a row.
func (l *listReader) Row(row int64, values []storage.Value) error {
	if ok, err := l.checkKeys(row, values); !ok {
		return err
	}
	if index := l.findNullMarker(values); index >= 0 && l.resolver.graph.Type.Kind == storage.IntKey {
		return l.rejectNullMarker(row, index, values)
	}
	for i := range values {
		if l.resolver.graph.Type.Kind == storage.IntKey {
			ungroupKey(&values[i], &l.columns[i])
		}
		k := keyOf(&values[i])
		node, found := l.resolver.find(k)
		if !found {
			node = ^l.resolver.unknown.intern(l.resolver.normalize(k))
		}
		l.ids.add(node)
	}
	return nil
}

func (l *listReader) checkLimits() error {
	const bytesPerID = 16
	if l.resolver.graph.Len()+l.resolver.unknown.size > MaxNodes {
		return fault.Input("%s brings the keys to more than %s, which is the limit", l.origin, humanize.Comma(MaxNodes))
	}
	return l.checkMemory(bytesPerID*int64(l.ids.size())+l.resolver.unknown.bytes(), humanize.Comma(l.rows)+" rows")
}
