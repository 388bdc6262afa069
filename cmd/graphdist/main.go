// Graphdist computes distances and shortest cycles in a graph, within an error
// that you choose, and publishes them where you query in SQL or Cypher.
//
// Run graphdist help for the commands.
package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/cmd/graphdist/internal/console"
	"github.com/graphdist/graphdist/internal/settings"
	"github.com/graphdist/graphdist/jobs"
)

const (
	exitFailed = 1
	exitUsage  = 2
	exitBusy   = 75 // EX_TEMPFAIL
)

func main() { os.Exit(execute()) }

func execute() int {
	ctx, stop := stopOnSignal()
	defer stop()

	command, err := newRootCommand().ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if !errors.As(err, new(reportedError)) {
		console.NewReporter(settings.Output{LogFormat: settings.LogFormat(command.Flags())}, os.Stdout, os.Stderr).Failed(err)
	}
	return exitCode(err)
}

// reportedError is an error that the user has been told of.
type reportedError struct{ error }

func (r reportedError) Unwrap() error { return r.error }

func exitCode(err error) int {
	switch {
	case errors.Is(err, jobs.ErrBusy):
		return exitBusy
	case errors.Is(err, jobs.ErrInput):
		return exitUsage
	}
	return exitFailed
}

func newRootCommand() *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "graphdist",
		Short: "Distances and shortest cycles for the graph in your database",
		Long: `graphdist reads a graph from Postgres, Neo4j, SQLite or a file, computes distances
or shortest cycles within the error that you accept, and publishes them where you
query in SQL or Cypher.

Every flag is also a variable: --node-key is GRAPHDIST_NODE_KEY.
Exit codes: 0 done, 1 failed, 2 bad usage or input, 75 another run holds the name.`,
		Version:       jobs.Version(),
		Args:          knownCommand,
		RunE:          func(command *cobra.Command, _ []string) error { return command.Help() },
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(explainFlagError)
	groupFlagsInHelp(root)
	addGroup(root, "Compute", apspCommand(), pairsCommand(), nearestCommand(), reachCommand(), cyclesCommand(), girthCommand(), ringsCommand(), capacityCommand(), runCommand())
	addGroup(root, "Results", queryCommand(), runsCommand(), reportCommand(), dropCommand(), migrateCommand())
	root.AddCommand(workerCommand(), methodsCommand(), versionCommand(), manCommand())
	return root
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, command := range commands {
		command.GroupID = title
		root.AddCommand(command)
	}
}
