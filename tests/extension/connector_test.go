package extension

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func projectRoot(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("builds a program")
	}
	root, err := filepath.Abs("../..")
	must(t, err)
	return root
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(content)
}

func writeFile(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// The compiler refuses another module any import of a private package.
func TestTheExampleConnectorRunsInAnotherModule(t *testing.T) {
	root, module := projectRoot(t), t.TempDir()
	goLine := regexp.MustCompile(`(?m)^go .*$`).FindString(readFile(t, root, "go.mod"))
	writeFile(t, module, "main.go", readFile(t, root, "examples/connector/main.go"))
	writeFile(t, module, "go.mod", "module example.com/bank\n"+goLine+"\n")
	workspace := writeFile(t, module, "go.work", fmt.Sprintf("%s\nuse .\nuse %q\n", goLine, root))

	command := exec.CommandContext(t.Context(), "go", "run", ".")
	command.Dir, command.Env, command.Stderr = module, append(os.Environ(), "GOWORK="+workspace), t.Output()
	output, err := command.Output()
	must(t, err)
	const want = `ann 7 7 [ann bob cy]
bob 7 7 [bob cy ann]
cy 7 7 [cy ann bob]
dee <nil> <nil> <nil>
3 of 4 accounts lie on a ring, published to bank://rings
`
	if string(output) != want {
		t.Errorf("got:\n%s\nwant:\n%s", output, want)
	}
}
