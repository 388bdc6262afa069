package load

// These methods make every reader a files.Guide. A file cannot always tell its
// header or its dialect without knowing what is looked for in it.

// NamesColumns reports whether the flags or custom would choose one of these names.
func (s *scan) NamesColumns(cells []string) bool {
	return namesColumns(cells, s.list.Request.Role, s.opts)
}

// KnowsKey reports whether a cell is a node of the graph.
func (s *scan) KnowsKey(cell string) bool { return s.knows(textKey([]byte(cell))) }

// ExpectDecimalComma settles numbers such as 1,234 where nothing else does.
func (s *scan) ExpectDecimalComma() { s.decimalComma = true }

// DeclareUndirected overrules --directed, which would lose one way of each edge.
func (s *scan) DeclareUndirected() { s.undirected = true }

// MalformedRow counts or refuses a row that the file could not make sense of.
func (s *scan) MalformedRow(number int64, problem string) error {
	if err := s.countRow(); err != nil {
		return err
	}
	return s.refuse(number, func() string { return " " + problem })
}
