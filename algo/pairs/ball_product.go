package pairs

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/graphdist/graphdist/algo"
	"github.com/graphdist/graphdist/algo/graph"
	"github.com/graphdist/graphdist/algo/internal/bunch"
	"github.com/graphdist/graphdist/algo/internal/parallel"
	"github.com/graphdist/graphdist/algo/internal/search"
)

// ballProduct is the sparse Boolean product of the balls of the sources and those of
// the targets. The nodes of the shorter list are its columns, and those of the other
// its rows. It stores the columns' balls transposed: for each node, the columns whose
// balls contain it.
type ballProduct[W graph.Length] struct {
	*job[W]
	forest         *bunch.Forest[W]
	sourcesAreRows bool
	columnOf       []int32
	frontiers      []W
	// The words of a node are words[firstWord[node]:firstWord[node+1]].
	firstWord []int32
	words     []columnWord
	members   []ballMember[W]
}

// columnWord has a bit for each of 64 columns, which is set if that column's ball
// contains the node. The members for the set bits are consecutive in
// ballProduct.members, from firstMember on.
type columnWord struct {
	bits               uint64
	index, firstMember int32
}

// ballMember is a node of a column's ball, with its parent and its distance on the
// path to the ball's centre.
type ballMember[W graph.Length] struct {
	node, column, parent int32
	distance             W
}

func newBallProduct[W graph.Length](ctx context.Context, j *job[W], forest *bunch.Forest[W]) (*ballProduct[W], error) {
	p := &ballProduct[W]{job: j, forest: forest, sourcesAreRows: len(j.query.Sources) >= len(j.query.Targets)}
	columns := j.query.Sources
	if p.sourcesAreRows {
		columns = j.query.Targets
	}
	columns = slices.Compact(slices.Sorted(slices.Values(columns)))
	p.columnOf, p.frontiers = positionsIn(columns, j.graph.Nodes()), make([]W, len(columns))
	var members []ballMember[W]
	err := parallel.Ordered(ctx, j.opts.Workers(), len(columns), func() func(int) (*vicinity[W], error) {
		v := j.newVicinity(forest)
		return func(column int) (*vicinity[W], error) {
			v.grow(columns[column], 1)
			return v, nil
		}
	}, func(v *vicinity[W]) error {
		column := p.columnOf[v.Touched[0]]
		p.frontiers[column] = v.frontier
		for _, node := range v.Touched {
			if v.Distance[node] < v.frontier {
				members = append(members, ballMember[W]{node, column, v.Parent[node], v.Distance[node]})
			}
		}
		if len(members) > math.MaxInt32 || j.opts.MaxMemory > 0 && bytesPerMember*int64(len(members)) > j.opts.MaxMemory {
			return algo.ErrMemoryLimit
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	p.transpose(members)
	return p, nil
}

func (p *ballProduct[W]) transpose(members []ballMember[W]) {
	nodes := p.graph.Nodes()
	byNode := groupBy(nodes, len(members), func(m int) int { return int(members[m].node) })
	p.firstWord, p.members = make([]int32, nodes+1), make([]ballMember[W], 0, len(members))
	for node := range nodes {
		for k, m := range byNode.of(node) {
			column := members[m].column
			if k == 0 || p.words[len(p.words)-1].index != column/64 {
				p.words = append(p.words, columnWord{index: column / 64, firstMember: int32(len(p.members))})
			}
			p.words[len(p.words)-1].bits |= 1 << (column % 64)
			p.members = append(p.members, members[m])
		}
		p.firstWord[node+1] = int32(len(p.words))
	}
}

func (p *ballProduct[W]) wordsOf(node int32) []columnWord {
	return p.words[p.firstWord[node]:p.firstWord[node+1]]
}

func (p *ballProduct[W]) member(word columnWord, bit int) *ballMember[W] {
	return &p.members[int(word.firstMember)+bits.OnesCount64(word.bits&(1<<bit-1))]
}

// multiply improves the bounds of each pair. If the pair has a witness, a node that
// the balls of both its ends reach, the path through it is an upper bound.
func (p *ballProduct[W]) multiply(ctx context.Context, r *round[W]) error {
	byRow := groupBy(p.graph.Nodes(), len(r.pairs), func(i int) int {
		if p.sourcesAreRows {
			return int(r.pairs[i].Source)
		}
		return int(r.pairs[i].Target)
	})
	return byRow.each(ctx, p.opts.Workers(), r.progress, func() func(int, []int32) {
		v, witnesses := p.newVicinity(p.forest), make([]*ballMember[W], len(p.frontiers))
		return func(row int, members []int32) {
			v.grow(int32(row), 1)
			p.findWitnesses(v, witnesses)
			for _, i := range members {
				end := r.pairs[i].otherEnd(int32(row))
				p.updateBounds(r, int(i), v, end, witnesses[p.columnOf[end]])
			}
		}
	})
}

// findWitnesses gives each column the member of its ball that is nearest to the
// vicinity's root, or nil.
func (p *ballProduct[W]) findWitnesses(v *vicinity[W], witnesses []*ballMember[W]) {
	clear(witnesses)
	witnessed := make([]uint64, len(witnesses)/64+1)
	nearestFirst := v.Touched
	if p.graph.Weighted() {
		nearestFirst = slices.DeleteFunc(slices.Clone(v.Touched), func(node int32) bool { return len(p.wordsOf(node)) == 0 })
		slices.SortFunc(nearestFirst, func(a, b int32) int { return cmp.Compare(v.Distance[a], v.Distance[b]) })
	}
	for _, node := range nearestFirst {
		for _, word := range p.wordsOf(node) {
			for fresh := word.bits &^ witnessed[word.index]; fresh != 0; fresh &= fresh - 1 {
				bit := bits.TrailingZeros64(fresh)
				witnesses[int(word.index)*64+bit] = p.member(word, bit)
			}
			witnessed[word.index] |= word.bits
		}
	}
}

func (p *ballProduct[W]) updateBounds(r *round[W], i int, v *vicinity[W], end int32, witness *ballMember[W]) {
	r.improveUpper(i, v.Distance[end], func() []int32 { return v.walkTo(end) })
	r.improveLower(i, min(v.Distance[end], v.frontier))
	frontier := p.frontiers[p.columnOf[end]]
	if witness == nil {
		if frontier > 0 {
			r.improveLower(i, v.frontier+frontier)
		}
		return
	}
	toWitness := v.Distance[witness.node]
	r.improveUpper(i, toWitness+witness.distance, func() []int32 { return p.appendWayBack(v.walkTo(witness.node), witness) })
	if toWitness == 0 {
		r.improveLower(i, witness.distance)
	} else {
		r.improveLower(i, max(frontier, min(toWitness, v.frontier+frontier)))
	}
}

// appendWayBack appends the path from a member to its ball's centre, without the
// member itself.
func (p *ballProduct[W]) appendWayBack(walk []int32, m *ballMember[W]) []int32 {
	for m.parent != search.NoParent {
		walk = append(walk, m.parent)
		words := p.wordsOf(m.parent)
		at, _ := slices.BinarySearchFunc(words, m.column/64, func(word columnWord, index int32) int { return cmp.Compare(word.index, index) })
		m = p.member(words[at], int(m.column%64))
	}
	return walk
}
