package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/cmd/graphdist/internal/console"
	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/fault"
)

func methodsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "methods [JOB]",
		Short: "List the methods, with their promises",
		Long: `Lists the values of --method for one job, or for all of them.

A method whose purpose is "use" is the best choice for some graphs. One marked
"reference" is a working implementation of its paper: it keeps its promise, but
another method is as fast or faster. --method auto chooses for you.`,
		Args: argumentCount(0, 1),
		RunE: func(command *cobra.Command, args []string) error {
			kinds := config.Kinds()
			if len(args) == 1 {
				if !slices.Contains(kinds, config.Kind(args[0])) {
					return fault.Input("there is no such job; use one of %v", kinds)
				}
				kinds = []config.Kind{config.Kind(args[0])}
			}
			return console.WriteMethods(command.OutOrStdout(), kinds)
		},
	}
}
