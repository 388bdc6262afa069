package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/config"
)

func cyclesCommand() *cobra.Command {
	return jobCommand(config.Cycles, &cobra.Command{
		Short: "The shortest cycle through each node",
		Long: `Finds the shortest cycle through each node, and publishes the columns node,
length and lower_bound. The length is null for a node on no cycle.
--min-edges, --time and --window say what counts as a cycle; graphdist rings
lists the cycles themselves.`,
		Example: `  graphdist cycles --from postgres:///bank --edges payments --directed --paths
  graphdist cycles --from neo4j://db --edges PAID --nodes Account --node-key iban --directed --name ring`,
	})
}
