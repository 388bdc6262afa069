package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/cmd/graphdist/internal/console"
	"github.com/graphdist/graphdist/internal/settings"
)

func workerCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "worker --cluster URL",
		Short: "Work on the shards of a cluster's jobs until stopped",
		Long: `Works on the shards of the jobs that are run with the same --cluster. Start one
on each machine, at any time. On SIGINT or SIGTERM it hands its shard back and exits.`,
		Example: "  graphdist worker --cluster postgres://graphdist@db/shop",
		Args:    argumentCount(0, 0),
		RunE: func(command *cobra.Command, _ []string) error {
			worker, output, err := settings.ReadWorker(command.Flags())
			if err != nil {
				return err
			}
			return console.NewReporter(output, command.OutOrStdout(), command.ErrOrStderr()).Runner(nil).Serve(command.Context(), worker)
		},
	}
	settings.AddWorkerFlags(command.Flags())
	return command
}
