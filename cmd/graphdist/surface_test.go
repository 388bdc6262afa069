package main

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"golang.org/x/tools/go/packages"
)

const surfaceFile = "testdata/surface.txt"

var extendSurface = flag.Bool("extend-surface", false, "add new names to "+surfaceFile)

// TestWhatWasReleasedRemains holds the commands, the flags (which are also the
// job-file keys), the summary's keys and the Go API to a list that only grows.
func TestWhatWasReleasedRemains(t *testing.T) {
	text, err := os.ReadFile(surfaceFile)
	if err != nil {
		t.Fatal(err)
	}
	released := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	current := append(commandSurface(), goSurface(t)...)
	for _, line := range released {
		if !slices.Contains(current, line) {
			t.Errorf("gone or changed: %s", line)
		}
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(released, current))))
	if *extendSurface {
		if err := os.WriteFile(surfaceFile, []byte(strings.Join(all, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range all {
		if !slices.Contains(released, line) {
			t.Errorf("new: %s\nif it is to stay for good, run this test with -extend-surface", line)
		}
	}
}

func commandSurface() (lines []string) {
	for _, command := range newRootCommand().Commands() {
		lines = append(lines, "graphdist "+command.Name())
		command.Flags().VisitAll(func(f *pflag.Flag) {
			lines = append(lines, strings.TrimSuffix(fmt.Sprintf("graphdist %s --%s -%s", command.Name(), f.Name, f.Shorthand), " -"))
		})
	}
	return lines
}

func goSurface(t *testing.T) (lines []string) {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: projectRoot}, "./algo/...", "./config", "./connectors/...", "./jobs", "./migrations")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("cannot load the packages: %v", err)
	}
	for _, pkg := range loaded {
		if strings.Contains(pkg.PkgPath, "/internal/") {
			continue
		}
		for _, name := range pkg.Types.Scope().Names() {
			if object := pkg.Types.Scope().Lookup(name); object.Exported() {
				lines = append(lines, declarations(object)...)
			}
		}
	}
	return lines
}

func spell(t types.Type) string { return types.TypeString(t, (*types.Package).Name) }

// declarations gives a line for an object, and one for each exported field and method.
func declarations(object types.Object) []string {
	name := object.Pkg().Name() + "." + object.Name()
	if constant, is := object.(*types.Const); is {
		return []string{fmt.Sprintf("%s %s = %s", name, spell(object.Type()), constant.Val().ExactString())}
	}
	named, isNamed := object.Type().(*types.Named)
	if _, isType := object.(*types.TypeName); !isType || !isNamed {
		return []string{name + " " + spell(object.Type())}
	}
	var lines []string
	for method := range named.Methods() {
		if method.Exported() {
			lines = append(lines, fmt.Sprintf("%s.%s %s", name, method.Name(), spell(method.Type())))
		}
	}
	structure, isStruct := named.Underlying().(*types.Struct)
	if !isStruct {
		return append(lines, spell(named)+" "+spell(named.Underlying()))
	}
	for i := range structure.NumFields() {
		if field := structure.Field(i); field.Exported() {
			key, _, _ := strings.Cut(reflect.StructTag(structure.Tag(i)).Get("json"), ",")
			lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s.%s %s %s", name, field.Name(), spell(field.Type()), key)))
		}
	}
	return append(lines, spell(named)+" struct")
}
