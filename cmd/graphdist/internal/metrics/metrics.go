// Package metrics describes runs to Prometheus's textfile collector.
package metrics

import (
	"strings"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/graphdist/graphdist/jobs"
)

// WriteFile replaces the file, in one step, with gauges for the given runs.
func WriteFile(path string, runs []*jobs.Summary) error {
	registry := prometheus.NewRegistry()
	// Prometheus sets the label "job" itself, so the kind of job is labelled "kind".
	gauge := func(name, help string, more ...string) *prometheus.GaugeVec {
		options := prometheus.GaugeOpts{Namespace: "graphdist", Name: name, Help: help}
		vector := prometheus.NewGaugeVec(options, append([]string{"name", "kind"}, more...))
		registry.MustRegister(vector)
		return vector
	}
	var (
		success   = gauge("last_run_success", "1 if the last run published a result or found it unchanged.")
		started   = gauge("last_run_timestamp_seconds", "When the last run started.")
		seconds   = gauge("last_run_duration_seconds", "The last run's time, by phase.", "phase")
		published = gauge("result_timestamp_seconds", "When the current result was published.")
		nodes     = gauge("graph_nodes", "Nodes of the graph.")
		edges     = gauge("graph_edges", "Edges of the graph.")
		skipped   = gauge("skipped_rows", "Bad rows that were skipped.")
		rows      = gauge("result_rows", "Rows of the result.")
		bytes     = gauge("result_bytes", "Stored size of the result.")
		worst     = gauge("check_max_error", "The largest estimate minus truth in the checked sample.")
	)
	for _, run := range runs {
		set := func(vector *prometheus.GaugeVec, value float64, more ...string) {
			vector.WithLabelValues(append([]string{strings.ToValidUTF8(run.Name, "?"), run.Job}, more...)...).Set(value)
		}
		set(started, float64(run.Started.Unix()))
		for phase, value := range map[string]float64{
			"read": run.Seconds.Read, "plan": run.Seconds.Plan, "compute": run.Seconds.Compute,
			"check": run.Seconds.Check, "write": run.Seconds.Write, "total": run.Seconds.Total,
		} {
			set(seconds, value, phase)
		}
		if !run.Published.IsZero() {
			set(published, float64(run.Published.Unix()))
		}
		if run.Error != "" {
			set(success, 0)
			continue
		}
		set(success, 1)
		set(nodes, float64(run.Nodes))
		set(edges, float64(run.Edges))
		set(skipped, float64(run.SkippedRows))
		set(bytes, float64(run.Bytes))
		if run.Rows != nil {
			set(rows, float64(*run.Rows))
		}
		if run.Check != nil {
			set(worst, run.Check.MaxError)
		}
	}
	return prometheus.WriteToTextfile(path, registry)
}
