package settings

import (
	"bytes"
	"fmt"
	"regexp"
)

// pasteError is a mistake that copying and pasting often leaves in a job file, and that
// the parser's own message does not explain.
type pasteError struct {
	pattern *regexp.Regexp
	advice  string
}

var (
	strayTab   = pasteError{regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`), "is indented with a tab, and YAML takes only spaces"}
	strayFence = pasteError{regexp.MustCompile("(?m)^```"), "is a Markdown fence; remove it"}
	straySpace = pasteError{regexp.MustCompile(`(?m)^[^#"'\n]*\x{a0}`), "has a no-break space; type an ordinary one"}
)

// describePasteError describes the first of the candidates that occurs in text, with its
// line. It returns "" if none does.
func describePasteError(text []byte, candidates ...pasteError) string {
	for _, s := range candidates {
		if at := s.pattern.FindIndex(text); at != nil {
			return fmt.Sprintf("line %d %s", 1+bytes.Count(text[:at[0]], []byte("\n")), s.advice)
		}
	}
	return ""
}
