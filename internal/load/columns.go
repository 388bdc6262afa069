package load

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// These are the column names that are recognised without a flag, best first, in the form
// that [normalizeName] returns. A name of an end may carry one of the suffixes. There
// are few suffixes on purpose: from_date and to_date must not be taken for an edge.
var (
	usualEnds = [][2]string{
		{"source", "target"}, {"src", "dst"}, {"from", "to"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"},
		{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"origin", "dest"},
		{"start", "end"}, {"tail", "head"}, {"node1", "node2"}, {"id1", "id2"}, {"u", "v"},
	}
	usualSuffixes = []string{"", "id", "vid", "node", "nodeid", "vertex", "key"}
	usualNodeKeys = []string{"id", "nodeid", "node", "vid", "vertexid", "vertex", "nodekey", "key", "name"}

	plainName = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	// importName is a column in the header syntax of neo4j-admin: name:TYPE(space){options}.
	importName = regexp.MustCompile(`^([^:]*):([A-Za-z_\[\]]+)(?:\((.*?)\))?(?:\{.*\})?$`)
)

const (
	// absent is the position of a column that was not found.
	absent = -1
	// maxListedColumns is the most column names that a message lists.
	maxListedColumns = 40
)

// columnFinder works out which columns of a list to read, from the flags and the
// columns' names.
type columnFinder struct {
	origin string
	names  []string
	// byNormalName maps each normalised name to its column's position, or to absent if two
	// columns share it.
	byNormalName map[string]int
	// headerless is set if the columns have no names. Names that are only digits count as
	// none, since they do not say what a column is for.
	headerless bool
}

func newColumnFinder(header storage.Header) columnFinder {
	names := make([]string, len(header.Columns))
	for i, field := range header.Columns {
		names[i] = field.Name
	}
	return columnFinderOf(header.Origin, names)
}

func columnFinderOf(origin string, names []string) columnFinder {
	c := columnFinder{origin, names, map[string]int{}, !slices.ContainsFunc(names, func(name string) bool { return strings.Trim(name, "0123456789") != "" })}
	for position, name := range names {
		if _, taken := c.byNormalName[normalizeName(name)]; taken {
			position = absent
		}
		c.byNormalName[normalizeName(name)] = position
	}
	return c
}

// choose returns the column that a flag gives by position or by name.
func (c columnFinder) choose(flag, choice string) (int, error) {
	if position, err := strconv.Atoi(strings.TrimSpace(choice)); err == nil && position >= 1 && position <= len(c.names) {
		return position - 1, nil
	}
	switch matches := c.named(choice); len(matches) {
	case 0:
		return absent, fault.Input("%s has no column %s (%s); %s", c.origin, quote(choice), flag, c)
	case 1:
		return matches[0], nil
	default:
		return absent, fault.Input("%s has %d columns named %s; give %s a position, such as %d",
			c.origin, len(matches), quote(choice), flag, matches[0]+1)
	}
}

// named returns the columns that match a name most closely.
func (c columnFinder) named(choice string) []int {
	if choice == "" {
		return nil
	}
	trimmed := strings.Trim(strings.TrimSpace(choice), `"`)
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == choice },
		func(name string) bool { return strings.TrimSpace(name) == trimmed },
		func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), trimmed) },
		func(name string) bool { return strings.EqualFold(parseImportName(name).name, trimmed) },
		func(name string) bool {
			return normalizeName(name) != "" && normalizeName(name) == normalizeName(choice)
		},
	} {
		if found := c.where(matches); found != nil {
			return found
		}
	}
	return nil
}

func (c columnFinder) where(matches func(name string) bool) (positions []int) {
	for i, name := range c.names {
		if name != "" && matches(name) {
			positions = append(positions, i)
		}
	}
	return positions
}

// namedColumns returns the positions of the columns that have a name. That leaves out,
// for example, the row numbers that pandas and R write.
func (c columnFinder) namedColumns() []int { return c.where(func(string) bool { return true }) }

