package config

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/graphdist/graphdist/internal/fault"
)

const environmentPrefix = "GRAPHDIST"

// AddJobFlags adds the flags of a command that runs one kind of job.
func AddJobFlags(flags *pflag.FlagSet, kind Kind) {
	job := NewJob(kind)
	addFlags(flags, job.ownSettings())
	addFlags(flags, newOutput().settings())
}

// AddRunFlags adds the flags of the command that runs a job file.
func AddRunFlags(flags *pflag.FlagSet) {
	path := defaultJobFile
	job := NewJob("")
	addFlags(flags, []setting{jobFileSetting(&path)})
	addFlags(flags, job.sharedSettings())
	addFlags(flags, newOutput().settings())
}

// AddLookupFlags adds the flags that open a store, and the named others.
func AddLookupFlags(flags *pflag.FlagSet, others ...string) {
	wanted := append([]string{"in", "database", "password-file"}, others...)
	lookup := Lookup{In: DefaultStore}
	addFlags(flags, slices.DeleteFunc(lookup.settings(), func(s setting) bool { return !slices.Contains(wanted, s.key) }))
}

// AddWorkerFlags adds the flags of a cluster's worker.
func AddWorkerFlags(flags *pflag.FlagSet) {
	addFlags(flags, append(new(Worker).settings(), newOutput().logSettings()...))
}

// ReadWorker reads the flags of [AddWorkerFlags] and the environment.
func ReadWorker(flags *pflag.FlagSet) (Worker, Output, error) {
	worker, output := Worker{}, newOutput()
	if err := fill(append(worker.settings(), output.logSettings()...), flags, nil); err != nil {
		return worker, *output, err
	}
	return worker, *output, cmp.Or(worker.validate(), output.validate())
}

// ReadJob builds a job from the flags of [AddJobFlags] and the environment.
func ReadJob(flags *pflag.FlagSet, kind Kind) (Job, Output, error) {
	job, output := NewJob(kind), newOutput()
	if err := fill(append(job.ownSettings(), output.settings()...), flags, nil); err != nil {
		return job, *output, err
	}
	if err := job.Validate(); err != nil {
		return job, *output, err
	}
	return job, *output, output.validate(job)
}

// ReadLookup reads the flags of [AddLookupFlags] and the environment.
func ReadLookup(flags *pflag.FlagSet) (Lookup, error) {
	lookup := Lookup{In: DefaultStore}
	offered := slices.DeleteFunc(lookup.settings(), func(s setting) bool { return flags.Lookup(s.key) == nil })
	if err := fill(offered, flags, nil); err != nil {
		return lookup, err
	}
	return lookup, lookup.validate()
}

// LogFormat returns the format in which to report that the settings are wrong.
func LogFormat(flags *pflag.FlagSet) string {
	output := newOutput()
	_ = fill(output.logSettings(), flags, nil) // the format comes first, and any text is one
	return output.LogFormat
}

func newOutput() *Output { return &Output{LogFormat: "text"} }

// ownSettings returns the settings that the job's kind takes.
func (j *Job) ownSettings() []setting {
	return slices.DeleteFunc(j.settings(), func(s setting) bool { return !s.appliesTo(j.Kind) })
}

// sharedSettings returns the settings that several jobs can have in common.
func (j *Job) sharedSettings() []setting {
	return slices.DeleteFunc(j.settings(), func(s setting) bool { return s.key == nameKey })
}

// addFlags keeps values as text, so that one parser serves flags, variables
// and files, with the same messages.
func addFlags(flags *pflag.FlagSet, settings []setting) {
	flags.SortFlags = false
	for _, s := range settings {
		if _, isSwitch := s.field.(*bool); isSwitch {
			flags.Bool(s.key, false, s.usage)
		} else {
			flags.String(s.key, s.defaultText(), s.usage)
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

// origin names the layer that a setting's value came from.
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
