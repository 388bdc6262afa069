package jobs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"

	"github.com/graphdist/graphdist/internal/cluster"
	"github.com/graphdist/graphdist/internal/connectors"
	"github.com/graphdist/graphdist/internal/connectors/postgres"
	"github.com/graphdist/graphdist/internal/fault"
)

// locateCluster lends the cluster the password of a place that is the same database.
func locateCluster(address, passwordFile string, others ...place) (connectors.Location, error) {
	if address == "" {
		return connectors.Location{}, nil
	}
	at, err := parsePlace("--cluster", address, "", passwordFile)
	if err == nil && at.kind != postgresStore {
		err = fault.Input("--cluster takes the URL of a Postgres database, such as postgres://db/shop")
	}
	for _, other := range others {
		if err == nil && other.identity() == at.identity() {
			at.Password = cmp.Or(at.Password, other.Password)
		}
	}
	return at.Location, err
}

// identity names a place the same way from night to night, and holds no secret.
func (p place) identity() string {
	switch p.kind {
	case postgresStore:
		address, _ := postgres.PublicAddress(p.Location) // a bad one fails when it is opened
		return address
	case neo4jStore:
		if address, err := url.Parse(p.Address); err == nil {
			return "neo4j://" + address.Host + address.Path + "/" + p.Database
		}
		return ""
	default:
		host, _ := os.Hostname()
		path, _ := filepath.Abs(p.Address)
		return host + ":" + path
	}
}

func digestOf(parts ...any) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%#v", parts)))
}

func (r *run) clusterTarget() string { return digestOf(r.sink.identity(), r.job.Name) }

// clearCluster removes what a coordinator that died after its switch has left.
func (r *run) clearCluster(ctx context.Context) error {
	if r.job.Cluster == "" {
		return nil
	}
	c, err := cluster.Open(ctx, r.cluster, r.Logger)
	if err != nil {
		return err
	}
	return errors.Join(c.Remove(ctx, r.clusterTarget()), c.Close())
}
