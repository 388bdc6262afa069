package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/config"
)

func pairsCommand() *cobra.Command {
	return jobCommand(config.Pairs, &cobra.Command{
		Short: "Distances for a list of pairs",
		Long: `Computes the distance of each listed pair, and publishes the columns source,
target, distance, lower_bound and status.`,
		Example: `  graphdist pairs --from postgres:///shop --edges roads --weight km --pairs trips
  graphdist pairs --from roads.csv --sources depots.csv --targets shops.csv --to out.csv`,
	})
}
