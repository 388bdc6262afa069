package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/graphdist/graphdist/internal/settings"
)

const projectRoot = "../.."

func readDocument(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(projectRoot, path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// documents returns the text of the README, the manual and the examples, by path.
func documents(t *testing.T) map[string]string {
	t.Helper()
	texts := map[string]string{"README.md": readDocument(t, "README.md")}
	for _, folder := range []string{"docs", "examples"} {
		err := fs.WalkDir(os.DirFS(projectRoot), folder, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				texts[path] = readDocument(t, path)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return texts
}

func TestTheReadmesFirstCommand(t *testing.T) {
	command := regexp.MustCompile("```sh\ngo run ./cmd/(graphdist .*)\n").FindStringSubmatch(readDocument(t, "README.md"))
	if command == nil {
		t.Fatal("the README has no such command")
	}
	script := command[1] + `
cp stderr summary
exec sh -c 'tail -n 1 summary | sqlite3 graphdist.db'
stdout '^[\w ]+\|[\w ]+\|\d+$'
`
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "readme.txtar"), []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, scripts(t, filepath.Join(folder, "*")))
}

func TestDocumentedCommandsUseRealFlags(t *testing.T) {
	commandLine := regexp.MustCompile("graphdist ([a-z]+) ((?:\\\\\n|[^`\n|])*)")
	flagName := regexp.MustCompile(`(?:^|\s)--([a-z][a-z-]*)`)
	root, checked := newRootCommand(), 0
	for path, text := range documents(t) {
		for _, line := range commandLine.FindAllStringSubmatch(text, -1) {
			command, _, err := root.Find(line[1:2])
			if err != nil || command == root {
				continue // prose
			}
			for _, flag := range flagName.FindAllStringSubmatch(line[2], -1) {
				if checked++; flag[1] != "help" && command.Flags().Lookup(flag[1]) == nil {
					t.Errorf("%s: %s has no flag --%s", path, command.Name(), flag[1])
				}
			}
		}
	}
	if checked == 0 {
		t.Error("no command was found")
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([\w./-]*)(?:#([\w-]+))?\)`)
	for path, text := range documents(t) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target, err := os.ReadFile(filepath.Join(projectRoot, filepath.Dir(path), cmp.Or(match[1], filepath.Base(path))))
			heading := regexp.MustCompile(`(?im)^#+ \W?` + strings.ReplaceAll(match[2], "-", `\W+`) + `\W*$`)
			if err != nil || match[2] != "" && !heading.Match(target) {
				t.Errorf("%s: the link %s leads nowhere", path, match[0])
			}
		}
	}
}

func TestDocumentedJobFilesAreValid(t *testing.T) {
	t.Setenv("PASSWORD", "secret")
	block, checked := regexp.MustCompile("(?s)```(yaml|toml)\n(.*?)```"), 0
	for path, text := range documents(t) {
		for _, example := range block.FindAllStringSubmatch(text, -1) {
			file, flags := filepath.Join(t.TempDir(), "jobs."+example[1]), runCommand().Flags()
			if err := errors.Join(os.WriteFile(file, []byte(example[2]), 0o600), flags.Set("config", file)); err != nil {
				t.Fatal(err)
			}
			if _, _, err := settings.ReadJobFile(flags, nil); err != nil {
				t.Errorf("%s: %v", path, err)
			}
			checked++
		}
	}
	if checked == 0 {
		t.Error("no job file was found")
	}
}
