package sqlite

import (
	"fmt"
	"regexp"
	"strings"
)

func quoteName(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

var unprintable = regexp.MustCompile(`[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]`)

// literal writes a key as SQL on one line that is safe to print.
func literal(key any) string {
	text, ok := key.(string)
	if !ok {
		return fmt.Sprint(key)
	}
	quoted := "'" + strings.ReplaceAll(text, "'", "''") + "'"
	return unprintable.ReplaceAllStringFunc(quoted, func(character string) string {
		return fmt.Sprintf("' || char(%d) || '", []rune(character)[0])
	})
}

// foldCase returns the same string for names that SQLite treats as equal. SQLite
// ignores the case of ASCII letters only.
func foldCase(name string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r + 'a' - 'A'
		}
		return r
	}, name)
}
