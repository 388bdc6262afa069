package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/suggest"
)

// The errors in this file do not repeat a stray argument, which may be a URL
// with a password.

func knownCommand(root *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	return fault.Input("there is no such command; %s", suggest.Hint(args[0], names, "graphdist help lists them"))
}

func argumentCount(fewest, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) >= fewest && len(args) <= most {
			return nil
		}
		return fault.Input("wrong number of arguments (%d); the usage is: %s", len(args), command.UseLine())
	}
}

func explainFlagError(command *cobra.Command, err error) error {
	help := "see " + command.CommandPath() + " --help"
	unknown, isUnknown := errors.AsType[*pflag.NotExistError](err)
	switch {
	case !isUnknown:
		return fault.Input("%w; %s", err, help)
	case unknown.GetSpecifiedShortnames() != "":
		return fault.Input("there is no flag -%.1s; flags start with two dashes, and a negative key goes after --", unknown.GetSpecifiedShortnames())
	}
	var names []string
	command.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	typed, _, _ := strings.Cut("--"+unknown.GetSpecifiedName(), ":")
	return fault.Input("%s has no flag %s; %s", command.Name(), typed, suggest.Hint(typed, names, help))
}
