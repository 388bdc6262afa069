package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/internal/console"
	"github.com/graphdist/graphdist/internal/metrics"
	"github.com/graphdist/graphdist/jobs"
)

// jobCommand completes a command that runs one job of the given kind.
func jobCommand(kind config.Kind, command *cobra.Command) *cobra.Command {
	command.Use = string(kind) + " --from SOURCE"
	command.Args = argumentCount(0, 0)
	command.RunE = func(command *cobra.Command, _ []string) error {
		job, output, err := config.ReadJob(command.Flags(), kind)
		if err != nil {
			return err
		}
		return runJobs(command, []config.Job{job}, output, func(all []*jobs.Summary) any { return all[0] })
	}
	config.AddJobFlags(command.Flags(), kind)
	return command
}

// runJobs runs every job, and returns the gravest of their errors. The summary
// file holds what document makes of the summaries.
func runJobs(command *cobra.Command, list []config.Job, output config.Output, document func([]*jobs.Summary) any) error {
	reporter := console.NewReporter(output, command.OutOrStdout(), command.ErrOrStderr())
	var (
		summaries []*jobs.Summary
		failures  []error
	)
	reporter.Runner(command.InOrStdin()).RunAll(command.Context(), list, func(summary *jobs.Summary, err error) {
		reporter.Finished(summary, err)
		if summaries = append(summaries, summary); err != nil {
			failures = append(failures, err)
		}
	})
	for _, err := range []error{writeSummary(command, output.Summary, document(summaries)), writeMetrics(output.MetricsFile, summaries)} {
		if err != nil {
			reporter.Failed(err)
			failures = append(failures, err)
		}
	}
	if len(failures) == 0 {
		return nil
	}
	return reportedError{slices.MinFunc(failures, func(a, b error) int { return cmp.Compare(exitCode(a), exitCode(b)) })}
}

func writeSummary(command *cobra.Command, path string, document any) error {
	if path == "" {
		return nil
	}
	text, err := json.MarshalIndent(document, "", "  ")
	if err == nil {
		err = writeFile(command, path, append(text, '\n'))
	}
	if err != nil {
		return fmt.Errorf("cannot write --summary: %w", err)
	}
	return nil
}

func writeFile(command *cobra.Command, path string, content []byte) error {
	if path == config.Stream {
		_, err := command.OutOrStdout().Write(content)
		return err
	}
	return os.WriteFile(path, content, 0o666)
}

// writeMetrics leaves the file alone if nothing ran: after a dry run, or while
// the run that holds the name is still to report.
func writeMetrics(path string, summaries []*jobs.Summary) error {
	ran := slices.DeleteFunc(slices.Clone(summaries), func(summary *jobs.Summary) bool {
		return summary.Status == jobs.StatusPlanned || summary.Status == jobs.StatusBusy
	})
	if path == "" || len(ran) == 0 {
		return nil
	}
	if err := metrics.WriteFile(path, ran); err != nil {
		return fmt.Errorf("cannot write --metrics-file: %w", err)
	}
	return nil
}
