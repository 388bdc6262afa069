package settings

import (
	"bytes"
	"fmt"
	"regexp"
)

// slip is something that pasting leaves in a job file, and that a parser's
// message does not name.
type slip struct {
	pattern *regexp.Regexp
	advice  string
}

var (
	strayTab   = slip{regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`), "is indented with a tab, and YAML takes only spaces"}
	strayFence = slip{regexp.MustCompile("(?m)^```"), "is a Markdown fence; remove it"}
	straySpace = slip{regexp.MustCompile(`(?m)^[^#"'\n]*\x{a0}`), "has a no-break space; type an ordinary one"}
)

// adviseOn names the first of the slips that the text has, or returns "".
func adviseOn(text []byte, slips ...slip) string {
	for _, s := range slips {
		if at := s.pattern.FindIndex(text); at != nil {
			return fmt.Sprintf("line %d %s", 1+bytes.Count(text[:at[0]], []byte("\n")), s.advice)
		}
	}
	return ""
}
