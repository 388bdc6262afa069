package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/config"
)

func ringsCommand() *cobra.Command {
	return jobCommand(config.Rings, &cobra.Command{
		Short: "Each distinct shortest cycle once, and which are new",
		Long: `Finds the shortest cycle through each node, and publishes each of them once,
with the columns ring, length, nodes and first_seen. --edge-key adds edges, and
--time adds started and ended. A ring keeps its id from run to run, and the
summary lists the rings that are new.`,
		Example: `  graphdist rings --from postgres:///bank --edges payments --directed --min-edges 3 --time paid_at --window 7d --edge-key id --sum amount
  graphdist rings --from neo4j://db --edges PAID --nodes Account --node-key iban --directed --min-edges 3`,
	})
}
