package endpoint

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAPasswordIsTheFirstLineOfItsFile(t *testing.T) {
	const want = " p w "
	path := filepath.Join(t.TempDir(), "password")
	for _, content := range []string{want, want + "\n", "\uFEFF" + want + "\r\n", want + "\nfor the shop\n"} {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadPassword(path); got != want || err != nil {
			t.Errorf("%q gives %q and the error %v", content, got, err)
		}
	}
}
