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

// Resolver turns lists of keys into node numbers. A key that is no node of the
// graph gets a number too, from the graph's node count upwards. After an error,
// those numbers are void.
type Resolver struct {
	graph *storage.Keys
	opts  Options
	// known numbers the graph's keys as the graph does.
	known table
	// unknown numbers the other keys as they come, and places gives the rank of
	// those of finished lists: each list's new keys are ranked in key order.
	unknown table
	places  []int32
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
	extra := make([]key, len(r.places))
	for id, k := range r.unknown.all {
		extra[r.places[id]] = k
	}
	keys := new(storage.Keys)
	if r.graph.Type.Kind == storage.IntKey && !slices.ContainsFunc(extra, func(k key) bool { return k.form != intForm }) {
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
		r.unknown, r.places = table{}, nil
		return nil, err
	}
	r.rankUnknown()
	r.skipped += reader.skipped
	return drain(&reader.tokens, func(nodes []int32, tokens []token) {
		for i, t := range tokens {
			if nodes[i] = t; t < 0 {
				nodes[i] = int32(r.graph.Len()) + r.places[^t]
			}
		}
	}), nil
}

// rankUnknown places the new unknown keys, so that row order does not show.
func (r *Resolver) rankUnknown() {
	ranked := int32(len(r.places))
	fresh := make([]key, r.unknown.size-len(r.places))
	for id, k := range r.unknown.all {
		if id >= ranked {
			fresh[id-ranked] = k
		}
	}
	_, places := sortKeys(fresh, func(key) uint64 { return 0 }, compareKeys, nil)
	for _, place := range places {
		r.places = append(r.places, ranked+place)
	}
}

// compareKeys puts integers before text.
func compareKeys(a, b key) int {
	switch {
	case a.form == intForm && b.form == intForm:
		return cmp.Compare(int64(a.word), int64(b.word))
	case a.form == intForm, b.form == intForm:
		return cmp.Compare(b.form, a.form)
	}
	return bytes.Compare(a.text, b.text)
}

// normalize returns a key in the spelling by which the graph's type compares it.
func (r *Resolver) normalize(k key) key {
	switch {
	case k.form == intForm:
	case r.graph.Type.Kind == storage.IntKey:
		if value, whole := wholeNumber(k.text); whole {
			return intKey(value)
		}
	case ignoresCase(r.graph.Type), r.graph.Type.Kind == storage.UUIDKey && isUUID(k.text):
		return textKey([]byte(foldCase(string(k.text))))
	}
	return k
}

// find looks a key up, and failing that its other spellings among text keys.
func (r *Resolver) find(k key) (node int32, found bool) {
	if node, found = r.known.find(r.normalize(k)); found || k.form == intForm {
		return node, found
	}
	if value, whole := wholeNumber(k.text); whole {
		return r.known.find(intKey(value))
	}
	for _, other := range lookalikes(k.text) {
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
	// tokens holds node numbers, and the complements of unknown keys' numbers.
	tokens pile[token]
}

// Begin chooses the key columns.
func (l *listReader) Begin(header storage.Header) ([]int, error) {
	if len(header.Columns) == 0 {
		return nil, nil
	}
	choose := newChooser(header).nodeKey
	if l.list.Request.Role == storage.PairList {
		choose = newChooser(header).pairEnds
	}
	wanted, err := choose(l.opts)
	if err != nil {
		return nil, err
	}
	l.want(header, wanted)
	return wanted, nil
}

// Row looks up the keys of a row.
func (l *listReader) Row(row int64, values []storage.Value) error {
	if ok, err := l.admit(row, values); !ok {
		return err
	}
	if slot := l.nullWordIn(values); slot >= 0 && l.resolver.graph.Type.Kind == storage.IntKey {
		return l.refuseNullWord(row, slot, values)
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
		l.tokens.add(node)
	}
	return nil
}

func (l *listReader) checkLimits() error {
	const bytesPerToken = 16
	if l.resolver.graph.Len()+l.resolver.unknown.size > MaxNodes {
		return fault.Input("%s brings the keys to more than %s, which is the limit", l.origin, humanize.Comma(MaxNodes))
	}
	return l.checkMemory(bytesPerToken*int64(l.tokens.size())+l.resolver.unknown.bytes(), humanize.Comma(l.rows)+" rows")
}
