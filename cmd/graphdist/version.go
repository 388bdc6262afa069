package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/jobs"
)

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  argumentCount(0, 0),
		Run: func(command *cobra.Command, _ []string) {
			fmt.Fprintf(command.OutOrStdout(), "graphdist %s (%s, %s/%s)\n", jobs.Version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		},
	}
}
