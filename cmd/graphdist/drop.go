package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/internal/settings"
	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/jobs"
)

func dropCommand() *cobra.Command {
	return storeCommand(&cobra.Command{
		Use:   "drop NAME",
		Short: "Remove a result; its runs stay on record",
		Args:  argumentCount(1, 1),
	}, drop)
}

func drop(command *cobra.Command, args []string, store *jobs.Store, _ settings.Lookup) error {
	if err := store.Drop(command.Context(), args[0]); err != nil {
		return err
	}
	fmt.Fprintln(command.ErrOrStderr(), "dropped", spelling.Printable(args[0]))
	return nil
}
