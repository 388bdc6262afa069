package endpoint

import (
	"cmp"
	"io"
	"regexp"
	"slices"

	"github.com/graphdist/graphdist/config"
	"github.com/graphdist/graphdist/connectors/postgres"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/overwrite"
	"github.com/graphdist/graphdist/internal/storage"
)

// Endpoints are all that a job connects to.
type Endpoints struct {
	Source, Destination Endpoint
	// Cluster is nil for a job on one machine.
	Cluster *Endpoint
}

var strayURL = regexp.MustCompile(`^\W*[\w+]+://`)

// Locate works out a job's endpoints. The streams stand behind the address "-".
func (d Drivers) Locate(job config.Job, stdin io.Reader, stdout io.Writer) (ends Endpoints, err error) {
	if slices.ContainsFunc([]string{job.Edges, job.Nodes, job.Pairs, job.Sources, job.Targets, job.NoThrough}, strayURL.MatchString) {
		return ends, fault.Input("a list cannot be a URL; name the database with --from or --to, and give the list as a table or a query")
	}
	if ends.Source, err = d.Parse("--from", job.From, job.Database, job.PasswordFile); err != nil {
		return ends, err
	}
	if ends.Source.Driver.OpenSource == nil {
		return ends, fault.Input("the driver of --from supplies no graphs; name another source, or give it an OpenSource method")
	}
	if ends.Destination, err = d.destination(job, ends.Source); err != nil {
		return ends, err
	}
	files := overwrite.Files{Stdin: stdin, Stdout: stdout}
	files.Jobs(job)
	if err := files.Check(); err != nil {
		return ends, err
	}
	ends.Source.File = storage.FileOptions{
		Format: job.InputFormat, Delimiter: job.Delimiter, Header: string(job.Header), Encoding: job.Encoding, RawCSV: job.RawCSV, Stdin: stdin, Stdout: stdout,
	}
	ends.Destination.File = ends.Source.File
	ends.Source.MaxMemory, ends.Destination.MaxMemory = int64(job.MaxMemory), int64(job.MaxMemory)
	if job.Cluster == "" {
		return ends, nil
	}
	cluster, err := Cluster(job.Cluster, "")
	// The cluster has no password file of its own, so it shares that of the same database.
	for _, other := range []Endpoint{ends.Source, ends.Destination} {
		if err == nil && other.Identity() == cluster.Identity() {
			cluster.Password = cmp.Or(cluster.Password, other.Password)
		}
	}
	cluster.AllowReplicated = job.AllowReplicated
	ends.Cluster = &cluster
	return ends, err
}

func (d Drivers) destination(job config.Job, source Endpoint) (Endpoint, error) {
	if job.To == "" && source.Driver.WritesBack {
		return source, nil
	}
	to, err := d.Parse("--to", cmp.Or(job.To, config.DefaultStore), job.Database, job.ToPasswordFile)
	switch driver := to.Driver; {
	case err != nil:
	case driver.OpenStore == nil && driver.OpenSink == nil:
		err = fault.Input("the driver of --to takes no results; name another destination, or give it an OpenSink method")
	case driver.CheckDestination != nil:
		err = driver.CheckDestination(to.Address)
	case to.Password == "" && !driver.IsLocal() && (source.Password == "" || source.Driver == driver):
		// The one password file is meant for the destination too, unless a store of another kind has it.
		to.Password, err = ReadPassword(job.PasswordFile)
	}
	return to, err
}

// Cluster parses the address of a cluster's database.
func Cluster(address, passwordFile string) (Endpoint, error) {
	at, err := BuiltIn().Parse("--cluster", address, "", passwordFile)
	if err == nil && at.Driver != postgres.Driver() {
		err = fault.Input("--cluster takes the URL of a Postgres database, such as postgres://db/shop")
	}
	return at, err
}
