package spec_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/load"
	"github.com/graphdist/graphdist/internal/settings"
	"github.com/graphdist/graphdist/internal/storage"
	"github.com/graphdist/graphdist/jobs/internal/spec"
)

// outsideTheSpec gives the reason for each flag that is not in [spec.Spec].
var outsideTheSpec = map[string][]string{
	"it decides what is read, and the problem holds all that was read": {
		"from", "database", "edges", "source", "target", "weight", "reverse-weight", "directed", "capacity",
		"no-through", "no-through-key", "pairs", "sources", "targets", "delimiter", "header", "encoding", "decimal", "skip-bad-rows",
		"one-way", "two-way", "via", "null-capacity", "pair-columns", "sources-key", "targets-key", "input-format", "mass",
		"edge-key", "sum", "time",
	},
	"it says where the result goes, and fingerprints are compared only there":    {"to", "name"},
	"it is for files, which are always written afresh":                           {"raw-csv"},
	"it decides how the work is done, which gives the same result":               {"threads", "cluster", "shards", "rescue-after"},
	"it may rule a method out, but a published result still keeps the tolerance": {"max-memory", "max-result-size"},
	"it changes no value, and a result that was checked less is computed again":  {"check"},
	"it decides whether the run happens": {
		"password-file", "to-password-file", "dry-run", "force", "allow-empty", "allow-replicated", "max-shrink", "wait", "retries", "timeout",
	},
	"it belongs to the command, and to no job": {"config", "summary", "metrics-file", "log-format", "quiet"},
}

func isOutside(flag string) bool {
	for _, flags := range outsideTheSpec {
		if slices.Contains(flags, flag) {
			return true
		}
	}
	return false
}

func allFlags() (names []string) {
	sets := []*pflag.FlagSet{pflag.NewFlagSet("run", pflag.ContinueOnError)}
	settings.AddRunFlags(sets[0])
	for _, kind := range config.Kinds() {
		sets = append(sets, pflag.NewFlagSet(string(kind), pflag.ContinueOnError))
		settings.AddJobFlags(sets[len(sets)-1], kind)
	}
	for _, set := range sets {
		set.VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// change gives a field of a job another value.
func change(t *testing.T, field reflect.Value) {
	t.Helper()
	switch {
	case field.Kind() == reflect.Pointer:
		field.Set(reflect.New(field.Type().Elem())) // A limit of 0 differs from none.
	case field.Kind() == reflect.Bool:
		field.SetBool(!field.Bool())
	case field.Kind() == reflect.String:
		field.SetString(field.String() + "x")
	case field.CanInt():
		field.SetInt(field.Int() + 1)
	case field.CanUint():
		field.SetUint(field.Uint() + 1)
	case field.CanFloat():
		field.SetFloat(field.Float() + 1)
	default:
		t.Fatalf("teach this test to change a %s", field.Type())
	}
}

func problemOf(job config.Job) spec.Problem {
	return spec.Problem{Spec: spec.Of(job, job.Nodes), Edges: &load.Edges{Keys: &storage.Keys{Ints: []int64{1, 2}}}}
}

func fingerprint(p spec.Problem) string { return spec.NewFingerprint(p, "v1").String() }

func TestEveryFlagIsInTheSpecOrDeclaredIrrelevant(t *testing.T) {
	plain := fingerprint(problemOf(config.NewJob(config.APSP)))
	flags, covered := allFlags(), map[string]bool{}
	// The kind is the command's name.
	for _, flag := range append(flags, "kind") {
		job := config.NewJob(config.APSP)
		field := reflect.ValueOf(&job).Elem().FieldByNameFunc(func(name string) bool {
			matches := strings.EqualFold(name, strings.ReplaceAll(flag, "-", ""))
			covered[name] = covered[name] || matches
			return matches
		})
		if field.IsValid() {
			change(t, field)
		}
		switch counts := fingerprint(problemOf(job)) != plain; {
		case !counts && !isOutside(flag):
			t.Errorf("--%s does not change the fingerprint; add it to spec.Spec and spec.Of, or give the reason in outsideTheSpec", flag)
		case counts && isOutside(flag):
			t.Errorf("--%s changes the fingerprint, so remove it from outsideTheSpec", flag)
		}
	}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[config.Job]()) {
		if !field.Anonymous && !covered[field.Name] {
			t.Errorf("config.Job.%s has no flag of the same name, so this test does not see it", field.Name)
		}
	}
	for _, declared := range outsideTheSpec {
		for _, flag := range declared {
			if !slices.Contains(flags, flag) {
				t.Errorf("there is no flag --%s; remove it from outsideTheSpec", flag)
			}
		}
	}
}

func TestTheFingerprintFollowsValuesAndNotPointers(t *testing.T) {
	within := func(limit float64) string {
		job := config.NewJob(config.APSP)
		job.MaxDistance = &limit
		return fingerprint(problemOf(job))
	}
	first, again, other := within(3), within(3), within(4)
	if first != again || first == other {
		t.Errorf("the limits 3, 3 and 4 give %s, %s and %s", first, again, other)
	}
}

func TestTheFingerprintCoversTheKeysTheQuestionAndTheVersion(t *testing.T) {
	asking := func() spec.Problem {
		p := problemOf(config.NewJob(config.Pairs))
		p.Question = &spec.Question{Sources: []int32{0}, Targets: []int32{1}, Keys: p.Edges.Keys, Known: 2}
		return p
	}
	for name, alter := range map[string]func(*spec.Question){
		"a key":           func(q *spec.Question) { q.Keys.Ints[1] = 3 },
		"the keys' type":  func(q *spec.Question) { q.Keys.Type.Postgres = "integer" },
		"a source":        func(q *spec.Question) { q.Sources[0] = 1 },
		"a target":        func(q *spec.Question) { q.Targets[0] = 0 },
		"crossing":        func(q *spec.Question) { q.Crossed = true },
		"an unknown node": func(q *spec.Question) { q.Known = 1 },
	} {
		p := asking()
		if alter(p.Question); fingerprint(p) == fingerprint(asking()) {
			t.Errorf("%s does not change the fingerprint", name)
		}
	}
	if spec.NewFingerprint(asking(), "v2").String() == fingerprint(asking()) {
		t.Error("the version does not change the fingerprint")
	}
}
