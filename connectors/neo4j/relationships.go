package neo4j

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// relationshipScan turns relationships into the rows of an edge or pair list.
type relationshipScan struct {
	nodes *nodeTable
	types []string
	into  storage.Receiver
	// wanted holds, for each value of a row, 0 for the source, 1 for the
	// target, or 2 plus a position in properties.
	wanted     []int
	properties []string
	values     []storage.Value
	rows       int64
}

func scanRelationships(ctx context.Context, tx *transaction, nodes *nodeTable, types, properties []string, into storage.Receiver) error {
	s := &relationshipScan{nodes: nodes, types: types, into: into}
	if err := s.begin(properties); err != nil || len(types) == 0 {
		return err
	}
	reading := expansion{pattern: "(a)-[r:" + joinEach(types, "%s", "|") + "]->(b)"}
	for _, property := range s.properties {
		reading.columns = append(reading.columns, "r."+quote(property))
	}
	if len(types) > 1 && len(s.properties) > 0 {
		// The last column names the type only where a message may need it.
		reading.columns = append(reading.columns, "CASE WHEN "+joinEach(s.properties, "r.%s IS NULL", " OR ")+" THEN type(r) END")
	}
	return reading.each(ctx, tx, nodes.ids, s.deliver)
}

func (s *relationshipScan) begin(properties []string) error {
	columns := []string{"source", "target"}
	for _, property := range properties {
		if err := checkName("property", property); err != nil {
			return err
		}
		if property != "" && !slices.Contains(columns[2:], property) {
			columns = append(columns, property)
		}
	}
	origin := "the relationships"
	if len(s.types) > 0 {
		origin = "the :" + joinEach(s.types, "%s", "|") + " relationships"
	}
	if s.nodes.set.Label != "" {
		origin += " among " + s.nodes.set.String()
	}
	wanted, err := s.into.Begin(header(origin, columns...))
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

func (s *relationshipScan) deliver(rows relationshipRows) error {
	for row := range rows[0] {
		start, end := rows.ends(row)
		target, inSet := s.nodes.positions.find(end)
		if !inSet {
			continue
		}
		source, _ := s.nodes.positions.find(start)
		ends := [2]int32{source, target}
		for _, position := range ends {
			if err := s.nodes.checkKey(position); err != nil {
				return err
			}
		}
		for i, position := range s.wanted {
			if position < 2 {
				setValue(&s.values[i], s.nodes.keys[ends[position]])
			} else {
				setValue(&s.values[i], rows.value(row, position-2))
			}
		}
		s.rows++
		if err := s.into.Row(s.rows, s.values); err != nil {
			return s.explainRefusal(err, rows, row, ends)
		}
	}
	return nil
}

// explainRefusal takes the error with which a receiver refused a row, and adds which
// relationship it was and any property that it lacks. The row's number alone would not
// help the user to find it in Neo4j.
func (s *relationshipScan) explainRefusal(refusal error, rows relationshipRows, row int, ends [2]int32) error {
	source, target := s.nodes.keys[ends[0]], s.nodes.keys[ends[1]]
	if source == nil || target == nil || !errors.Is(refusal, fault.ErrInput) {
		return s.nodes.explainMissingKey(refusal, ends[:]...)
	}
	between := "from " + literal(source) + " to " + literal(target)
	for column, property := range s.properties {
		if rows.value(row, column) == nil {
			kind := s.types[0]
			if len(s.types) > 1 {
				kind, _ = rows.value(row, len(s.properties)).(string)
			}
			return fmt.Errorf("the :%s relationship %s has no property %s: %w", quote(kind), between, quote(property), refusal)
		}
	}
	return fmt.Errorf("at the relationship %s: %w", between, refusal)
}
