package settings_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/settings"
)

func readJob(t *testing.T, kind config.Kind, line string) (config.Job, error) {
	t.Helper()
	flags := pflag.NewFlagSet("test", pflag.ContinueOnError)
	settings.AddJobFlags(flags, kind)
	if err := flags.Parse(strings.Fields(line)); err != nil {
		t.Fatal(err)
	}
	job, _, err := settings.ReadJob(flags, kind)
	return job, err
}

func wantInputError(t *testing.T, err error, want string) {
	t.Helper()
	if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one of bad input with %q", err, want)
	}
}

func TestAFlagWinsOverItsVariable(t *testing.T) {
	t.Setenv("GRAPHDIST_FROM", "postgres:///shop")
	t.Setenv("GRAPHDIST_ADDITIVE", "4")
	t.Setenv("GRAPHDIST_MAX_MEMORY", "1.5GiB")
	t.Setenv("GRAPHDIST_DIRECTED", "yes")
	t.Setenv("GRAPHDIST_PAIRS", "not a setting of apsp")
	got, err := readJob(t, config.APSP, "--additive 2 --timeout 90m --header false --threads 3")
	want := config.NewJob(config.APSP)
	want.From, want.Additive, want.MaxMemory, want.Directed = "postgres:///shop", new(2.0), 3<<29, true
	want.Timeout, want.Header, want.Threads = 90*time.Minute, "no", 3
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("error %v\n%s", err, diff)
	}
}

func TestABadVariableIsNamed(t *testing.T) {
	t.Setenv("GRAPHDIST_MAX_DISTANCE", "far")
	_, err := readJob(t, config.APSP, "--from edges.csv")
	wantInputError(t, err, `GRAPHDIST_MAX_DISTANCE is "far"`)
}

func TestBadSettings(t *testing.T) {
	for _, c := range []struct {
		kind       config.Kind
		line, want string
	}{
		{config.APSP, "--from=", "--from"},
		{config.APSP, "--stretch 0.1", "use 1 or more"},
		{config.APSP, "--additive -2", "use 0 or more"},
		{config.APSP, "--additive NaN", "a finite number"},
		{config.APSP, "--max-memory 1,5GB", "a size"},
		{config.APSP, "--max-shrink 50", "from 0 to 1"},
		{config.APSP, "--timeout 90", "with its unit"},
		{config.APSP, "--threads -1", "--threads is -1"},
		{config.APSP, "--layout dense", "auto, packed, labels, rows"},
		{config.APSP, "--reverse-weight back", "needs --weight"},
		{config.APSP, "--to - --summary -", "both use stdout"},
		{config.APSP, "--log-format xml", "text, json"},
		{config.Pairs, "", "needs a list"},
		{config.Pairs, "--sources a", "go together"},
		{config.Pairs, "--pairs a --targets b", "remove it"},
		{config.Pairs, "--from - --pairs -", "only one input"},
		{config.Capacity, "", "one of --capacity"},
		{config.Capacity, "--legs --capacity tonnes", "one of --capacity"},
	} {
		t.Run(c.line, func(t *testing.T) {
			_, err := readJob(t, c.kind, "--from edges.csv "+c.line)
			wantInputError(t, err, c.want)
		})
	}
}
