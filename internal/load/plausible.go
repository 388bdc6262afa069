package load

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// This file tests the guess of a list's key columns against a sample of its rows. A guess
// is refused only if it looks wrong and other columns look right. If both look right, it
// stands with a note. Columns that a flag names are never questioned.

// ends are two columns, read as the ends of edges or of pairs.
type ends struct{ source, target sampledColumn }

// checkGuess returns an error that gives the flags for each plausible reading.
func (s *scan) checkGuess() error {
	switch {
	case len(s.sample.columns) == 0 || len(s.sample.columns[0].cells) == 0:
		return nil
	case s.list.Request.Role == storage.NodeList:
		return s.checkNodeKey()
	}
	taken := ends{s.sample.columns[0], s.sample.columns[1]}
	if !taken.source.isConstant() && !taken.target.isConstant() && !taken.mostlyLoops() &&
		!taken.source.countsRows(s.sample.stride) && !s.finder.mayNameTimes(taken.source.position) {
		return nil
	}
	for _, other := range s.otherEnds() {
		if !s.couldServe(other) {
			continue
		}
		if doubt := s.doubt(taken, other); doubt != "" {
			return fault.Input("%s can be read in two ways, since %s; add %s to take %s and %s as the ends, or %s to keep %s and %s",
				s.origin, doubt, s.flagsFor(other), other.source, other.target, s.flagsFor(taken), taken.source, taken.target)
		}
		if taken.source.countsRows(s.sample.stride) && !other.has(taken.source) && s.rivalsTree(taken.target, other) {
			s.note("In the %s, %s was read as nodes, and could also be row numbers; to take %s and %s as the ends, add %s.",
				s.origin, taken.source, other.source, other.target, s.flagsFor(other))
		}
	}
	return nil
}

// otherEnds lists the other readings: first those with known names, then the others by position.
func (s *scan) otherEnds() (others []ends) {
	columns := slices.SortedFunc(slices.Values(s.sample.columns), func(a, b sampledColumn) int { return a.position - b.position })
	for i, source := range columns {
		for _, target := range columns[i+1:] {
			others = append(others, ends{source, target})
			if s.areNamedEnds(ends{target, source}) {
				others[len(others)-1] = ends{target, source}
			}
		}
	}
	named := slices.DeleteFunc(slices.Clone(others), func(e ends) bool { return !s.areNamedEnds(e) })
	if !s.finder.headerless && !s.finder.mayNameTimes(s.sample.columns[0].position) {
		return named
	}
	// Without a header, the ends stand side by side, or on both sides of a tag.
	return append(named, slices.DeleteFunc(others, func(e ends) bool {
		return s.finder.headerless && e.target.position > max(e.source.position+1, 2)
	})...)
}

func (s *scan) areNamedEnds(e ends) bool {
	return slices.Contains(s.finder.pairsNamed(slices.Concat(usualEnds, otherEnds)), [2]int{e.source.position, e.target.position})
}

// couldServe reports whether two columns hold keys of one kind, and make a graph.
func (s *scan) couldServe(e ends) bool {
	for _, c := range []sampledColumn{e.source, e.target} {
		if len(c.keys()) == 0 || c.holdsTimes() || s.list.Request.Role == storage.PairList && 2*s.countKnown(c) <= len(c.cells) {
			return false
		}
	}
	areAlike := e.source.isText() && e.target.isText() || e.source.integers() != nil && e.target.integers() != nil
	return areAlike && !e.mostlyLoops() && (!e.source.isConstant() || !e.target.isConstant())
}

// doubt says what makes the other reading likelier than the one taken, or returns "".
func (s *scan) doubt(taken, other ends) string {
	added := slices.DeleteFunc([]sampledColumn{other.source, other.target}, taken.has)
	switch {
	case len(added) == 2 && s.finder.mayNameTimes(taken.source.position) && s.areTimes(taken, other):
		return fmt.Sprintf("%s and %s look like times", taken.source, taken.target)
	case len(added) == 0, slices.ContainsFunc(added, sampledColumn.isConstant), !s.finder.headerless && !s.areNamedEnds(other):
		return ""
	case taken.mostlyLoops() && other.overlap():
		return fmt.Sprintf("%s and %s are equal in most rows", taken.source, taken.target)
	}
	for _, e := range []ends{taken, {taken.target, taken.source}} {
		switch doubted, partner := e.source, e.target; {
		case other.has(doubted):
		case doubted.isConstant() && (doubted.isText() || other.overlap()) && !isStar(doubted, partner, added[0]):
			return fmt.Sprintf("%s has one value in all rows", doubted)
		case doubted.position == 0 && doubted.countsRows(s.sample.stride) && other.overlap() && !s.isTree(doubted, partner, other):
			return fmt.Sprintf("%s counts the rows", doubted)
		}
	}
	return ""
}

// overlap reports whether the ranges of two columns meet. Those of text always may.
func (e ends) overlap() bool {
	sources, targets := e.source.integers(), e.target.integers()
	return sources == nil || slices.Min(sources) <= slices.Max(targets) && slices.Min(targets) <= slices.Max(sources)
}

