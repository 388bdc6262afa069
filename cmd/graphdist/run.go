package main

import (
	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/internal/settings"
	"github.com/graphdist/graphdist/jobs"
)

func runCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run [JOB...]",
		Short: "Run the jobs of a YAML or TOML file",
		Long: `Runs the named jobs of a job file, or all of them. Jobs on the same graph share
one read, and one job's failure does not stop the rest.

Each flag is also a key of the file. A flag wins over the environment, and the
environment over the file.`,
		Example: "  graphdist run --config /etc/graphdist.yaml --quiet",
		RunE: func(command *cobra.Command, names []string) error {
			list, output, err := settings.ReadJobFile(command.Flags(), names)
			if err != nil {
				return err
			}
			return runJobs(command, list, output, func(all []*jobs.Summary) any { return all })
		},
	}
	settings.AddRunFlags(command.Flags())
	return command
}
