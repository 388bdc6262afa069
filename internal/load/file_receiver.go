package load

import "slices"

// The methods in this file implement the fileReceiver interface of connectors/files for
// every reader. The file connector cannot always detect a header or a delimiter without
// knowing which column names and keys are expected.

// NamesColumns reports whether cells include a column name that a flag gives, or one of
// the usual names.
func (s *scan) NamesColumns(cells []string) bool {
	return namesColumns(cells, s.list, s.opts)
}

// NamesPositions reports whether a flag names a column by its position, which only makes
// sense for an edge list.
func (s *scan) NamesPositions() bool {
	o := s.opts
	return slices.ContainsFunc([]string{o.Source, o.Target, o.Via, o.Weight, o.ReverseWeight, o.Capacity, o.OneWay, o.TwoWay, o.EdgeKey, o.Time}, isNumber) ||
		slices.ContainsFunc(o.Sums, isNumber)
}

// KnowsKey reports whether a cell is a node of the graph.
func (s *scan) KnowsKey(cell string) bool { return s.knows(textKey([]byte(cell))) }

// ExpectDecimalComma makes the comma the decimal mark of an ambiguous number such as
// 1,234, unless --decimal or the column's other values decide.
func (s *scan) ExpectDecimalComma() { s.decimalComma = true }

// DeclareUndirected overrules --directed. The file lists each edge once for both
// directions, so reading it as directed would lose one of them.
func (s *scan) DeclareUndirected() { s.undirected = true }

// MalformedRow handles a row that the connector could not parse. It skips the row under
// --skip-bad-rows, and otherwise returns an error.
func (s *scan) MalformedRow(number int64, problem string) error {
	if err := s.countRow(); err != nil {
		return err
	}
	return s.rejectRow(number, func() string { return " " + problem }, skipRemedy)
}
