package files

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

var (
	tntpStart    = regexp.MustCompile(`(?i)^<(NUMBER OF (ZONES|NODES|LINKS)|FIRST THRU NODE|TOTAL OD FLOW|END OF METADATA)>`)
	tntpMetadata = regexp.MustCompile(`^<([^>]*)>\s*([^\s~]*)`)
	tntpColumns  = []string{"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}
)

func isTNTPComment(line []byte) bool { return line[0] == '~' }

// tntpReader reads a network of the Transportation Networks collection: metadata in angle
// brackets, comments after a tilde, and a link on each line.
type tntpReader struct {
	*listReader
	text *lineReader
	// The counts are -1 where the file does not give them.
	nodes, links, firstThrough int64
	// heading is the last comment above the links.
	heading string
	width   int
	// terminated is set if the first link ends in a semicolon.
	terminated bool
	// renumbered is set if a node's number is outside 1 to nodes.
	renumbered bool
}

func (l *listReader) readTNTP(text *lineReader) error {
	r := &tntpReader{listReader: l, text: text, nodes: -1, links: -1}
	line, err := r.readMetadata()
	if err == nil {
		err = r.start(line)
	}
	var rows int64
	for ; line != nil && err == nil; line = firstLine(text, isTNTPComment) {
		rows, err = rows+1, r.readLink(line)
	}
	switch {
	case err != nil:
		return err
	case text.failure() != nil:
		return text.failure()
	case r.links >= 0 && rows != r.links:
		return fault.Input("%s declares %d links and has %d; fetch it again if it is cut short, or correct the count", l.origin, r.links, rows)
	}
	for node := int64(1); node <= r.nodes && !r.renumbered && err == nil && l.request.Role == storage.EdgeList; node++ {
		err = storage.DeclareNode(l.into, intValue(node))
	}
	return err
}

// readMetadata returns the first line after the metadata that is no comment.
func (r *tntpReader) readMetadata() ([]byte, error) {
	counts := map[string]*int64{"NUMBER OF NODES": &r.nodes, "NUMBER OF LINKS": &r.links, "FIRST THRU NODE": &r.firstThrough}
	for ended := false; ; {
		line := firstLine(r.text, skipNone)
		switch entry := tntpMetadata.FindSubmatch(line); {
		case r.text.failure() != nil:
			return nil, r.text.failure()
		case line != nil && isTNTPComment(line):
			r.heading = string(truncateCell(line[1:]))
		case entry != nil:
			name := strings.ToUpper(string(entry[1]))
			if count, ok := parseCount(entry[2]); ok && counts[name] != nil {
				*counts[name] = count
			}
			ended = ended || name == "END OF METADATA"
		case bytes.HasPrefix(line, []byte("Origin")):
			return nil, fault.Input("%s is a TNTP table of trips, which graphdist does not read; the network is in the file whose name ends in _net.tntp", r.origin)
		case !ended && r.links < 0:
			return nil, fault.Input("%s has no <END OF METADATA>, so it is cut short or not TNTP; fetch it again", r.origin)
		case r.nodes > maxDeclaredNodes:
			return nil, fault.Input("%s declares %s nodes, and the limit is %s", r.origin, humanize.Comma(r.nodes), humanize.Comma(maxDeclaredNodes))
		default:
			return line, nil
		}
	}
}

func splitTNTP(line []byte) (cells [][]byte, rest []byte, terminated bool) {
	line, _, _ = bytes.Cut(line, []byte("~"))
	line, rest, terminated = bytes.Cut(line, []byte(";"))
	return bytes.Fields(line), bytes.TrimSpace(rest), terminated
}

// start names the columns by the heading if that has a name for each. Otherwise they are
// the usual ones.
func (r *tntpReader) start(first []byte) error {
	cells, _, terminated := splitTNTP(first)
	if r.width, r.terminated = max(len(cells), 2), terminated; first == nil {
		r.width = len(tntpColumns)
	}
	if r.width > maxAttributes {
		return lineError(r.origin, r.text.number, "it has more than %s values, which is the limit", humanize.Comma(maxAttributes))
	}
	names := make([]string, r.width)
	copy(names, tntpColumns)
	heading, _, marked := strings.Cut(r.heading, ";")
	r.terminated = r.terminated || marked && r.text.ending == "" // the only link may be cut itself
	byTabs := slices.DeleteFunc(strings.Split(heading, "\t"), func(name string) bool { return strings.TrimSpace(name) == "" })
	for _, given := range [][]string{byTabs, strings.Fields(heading)} {
		if len(given) == r.width {
			names = given
			break
		}
	}
	columns := make([]storage.Field, r.width)
	for i, name := range names {
		columns[i] = storage.Field{Name: strings.TrimSpace(name), Type: storage.KeyType{Kind: storage.IntKey}}
	}
	return r.begin(columns, storage.Declared{Ends: true, Directed: true, FirstThrough: r.firstThrough})
}

func (r *tntpReader) readLink(line []byte) error {
	cells, rest, terminated := splitTNTP(line)
	switch {
	case r.text.ending == "" && !terminated && (r.terminated || len(cells) < r.width):
		return lineError(r.origin, r.text.number, "the file is cut short in this link; fetch it again")
	case len(rest) > 0:
		return r.receiver.MalformedRow(r.text.number, "goes on after its semicolon")
	case len(cells) != r.width:
		return r.receiver.MalformedRow(r.text.number, fmt.Sprintf("has %d values where a link has %d", len(cells), r.width))
	}
	for _, cell := range cells[:2] {
		node, ok := parseCount(cell)
		if !ok {
			return r.receiver.MalformedRow(r.text.number, "has "+excerpt(cell)+" in place of a node's number")
		}
		r.renumbered = r.renumbered || node < 1 || node > r.nodes
	}
	for i, position := range r.wanted {
		r.values[i] = attribute{kind: numberAttribute, text: cells[position]}.value()
	}
	return r.into.Row(r.text.number, r.values)
}