func (e ends) has(c sampledColumn) bool {
	return c.position == e.source.position || c.position == e.target.position
}

func (e ends) mostlyLoops() bool {
	loops := selfLoops(e.source, e.target)
	return loops > 1 && 2*loops > len(e.source.cells)
}

// isStar reports whether a constant column is the centre of a star, and no tag. A star
// has keys of one kind, and lists each leaf once. The tag of "a likes b" stands between
// two columns of text.
func isStar(centre, leaves, rival sampledColumn) bool {
	if centre.isText() != leaves.isText() {
		return false
	}
	if centre.isText() && rival.isText() && (sharedKeys(leaves, rival) > 0 || leaves.position < centre.position && centre.position+1 == rival.position && !centre.named()) {
		return false
	}
	return 2*len(leaves.keys()) > len(leaves.cells) && !leaves.isConstant()
}

// Among fewer rows than this, a column of weights often looks like nodes by chance.
const fewRows = 30

// isTree reports whether a column that counts the rows is the child of a tree, a path or a
// ring, and no row number. A parent is then one of the children or the root. If the other
// reading looks like a graph too, only a path, a ring and a few edges without self-loops pass.
func (s *scan) isTree(children, parents sampledColumn, other ends) bool {
	values, loops := parents.integers(), selfLoops(children, parents)
	if values == nil || slices.Max(values) > s.rows+1 && !parents.isConstant() || loops > 1 {
		return false
	}
	isPathOrRing := sampledColumn{cells: parents.cells[:len(parents.cells)-1]}.rises(s.sample.stride)
	return !s.rivalsTree(parents, other) || isPathOrRing || loops == 0 && s.rows < fewRows && s.list.Request.Role == storage.EdgeList
}

// rivalsTree reports whether the parents and a further column look like a graph: they
// are numbers of one range, with few self-loops.
func (s *scan) rivalsTree(parents sampledColumn, other ends) bool {
	sources, targets := other.source.integers(), other.target.integers()
	if !other.has(parents) || sources == nil || other.target.isConstant() || !other.overlap() {
		return false
	}
	low, high := min(slices.Max(sources), slices.Max(targets)), max(slices.Max(sources), slices.Max(targets))
	return high <= s.rows+1 && high <= 2*low+1 && 100*selfLoops(other.source, other.target) <= len(sources)
}

var timePattern = regexp.MustCompile(`^(\d{4}-\d\d-\d\d([T ]\d.*)?|\d\d?[./]\d\d?[./]\d{4}( \d.*)?|\d\d?:\d\d(:\d\d(\.\d+)?)?( ?[APap][Mm])?)$`)

func (c sampledColumn) holdsTimes() bool { return 2*c.count(timePattern.MatchString) > len(c.cells) }

// areTimes reports whether columns such as start and end hold periods. Numbers do if no
// row ends before it starts, and if the other reading has known names or joins up better.
func (s *scan) areTimes(taken, other ends) bool {
	if taken.source.holdsTimes() && taken.target.holdsTimes() {
		return true
	}
	for i, cell := range taken.source.cells {
		start, startErr := strconv.ParseFloat(cell, 64)
		end, endErr := strconv.ParseFloat(taken.target.cells[i], 64)
		if startErr != nil || endErr != nil || end < start {
			return false
		}
	}
	// The leaves of a tree are at one end only, so the ends that were taken need to share less.
	takenJoins := 2*sharedKeys(taken.source, taken.target) >= min(len(taken.source.keys()), len(taken.target.keys()))
	otherJoins := 2*sharedKeys(other.source, other.target) >= max(len(other.source.keys()), len(other.target.keys()))
	isStar := taken.source.isConstant() || taken.target.isConstant()
	return s.areNamedEnds(other) || otherJoins && !takenJoins && !isStar && len(other.source.keys()) > 2
}

// checkNodeKey refuses a node list in which a second column holds nodes too. Without a
// header, the first column is doubted only if it counts the rows of a list of questions.
func (s *scan) checkNodeKey() error {
	taken := s.sample.columns[0]
	for _, other := range s.sample.columns[1:] {
		known := s.countKnown(other)
		if s.finder.headerless && (!taken.countsRows(s.sample.stride) || known < len(other.cells) || s.list.KeyFlag == "" || other.isConstant()) {
			continue
		}
		if known > 0 && 2*known > s.countKnown(taken) && !slices.Equal(taken.cells, other.cells) {
			flag := s.list.columnFlag()
			return fault.Input("%s has two columns that could hold its nodes; add %s %s to take %s, or %s %s to keep %s",
				s.origin, flag, s.finder.flagValue(other.position), other, flag, s.finder.flagValue(taken.position), taken)
		}
	}
	return nil
}

func (s *scan) countKnown(c sampledColumn) int {
	return c.count(func(cell string) bool { return cell != "" && s.knew(textKey([]byte(cell))) })
}

func (s *scan) flagsFor(e ends) string {
	source, target := s.finder.flagValue(e.source.position), s.finder.flagValue(e.target.position)
	if s.list.Request.Role == storage.PairList {
		return "--pair-columns " + source + "," + target
	}
	return strings.Join([]string{"--source", source, "--target", target}, " ")
}