func (c columnFinder) byUsualName(name string) int {
	if position, found := c.byNormalName[name]; found {
		return position
	}
	return absent
}

// byImportType returns the one column whose neo4j-admin header has this type, such as
// START_ID, or absent.
func (c columnFinder) byImportType(kind string) int {
	if found := c.where(func(name string) bool { return strings.EqualFold(parseImportName(name).kind, kind) }); len(found) == 1 {
		return found[0]
	}
	return absent
}

// usualPair finds both ends by their usual names.
func (c columnFinder) usualPair() (source, target int, found bool) {
	if source, target = c.byImportType("START_ID"), c.byImportType("END_ID"); source != absent && target != absent {
		return source, target, true
	}
	if pairs := c.pairsNamed(usualEnds); pairs != nil {
		return pairs[0][0], pairs[0][1], true
	}
	return absent, absent, false
}

// pairsNamed returns each two columns that have one of the pairs of names, best first.
func (c columnFinder) pairsNamed(names [][2]string) (pairs [][2]int) {
	for _, ends := range names {
		for _, suffix := range usualSuffixes {
			if source, target := c.byUsualName(ends[0]+suffix), c.byUsualName(ends[1]+suffix); source != absent && target != absent {
				pairs = append(pairs, [2]int{source, target})
			}
		}
	}
	return pairs
}

// flagValue returns what to give a flag to choose a column: its name if that needs no
// quotes, and otherwise its position.
func (c columnFinder) flagValue(position int) string {
	if name := c.names[position]; plainName.MatchString(name) && len(c.named(name)) == 1 {
		return name
	}
	return strconv.Itoa(position + 1)
}

func (c columnFinder) usualNodeKey() int {
	position := c.byImportType("ID")
	for i := 0; position == absent && i < len(usualNodeKeys); i++ {
		position = c.byUsualName(usualNodeKeys[i])
	}
	return position
}

// String lists the columns for a message.
func (c columnFinder) String() string {
	if len(c.namedColumns()) == 0 {
		return fmt.Sprintf("it has no header, so its columns go by position, 1 to %d (if its first row is a header, add --header yes)", len(c.names))
	}
	var quoted []string
	for _, name := range c.names[:min(len(c.names), maxListedColumns)] {
		quoted = append(quoted, quote(name))
	}
	if more := len(c.names) - maxListedColumns; more > 0 {
		quoted = append(quoted, fmt.Sprintf("and %d more", more))
	}
	return "its columns are " + strings.Join(quoted, ", ")
}

// namesColumns reports whether cells, read as a header, include a column name that is
// looked for in a list of this role.
func namesColumns(cells []string, list List, opts Options) bool {
	c, role := columnFinderOf("", cells), list.Request.Role
	choices := append([]string{opts.Source, opts.Target, list.Mass}, list.Columns...)
	if role == storage.NodeList {
		if c.usualNodeKey() != absent {
			return true
		}
		choices = append(choices, opts.NodeKey, "source", "sources", "target", "targets")
	} else if _, _, found := c.usualPair(); found {
		return true
	}
	if role == storage.EdgeList {
		choices = append(choices, opts.ReverseWeight, opts.Capacity, opts.Via, opts.OneWay, opts.TwoWay, opts.EdgeKey, opts.Time)
		choices = append(choices, opts.Sums...)
		if opts.Weight != NoWeight {
			choices = append(choices, opts.Weight)
		}
	}
	return slices.ContainsFunc(choices, func(choice string) bool {
		_, err := strconv.Atoi(strings.TrimSpace(choice))
		return err != nil && c.named(choice) != nil
	})
}

type importedName struct{ name, kind, space string }

func parseImportName(name string) importedName {
	parts := importName.FindStringSubmatch(strings.TrimSpace(name))
	if parts == nil {
		return importedName{name: name}
	}
	return importedName{cmp.Or(parts[1], name), parts[2], parts[3]}
}

// normalizeName keeps only a name's letters and digits, in lower case.
func normalizeName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
