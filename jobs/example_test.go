package jobs_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/jobs"
)

func ExampleRunner_Run() {
	job := config.NewJob(config.Cycles)
	job.From, job.To, job.Directed = config.Stream, config.Stream, true

	runner := jobs.Runner{Stdin: strings.NewReader("source,target\na,b\nb,a\nb,c\n")}
	summary, err := runner.Run(context.Background(), job)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(*summary.OnCycle, "of", summary.Nodes, "nodes lie on a cycle")
	// Output:
	// node,length,lower_bound
	// a,2,2
	// b,2,2
	// c,,
	// 2 of 3 nodes lie on a cycle
}
