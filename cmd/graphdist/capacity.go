package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/config"
)

func capacityCommand() *cobra.Command {
	return jobCommand(config.Capacity, &cobra.Command{
		Short: "Distances under every capacity or leg limit",
		Long: `Computes how each pair's distance depends on a limit: the load that every edge
must carry (--capacity), or the length that no edge may exceed (--legs). It
publishes the steps as source, target, capacity or max_leg, and distance.`,
		Example: `  graphdist capacity --from postgres:///fleet --edges roads --weight km --capacity tonnes
  graphdist capacity --from flights.csv --directed --weight km --legs --stretch 1.1`,
	})
}
