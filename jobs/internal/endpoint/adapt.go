package endpoint

import (
	"context"
	"net/url"
	"reflect"
	"strings"

	"github.com/graphdist/graphdist/connectors"
	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// checkDriver catches the mistakes in a program's driver that the compiler cannot.
func checkDriver(public connectors.Driver) error {
	if public == nil {
		return fault.Input("one of the runner's drivers is nil")
	}
	for _, scheme := range public.Schemes() {
		if urlScheme.FindString(scheme+":") != scheme+":" {
			return fault.Input("the driver %T has the scheme %q; use two or more letters, digits or plus signs, starting with a letter", public, scheme)
		}
	}
	// With a wrong signature, the result would go to the default store without a word.
	driver := reflect.TypeOf(public)
	for method, contract := range map[string]reflect.Type{
		"OpenSource": reflect.TypeFor[connectors.SourceDriver](), "OpenSink": reflect.TypeFor[connectors.SinkDriver](),
	} {
		if _, has := driver.MethodByName(method); has && !driver.Implements(contract) {
			return fault.Input("the method %s of the driver %T has the wrong signature; give it that of %s", method, public, contract)
		}
	}
	return nil
}

// addAbilities lets a driver open the sources and sinks of the public contract,
// unless it can open such a thing already.
func addAbilities(driver *storage.Driver, public connectors.Driver) {
	if sources, is := public.(connectors.SourceDriver); is && driver.OpenSource == nil {
		driver.OpenSource = func(ctx context.Context, at storage.Location) (storage.Source, error) {
			source, err := sources.OpenSource(ctx, connectors.Location{Address: at.Address, Password: at.Password})
			return &sourceAdapter{source, publicAddress(at)}, err
		}
	}
	if sinks, is := public.(connectors.SinkDriver); is && driver.OpenSink == nil {
		driver.WritesBack = true
		driver.OpenSink = func(ctx context.Context, at storage.Location) (storage.Sink, error) {
			sink, err := sinks.OpenSink(ctx, connectors.Location{Address: at.Address, Password: at.Password})
			return &sinkAdapter{Sink: sink, where: publicAddress(at)}, err
		}
	}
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
