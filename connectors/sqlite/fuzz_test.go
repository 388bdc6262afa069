package sqlite

import (
	"strings"
	"testing"
)

func FuzzSingleStatement(f *testing.F) {
	for _, seed := range []string{"SELECT 1; -- done", "SELECT ';' /* ; */ ;;", `SELECT "a;b", [c;d]; DROP TABLE t`, "/* open", "'"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		statement, sole := singleStatement(text)
		if again, _ := singleStatement(statement); sole && (!strings.HasPrefix(text, statement) || again != statement) {
			t.Errorf("it gives %q, and that gives %q", statement, again)
		}
		quoted := "SELECT " + quoteName(text)
		if got, sole := singleStatement(quoted + "; -- done"); !sole || got != quoted {
			t.Errorf("as a name it gives %q", got)
		}
		if _, sole := singleStatement(quoted + "; SELECT 2"); sole {
			t.Error("as a name it hides a second statement")
		}
	})
}
