package neo4j

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphdist/graphdist/internal/storage"
)

// relationshipScan turns relationships into the rows of an edge or pair list.
type relationshipScan struct {
	*reading
	types     []string
	positions positionIndex
	// met marks the nodes of the table that have been through [reading.meet].
	met []bool
	// wanted holds, for each value of a row, 0 for the source, 1 for the
	// target, or 2 plus a position in properties.
	wanted     []int
	properties []string
	values     []storage.Value
	rows       int64
	// The row that is being sent is batch[at], and ends are its positions in the table.
	batch relationshipRows
	at    int
	ends  [2]int32
}

func (r *reading) scanRelationships(ctx context.Context, types []string) error {
	if r.request.Role == storage.PairList && !r.set.isAll() {
		r.via = nodeSet{} // Pairs are read among the nodes of --nodes alone.
	}
	if err := r.loadTable(ctx, r.set); err != nil {
		return err
	}
	s := &relationshipScan{reading: r, types: types, positions: newPositionIndex(r.table.ids), met: make([]bool, len(r.table.ids))}
	if err := s.begin(ctx); err != nil || len(types) == 0 {
		return err
	}
	outgoing := expansion{pattern: "(a)-[r:" + joinEach(types, "%s", "|") + "]->(b)"}
	for i, property := range s.properties {
		value := "r." + quote(property)
		// The driver puts a local time in this machine's zone, which moves one in the hour that daylight saving skips.
		if storage.UseOf(r.into, r.request.Role, slices.Index(s.wanted, 2+i)) == storage.AsTime {
			value = fmt.Sprintf("CASE WHEN %s IS :: LOCAL DATETIME THEN toString(%[1]s) ELSE %[1]s END", value)
		}
		outgoing.columns = append(outgoing.columns, value)
	}
	if len(types) > 1 && len(s.properties) > 0 {
		// The last column names the type only where a message may need it.
		outgoing.columns = append(outgoing.columns, "CASE WHEN "+joinEach(s.properties, "r.%s IS NULL", " OR ")+" THEN type(r) END")
	}
	return outgoing.each(ctx, r.tx, r.table.ids, s.deliver)
}

// readNodes returns the nodes among which relationships are read.
func (r *reading) readNodes() nodeSet {
	return nodeSet{labels: slices.Concat(r.set.labels, r.via.labels)}
}

// columns names the two ends, with the property that is their key, and then properties.
// Those that were not asked for let the receiver point out one that looks forgotten.
func (s *relationshipScan) columns(ctx context.Context) ([]string, error) {
	properties := s.request.Properties
	if err := checkNames("property", properties); err != nil {
		return nil, err
	}
	if s.request.Role == storage.EdgeList && len(s.types) > 0 {
		others, err := sampleProperties(ctx, s.tx, s.types)
		if err != nil {
			return nil, err
		}
		properties = slices.Concat(properties, slices.DeleteFunc(others, func(name string) bool {
			return strings.EqualFold(name, "source") || strings.EqualFold(name, "target")
		}))
	}
	// This is the syntax of neo4j-admin's headers, in which --source target still finds an end.
	columns := []string{"source:key(" + s.set.keyName() + ")", "target:key(" + s.set.keyName() + ")"}
	for _, property := range properties {
		if property != "" && !slices.Contains(columns[2:], property) {
			columns = append(columns, property)
		}
	}
	return columns, nil
}

func (s *relationshipScan) begin(ctx context.Context) error {
	columns, err := s.columns(ctx)
	if err != nil {
		return err
	}
	if err := s.noteLeftOut(ctx, s.types); err != nil {
		return err
	}
	origin := "the relationships"
	if len(s.types) > 0 {
		origin = "the :" + joinEach(s.types, "%s", "|") + " relationships"
	}
	if !s.set.isAll() {
		origin += " among " + s.readNodes().String()
	}
	header := s.header("Neo4j relationships", origin, columns...)
	header.Declared.Ends, header.Explain = true, s.explainRefusal
	wanted, err := s.into.Begin(header)
	for _, position := range wanted {
		if position >= 2 {
			s.properties = append(s.properties, columns[position])
			position = 1 + len(s.properties)
		}
		s.wanted = append(s.wanted, position)
	}
	s.values = make([]storage.Value, len(wanted))
	return err
}

func (s *relationshipScan) meetOnce(position int32) error {
	if s.met[position] {
		return nil
	}
	s.met[position] = true
	return s.meet(s.table.ids[position], s.table.keys[position])
}

func (s *relationshipScan) deliver(rows relationshipRows) error {
	s.batch = rows
	for row := range rows[0] {
		start, end := rows.ends(row)
		target, inSet := s.positions.find(end)
		if !inSet {
			continue
		}
		source, _ := s.positions.find(start)
		ends := [2]int32{source, target}
		for _, position := range ends {
			if err := s.meetOnce(position); err != nil {
				return err
			}
		}
		for i, position := range s.wanted {
			if position < 2 {
				setValue(&s.values[i], s.table.keys[ends[position]])
			} else {
				setValue(&s.values[i], rows.value(row, position-2))
			}
		}
		s.rows, s.at, s.ends = s.rows+1, row, ends
		if err := s.into.Row(s.rows, s.values); err != nil {
			return err
		}
	}
	return nil
}

// explainRefusal takes the error with which a receiver refused a row, and adds which
// relationship it was and any property that it lacks. The row's number alone would not
// help the user to find it in Neo4j.
func (s *relationshipScan) explainRefusal(refusal error) error {
	rows, row, ends := s.batch, s.at, s.ends
	var names [2]string
	for i, position := range ends {
		switch key := s.table.keys[position].(type) {
		case nil:
			return s.set.explainMissingKey(refusal, s.table.ids[position], nil)
		case viaKey:
			names[i] = fmt.Sprintf("the node with id(n) = %d", key)
		default:
			names[i] = literal(key)
		}
	}
	between := "from " + names[0] + " to " + names[1]
	// Some properties may be missing, so one that the refusal names is the one at fault.
	isNamed := func(property string) bool { return strings.Contains(refusal.Error(), strconv.Quote(property)) }
	for column, property := range s.properties {
		if rows.value(row, column) == nil && (isNamed(property) || !slices.ContainsFunc(s.properties, isNamed)) {
			kind := s.types[0]
			if len(s.types) > 1 {
				kind, _ = rows.value(row, len(s.properties)).(string)
			}
			return fmt.Errorf("the :%s relationship %s has no property %s: %w", quote(kind), between, quote(property), refusal)
		}
	}
	return fmt.Errorf("at the relationship %s: %w", between, refusal)
}
