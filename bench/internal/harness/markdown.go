package harness

import (
	"fmt"
	"strings"
)

// Heading prints the head of a Markdown table.
func Heading(columns ...string) {
	fmt.Printf("| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

// Row prints a row of a Markdown table.
func Row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

// Time writes seconds to three significant digits.
func Time(seconds float64) string {
	switch {
	case seconds < 1e-3:
		return Number(seconds*1e6) + " µs"
	case seconds < 1:
		return Number(seconds*1e3) + " ms"
	}
	return Number(seconds) + " s"
}

// Size writes bytes as megabytes.
func Size(bytes int64) string { return Number(float64(bytes)/1e6) + " MB" }

// Ratio writes how many times larger a is than b.
func Ratio(a, b float64) string { return Number(a/b) + "×" }

// Number writes three significant digits, or all the whole ones.
func Number(value float64) string {
	if value >= 100 {
		return fmt.Sprintf("%.0f", value)
	}
	return fmt.Sprintf("%.3g", value)
}

// leads wait for the end of their section, since a comment would break a table.
var leads []string

// Lead notes for the overview how many times as fast as a peer graphdist is. Suites that
// name a work alike share its row.
func Lead(work, peer string, ratio float64) {
	leads = append(leads, fmt.Sprintf("<!-- lead: %s | %s | %s -->", work, peer, Number(ratio)))
}

func printLeads() {
	if len(leads) > 0 {
		fmt.Printf("\n%s\n", strings.Join(leads, "\n"))
	}
	leads = nil
}
