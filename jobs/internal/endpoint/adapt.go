package endpoint

import (
	"context"
	"net/url"
	"strings"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/storage"
)

// adapt returns a built-in driver as it is, and wraps one that has only the
// public contract.
func adapt(public connectors.Driver) *storage.Driver {
	if builtIn := storage.BuiltIn(public); builtIn != nil {
		return builtIn
	}
	driver := &storage.Driver{Identity: publicAddress}
	for _, scheme := range public.Schemes() {
		driver.URLSchemes = append(driver.URLSchemes, strings.ToLower(scheme))
	}
	if sources, is := public.(connectors.SourceDriver); is {
		driver.OpenSource = func(ctx context.Context, at storage.Location) (storage.Source, error) {
			source, err := sources.OpenSource(ctx, connectors.Location{Address: at.Address, Password: at.Password})
			return &sourceAdapter{source, publicAddress(at)}, err
		}
	}
	if sinks, is := public.(connectors.SinkDriver); is {
		driver.WritesBack = true
		driver.OpenSink = func(ctx context.Context, at storage.Location) (storage.Sink, error) {
			sink, err := sinks.OpenSink(ctx, connectors.Location{Address: at.Address, Password: at.Password})
			return &sinkAdapter{Sink: sink, where: publicAddress(at)}, err
		}
	}
	return driver
}

// publicAddress leaves out the parts of a URL that may hold a secret. An @ after
// the host means that a password has spilt over, so only the scheme is safe.
func publicAddress(at storage.Location) string {
	address, err := url.Parse(at.Address)
	if err != nil || strings.Contains(address.Path+address.RawQuery+address.Fragment, "@") {
		scheme, _, _ := strings.Cut(at.Address, ":")
		return scheme + "://"
	}
	return address.Scheme + "://" + address.Host + address.Path
}
