package files

import (
	"bytes"
	"io"
	"regexp"

	"github.com/graphdist/graphdist/internal/fault"
)

// unsupportedTextFormats lists text formats that are not lists of rows, each with a
// pattern for its first line that is not blank or a comment. Read as rows, such a file
// would give a graph of its keywords.
var unsupportedTextFormats = []struct {
	start *regexp.Regexp
	name  string
}{
	{regexp.MustCompile(`^<(\?xml|!DOCTYPE|!doctype|html|graphml|gexf)`), "XML or HTML"},
	{regexp.MustCompile(`^(\[\s*)?(\{\s*("[^"]*"\s*:|$)|\[\s*$|\[\s*("[^"]*"|\d+)\s*,.*\]\s*[,\]]\s*)|^\[$`), "JSON"},
	{regexp.MustCompile(`^(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{`), "in the DOT language"},
	{regexp.MustCompile(`^(graph\s*\[|graph$|Creator\s+")`), "GML"},
	{regexp.MustCompile(`(?i)^\*(vertices|network)\s`), "a Pajek network"},
	{regexp.MustCompile(`^nodedef>`), "GDF"},
	{regexp.MustCompile(`^version https://git-lfs`), "a Git LFS pointer in place of the data"},
}

// readText detects the format of a text file from its first lines, and reads it.
func (l *listReader) readText(stream io.Reader) error {
	decoded, charset, err := decode(stream, l.encoding)
	if err != nil {
		return err
	}
	text := &lineReader{ctx: l.ctx, origin: l.origin, from: decoded, budget: l.budget, charset: charset}
	first := firstLine(text.peek(), skipNone)
	switch {
	case text.failure() != nil:
		return text.failure()
	case matrixMarketBanner.Match(first):
		return l.readMatrixMarket(text)
	case konectBanner.Match(first):
		return l.readKONECT(text)
	case dimacsProblem.Match(firstLine(text.peek(), isDIMACSComment)):
		return l.readDIMACS(text)
	}
	first = firstLine(text.peek(), isComment)
	for _, format := range unsupportedTextFormats {
		if l.delimiter == 0 && format.start.Match(first) {
			return fault.Input("%s is %s, which graphdist does not read; export the list as CSV (if it is one, name its --delimiter)",
				l.origin, format.name)
		}
	}
	return l.readDelimited(text)
}

// firstLine returns the next line that is neither blank nor to be skipped, or nil.
func firstLine(text *lineReader, skip func(line []byte) bool) []byte {
	for {
		line, found := text.nextRow()
		if !found {
			return nil
		}
		if line = bytes.TrimSpace(line); len(line) > 0 && !skip(line) {
			return line
		}
	}
}

func skipNone([]byte) bool { return false }

func isComment(line []byte) bool {
	line = skipBlanks(line)
	return len(line) > 0 && (line[0] == '#' || line[0] == '%')
}

// eachRow calls visit with the blank-separated cells of each line that is not to
// be skipped. It serves the formats that have no quotes.
func eachRow(text *lineReader, skip func(line []byte) bool, visit func(cells [][]byte) error) error {
	row := splitter{lineReader: text, delimiter: blanks}
	for line := firstLine(text, skip); line != nil; line = firstLine(text, skip) {
		row.cells = row.cells[:0]
		row.splitAtBlanks(line)
		if err := visit(row.cells); err != nil {
			return err
		}
	}
	return text.failure()
}
