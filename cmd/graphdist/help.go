package main

import (
	"cmp"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/graphdist/graphdist/internal/settings"
)

// groupFlagsInHelp replaces the one list of flags in cobra's help by a list for each topic.
func groupFlagsInHelp(root *cobra.Command) {
	const oneList = "Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}"
	cobra.AddTemplateFunc("flagsByTopic", flagsByTopic)
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), oneList, "{{flagsByTopic .}}", 1))
}

func flagsByTopic(command *cobra.Command) string {
	// Off a terminal the width is 0, which keeps each flag on one line, for grep.
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil {
		width = 0
	}
	var lists []string
	for _, group := range settings.GroupFlags(command.LocalFlags()) {
		lists = append(lists, cmp.Or(group.Title, "Flags")+":\n"+group.Flags.FlagUsagesWrapped(width))
	}
	return strings.TrimSpace(strings.Join(lists, "\n"))
}
