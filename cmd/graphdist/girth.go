package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/config"
)

func girthCommand() *cobra.Command {
	return jobCommand(config.Girth, &cobra.Command{
		Short: "The graph's shortest cycle",
		Long: `Finds the shortest cycle of the whole graph, and publishes one row with the
columns length, lower_bound and cycle.`,
		Example: `  graphdist girth --from edges.csv --to -`,
	})
}
