package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/config"
)

func apspCommand() *cobra.Command {
	return jobCommand(config.APSP, &cobra.Command{
		Short: "Distances between all pairs of nodes",
		Long: `Computes the distance of every connected pair, and publishes the columns
source, target and distance.`,
		Example: `  graphdist apsp --from edges.csv
  graphdist apsp --from postgres:///shop --edges follows --additive 2 --name hops`,
	})
}
