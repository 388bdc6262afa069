package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/testpostgres"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"graphdist": main})
}

func TestEveryKindOfJobHasACommand(t *testing.T) {
	for _, kind := range config.Kinds() {
		if command, _, err := newRootCommand().Find([]string{string(kind)}); err != nil || command.Name() != string(kind) {
			t.Errorf("there is no command %s (%v)", kind, err)
		}
	}
}

func TestScripts(t *testing.T) {
	testscript.Run(t, scriptsIn(t, "testdata/script"))
}

func TestPostgresScript(t *testing.T) {
	params := scriptsIn(t, "testdata/postgres")
	database, setup := testpostgres.Database(t), params.Setup
	params.Setup = func(env *testscript.Env) error {
		env.Setenv("DB", database)
		return setup(env)
	}
	testscript.Run(t, params)
}

// scriptsIn gives each script the examples folder, and the command "exits".
func scriptsIn(t *testing.T, folder string) testscript.Params {
	t.Helper()
	return testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS("../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	}
}

// exits runs "exits CODE ARGUMENT...": graphdist must end with that exit code.
func exits(script *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := script.Exec("graphdist", args[1:]...); err != nil {
		exit, ran := errors.AsType[*exec.ExitError](err)
		if !ran {
			script.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		script.Fatalf("the exit code is %d, not %s", code, args[0])
	}
}
