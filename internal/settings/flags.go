// Package settings reads flags, environment variables and job files into
// validated jobs.
//
// Every setting has one name: it is the flag --node-key, the variable
// GRAPHDIST_NODE_KEY and the job-file key node-key. A flag wins over the
// environment, and the environment over the file.
package settings

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
)

const environmentPrefix = "GRAPHDIST"

// AddJobFlags adds the flags of a command that runs one kind of job.
func AddJobFlags(flags *pflag.FlagSet, kind config.Kind) {
	job := config.NewJob(kind)
	addFlags(flags, ownSettings(&job))
	addFlags(flags, newOutput().settings())
	assignTopics(flags)
}

// AddRunFlags adds the flags of the command that runs a job file.
func AddRunFlags(flags *pflag.FlagSet) {
	path := defaultJobFile
	job := config.NewJob("")
	addFlags(flags, []setting{jobFileSetting(&path)})
	addFlags(flags, sharedSettings(&job))
	addFlags(flags, newOutput().settings())
	assignTopics(flags)
}

// AddLookupFlags adds the flags that open a store, and the named others.
func AddLookupFlags(flags *pflag.FlagSet, others ...string) {
	wanted := append([]string{"in", "database", "password-file"}, others...)
	lookup := newLookup()
	addFlags(flags, slices.DeleteFunc(lookup.settings(), func(s setting) bool { return !slices.Contains(wanted, s.key) }))
}

// AddWorkerFlags adds the flags of a cluster's worker.
func AddWorkerFlags(flags *pflag.FlagSet) {
	addFlags(flags, append(workerSettings(new(config.Worker)), newOutput().logSettings()...))
}

// ReadWorker reads the flags of [AddWorkerFlags] and the environment.
func ReadWorker(flags *pflag.FlagSet) (config.Worker, Output, error) {
	worker, output := config.Worker{}, newOutput()
	if err := fill(append(workerSettings(&worker), output.logSettings()...), flags, nil); err != nil {
		return worker, *output, err
	}
	return worker, *output, cmp.Or(worker.Validate(), output.validate())
}

// ReadJob builds a job from the flags of [AddJobFlags] and the environment.
func ReadJob(flags *pflag.FlagSet, kind config.Kind) (config.Job, Output, error) {
	job, output := config.NewJob(kind), newOutput()
	inherited, explicit := splitExplicit(&job)
	if err := cmp.Or(fill(append(inherited, output.settings()...), flags, nil), fillFromFlags(explicit, flags)); err != nil {
		return job, *output, err
	}
	if err := job.Validate(); err != nil {
		return job, *output, err
	}
	return job, *output, cmp.Or(output.validate(job), output.checkFiles(job))
}

// ReadLookup reads the flags of [AddLookupFlags] and the environment.
func ReadLookup(flags *pflag.FlagSet) (Lookup, error) {
	lookup := newLookup()
	defined := slices.DeleteFunc(lookup.settings(), func(s setting) bool { return flags.Lookup(s.key) == nil })
	// GRAPHDIST_WITHIN is for reach jobs, and must not change what a lookup prints.
	isExplicit := func(s setting) bool { return s.key == "nearest" || s.key == "within" }
	explicit := slices.DeleteFunc(slices.Clone(defined), func(s setting) bool { return !isExplicit(s) })
	if err := cmp.Or(fill(slices.DeleteFunc(defined, isExplicit), flags, nil), fillFromFlags(explicit, flags)); err != nil {
		return lookup, err
	}
	return lookup, lookup.validate()
}

// LogFormat returns the format in which to report that the settings are wrong.
func LogFormat(flags *pflag.FlagSet) string {
	output := newOutput()
	_ = fill(output.logSettings(), flags, nil) // the format is set first and accepts any text, so no error affects it
	return output.LogFormat
}

// ownSettings returns the settings that the job's kind takes.
func ownSettings(job *config.Job) []setting {
	return slices.DeleteFunc(jobSettings(job), func(s setting) bool { return !job.Kind.Takes(s.key) })
}

// sharedSettings returns the settings that several jobs can have in common.
func sharedSettings(job *config.Job) []setting {
	return slices.DeleteFunc(jobSettings(job), func(s setting) bool { return s.key == nameKey })
}

// addFlags defines a flag for each setting. All but switches are string flags, so that
// one parser handles flags, variables and files, with the same messages.
func addFlags(flags *pflag.FlagSet, settings []setting) {
	flags.SortFlags = false
	for _, s := range settings {
		if _, isSwitch := s.field.(*bool); isSwitch {
			flags.Bool(s.key, false, s.usage)
		} else {
			flags.Var(&textFlag{value: s.defaultText(), collects: s.takesSeveral()}, s.key, s.usage)
		}
	}
}

// fill sets each setting from its flag, else its variable, else the file.
func fill(settings []setting, flags *pflag.FlagSet, file map[string]any) error {
	layers := viper.New()
	layers.SetEnvPrefix(environmentPrefix)
	layers.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	layers.AutomaticEnv()
	if err := layers.BindPFlags(flags); err != nil {
		return err
	}
	if err := layers.MergeConfigMap(file); err != nil {
		return err
	}
	for _, s := range settings {
		if !layers.IsSet(s.key) {
			continue
		}
		text := layers.GetString(s.key)
		if expected := s.set(text); expected != nil {
			return fault.Input("%s is %q; it takes %v", origin(s.key, flags), text, expected)
		}
	}
	return nil
}

// origin names where a setting's value comes from: its flag, its environment variable
// or, if neither is set, its key in the job file.
func origin(key string, flags *pflag.FlagSet) string {
	variable := environmentPrefix + "_" + strings.ToUpper(strings.ReplaceAll(key, "-", "_"))
	switch {
	case flags.Changed(key):
		return "--" + key
	case os.Getenv(variable) != "":
		return variable
	}
	return key
}
