package main

import (
	"io"
	"net"
	"net/url"
	"sync"
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

// gate passes connections on to a server. While it is locked, nothing gets through.
type gate struct{ sync.RWMutex }

func (g *gate) serve(listener net.Listener, address string) {
	for {
		client := harness.Must(listener.Accept())
		server := harness.Must(new(net.Dialer).DialContext(background, "tcp", address))
		go g.pass(client, server)
		go g.pass(server, client)
	}
}

func (g *gate) pass(from io.Reader, to io.WriteCloser) {
	defer func() { _ = to.Close() }()
	for buffer := make([]byte, 1<<16); ; {
		count, readErr := from.Read(buffer)
		g.RLock()
		_, writeErr := to.Write(buffer[:count])
		g.RUnlock()
		if readErr != nil || writeErr != nil {
			return
		}
	}
}

// silenced is the moment at which the network has gone dead during a query. It
// comes back once the run has exited.
func silenced(address, slowQuery string) moment {
	through := harness.Must(url.Parse(address))
	listener := harness.Must(new(net.ListenConfig).Listen(background, "tcp", "127.0.0.1:0"))
	g := new(gate)
	go g.serve(listener, through.Host)
	through.Host = listener.Addr().String()

	m := reading("the server is out of reach", through.String(), slowQuery)
	m.arrive = func(*run) {
		time.Sleep(underWay / 2)
		g.Lock()
		time.Sleep(underWay)
	}
	m.obstruct = func() func() { return g.Unlock }
	return m
}
