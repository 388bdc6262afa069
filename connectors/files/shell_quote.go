package files

import (
	"regexp"
	"strings"
)

var plainShellWord = regexp.MustCompile(`^[\w./+,:@-]+$`)

func shellPath(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	return shellWord(path)
}

func shellWord(word string) string {
	if plainShellWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
