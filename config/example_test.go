package config_test

import (
	"fmt"

	"github.com/graphdist/graphdist/config"
)

func ExampleNewJob() {
	job := config.NewJob(config.APSP)
	job.From, job.Edges = "postgres:///shop", "follows"
	job.Additive = new(2.0)
	fmt.Println(job.Validate())

	job.Paths = true
	fmt.Println(job.Validate())
	// Output:
	// <nil>
	// apsp jobs take no --paths; remove it
}
