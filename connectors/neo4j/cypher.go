package neo4j

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/graphdist/graphdist/internal/fault"
)

// checkName refuses what Neo4j cannot have as a label, type or property name.
func checkName(what, name string) error {
	if strings.Contains(name, "\x00") || !utf8.ValidString(name) {
		return fault.Input("the %s %q cannot be named in Cypher; use a UTF-8 name with no NUL", what, name)
	}
	return nil
}

var (
	plainName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	// These words can change how an expression is parsed even where a name is
	// expected, so they are quoted.
	operatorWord = regexp.MustCompile(`(?i)^(is|not|null|true|false|where|in|as|and|or|xor|nan|inf|infinity)$`)
)

// Cypher decodes \u escapes once, before parsing, and even between backticks. So a
// backslash is itself written as such an escape, and the text after it is not decoded.
var nameEscapes = strings.NewReplacer("`", "``", `\`, `\u005C`)

// quote writes a name that has passed checkName.
func quote(name string) string {
	if plainName.MatchString(name) && !operatorWord.MatchString(name) {
		return name
	}
	return "`" + escapeControls(nameEscapes.Replace(name)) + "`"
}

// literal writes a number or a key as Cypher, for queries that people paste.
// graphdist's own statements pass the user's values as parameters.
func literal(key any) string {
	switch number := key.(type) {
	case int64:
		return strconv.FormatInt(number, 10)
	case float64:
		return strings.Replace(strconv.FormatFloat(number, 'g', -1, 64), "e+", "e", 1)
	}
	return "'" + escapeControls(strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace(fmt.Sprint(key))) + "'"
}

// escapeControls escapes control characters, so that a query is safe to show in a
// terminal.
func escapeControls(text string) string {
	var escaped strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			fmt.Fprintf(&escaped, `\u%04X`, r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

// joinEach formats each name, quoted, and joins the results.
func joinEach(names []string, format, separator string) string {
	parts := make([]string, len(names))
	for i, name := range names {
		parts[i] = fmt.Sprintf(format, quote(name))
	}
	return strings.Join(parts, separator)
}

var queryStart = regexp.MustCompile(`(?is)^(\s|//[^\n]*\n|/\*.*?\*/)*` +
	`(match|optional|unwind|with|call|return|cypher|use|load|let|create|merge)(\s*[({]|\s.*([({\[]|\b(return|as)\b))`)

// isCypher reports whether text is a query rather than a name. A leading keyword is
// not enough, because a name may start with one.
func isCypher(relation string) bool { return queryStart.MatchString(relation) }

var typeName = regexp.MustCompile("\\s*:?(?:`((?:[^`]|``)+)`\\s*(?:\\||$)|([^|]+)\\|?)")

// splitTypes parses A|B. As in Cypher, a name may follow a colon or be in backticks.
func splitTypes(relation string) []string {
	var types []string
	for _, match := range typeName.FindAllStringSubmatch(relation, -1) {
		types = append(types, strings.ReplaceAll(match[1], "``", "`")+strings.TrimSpace(match[2]))
	}
	return types
}
