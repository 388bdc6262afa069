// Package harness has what the benchmark suites share: running and timing the
// two sides of a comparison, and printing the figures as Markdown.
package harness

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"time"
)

// Section is a part of a suite that can run by itself.
type Section struct {
	Name string
	Run  func()
}

// Main runs the sections whose names match the -only flag.
func Main(sections ...Section) {
	only := flag.String("only", "", "run only the sections that match this regular expression")
	flag.Parse()
	log.SetFlags(0)
	pattern := Must(regexp.Compile(*only))
	for _, section := range sections {
		if pattern.MatchString(section.Name) {
			fmt.Printf("\n### %s\n\n", section.Name)
			section.Run()
			printLeads()
		}
	}
}

// Check ends the benchmark if err is set.
func Check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// Must returns value, or ends the benchmark if err is set.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Agree ends the benchmark if two sides gave different answers.
func Agree[T comparable](what string, ours, theirs T) {
	if ours != theirs {
		log.Panicf("%s: graphdist gives %v, the other side %v", what, ours, theirs)
	}
}

// Public returns the path of a public graph, or says that it is absent.
func Public(name string) (path string, found bool) {
	folder := os.Getenv("GRAPHDIST_TEST_DATA")
	path = filepath.Join(folder, name)
	if _, err := os.Stat(path); folder == "" || err != nil {
		log.Printf("left out: GRAPHDIST_TEST_DATA names no folder that holds %s", name)
		return "", false
	}
	return path, true
}

// Scratch returns a path in a folder that bench/run removes afterwards.
func Scratch(name string) string {
	return filepath.Join(fromRunScript("GRAPHDIST_BENCH_SCRATCH"), name)
}

func fromRunScript(variable string) string {
	value := os.Getenv(variable)
	if value == "" {
		log.Panicf("%s is not set: start benchmarks with bench/run", variable)
	}
	return value
}

// Seconds returns the least time that work takes in the given number of tries.
func Seconds(tries int, work func()) float64 {
	var best time.Duration
	for try := range tries {
		runtime.GC()
		start := time.Now()
		work()
		if took := time.Since(start); try == 0 || took < best {
			best = took
		}
	}
	return best.Seconds()
}
