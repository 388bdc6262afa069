package settings

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/graphdist/graphdist/config"
)

// topic is a group of settings under one heading of the help.
type topic struct {
	title    string
	settings []setting
}

const topicAnnotation = "graphdist_topic"

// assignTopics marks each flag of a job with the title of its topic.
func assignTopics(flags *pflag.FlagSet) {
	others := []topic{{"The job file", []setting{jobFileSetting(nil)}}, {"Logs and summaries", newOutput().settings()}}
	for _, t := range append(jobTopics(new(config.Job)), others...) {
		for _, s := range t.settings {
			if flag := flags.Lookup(s.key); flag != nil {
				flag.Annotations = map[string][]string{topicAnnotation: {t.title}}
			}
		}
	}
}

// FlagGroup holds a command's flags of one topic.
type FlagGroup struct {
	// Title is empty for flags without a topic, such as those of a command that has few.
	Title string
	Flags *pflag.FlagSet
}

// GroupFlags sorts flags into their topics, and keeps their order.
func GroupFlags(flags *pflag.FlagSet) (groups []FlagGroup) {
	flags.VisitAll(func(flag *pflag.Flag) {
		var title string
		if titles := flag.Annotations[topicAnnotation]; titles != nil {
			title = titles[0]
		}
		at := slices.IndexFunc(groups, func(g FlagGroup) bool { return g.Title == title })
		if at < 0 {
			at = len(groups)
			groups = append(groups, FlagGroup{title, &pflag.FlagSet{}})
		}
		groups[at].Flags.AddFlag(flag)
	})
	return groups
}
