// Package extension tests the two ways to extend graphdist by carrying them out:
// a connector in another module, and a new kind of job.
package extension
