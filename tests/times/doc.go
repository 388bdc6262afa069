// Package times tests that every source gives the times of edges exactly.
package times
