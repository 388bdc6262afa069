package main

import (
	"io"
	"net"
	"net/url"
	"sync"
	"time"

	"github.com/graphdist/graphdist/bench/internal/harness"
)

// proxy passes connections on to a server. While it is locked, nothing gets through.
type proxy struct{ sync.RWMutex }

func (p *proxy) serve(listener net.Listener, address string) {
	for {
		client := harness.Must(listener.Accept())
		server := harness.Must(new(net.Dialer).DialContext(background, "tcp", address))
		go p.pass(client, server)
		go p.pass(server, client)
	}
}

func (p *proxy) pass(from io.Reader, to io.WriteCloser) {
	defer func() { _ = to.Close() }()
	for buffer := make([]byte, 1<<16); ; {
		count, readErr := from.Read(buffer)
		p.RLock()
		_, writeErr := to.Write(buffer[:count])
		p.RUnlock()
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
	p := new(proxy)
	go p.serve(listener, through.Host)
	through.Host = listener.Addr().String()

	m := reading("the server is out of reach", through.String(), slowQuery)
	m.arrive = func(*run) {
		time.Sleep(underWay / 2)
		p.Lock()
		time.Sleep(underWay)
	}
	m.obstruct = func() func() { return p.Unlock }
	return m
}
