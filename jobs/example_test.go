package jobs_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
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

// printer writes each row of a result on a line.
type printer struct{}

func (printer) Columns(names []string) error { _, err := fmt.Println(names); return err }
func (printer) Row(values []any) error       { _, err := fmt.Println(values); return err }

func ExampleStore_Query() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "graphdist")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()

	job := config.NewJob(config.APSP)
	job.From, job.Weight = config.Stream, "km"
	job.To, job.Name = filepath.Join(folder, "roads.db"), "routes"
	runner := jobs.Runner{Stdin: strings.NewReader("source,target,km\na,b,3\nb,c,4\n")}
	if _, err := runner.Run(ctx, job); err != nil {
		log.Panic(err)
	}

	store, err := jobs.OpenStore(ctx, config.Store{In: job.To})
	if err != nil {
		log.Panic(err)
	}
	err = store.Query(ctx, jobs.Query{Name: "routes", Keys: []string{"a", "c"}}, printer{})
	if err := errors.Join(err, store.Close()); err != nil {
		log.Panic(err)
	}
	// Output:
	// [source target distance]
	// [a c 7]
}

func ExampleMethods() {
	for _, method := range jobs.Methods(config.Girth)[:2] {
		fmt.Println(method.Name, method.Promise)
	}
	// Output:
	// search exact
	// itai-rodeh +1
}
