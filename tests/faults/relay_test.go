//go:build unix

package faults

import (
	"io"
	"net"
	"net/url"
	"sync"
	"testing"
)

// relay passes connections on to the test's server, and holds one up at a
// chosen point of what its client sends.
type relay struct {
	// address reaches the database through the relay.
	address string
	// held is closed at the chosen point, and resume by the test to go on.
	held, resume chan struct{}
	once         sync.Once

	mutex   sync.Mutex
	clients []net.Conn
}

// point is given all that a connection has sent, with the part not yet passed on.
type point func(sent []byte) bool

// newRelay takes an address whose connections are neither encrypted nor routed.
func newRelay(t *testing.T, address string, at point) *relay {
	t.Helper()
	target, err := url.Parse(address)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { must(t, listener.Close()) })
	server := target.Host
	target.Host = listener.Addr().String()
	r := &relay{address: target.String(), held: make(chan struct{}), resume: make(chan struct{})}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			r.mutex.Lock()
			r.clients = append(r.clients, client)
			r.mutex.Unlock()
			go r.pass(client, server, at)
		}
	}()
	return r
}

func (r *relay) pass(client net.Conn, address string, at point) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	defer func() { _ = server.Close() }()
	go func() {
		_, _ = io.Copy(client, server)
		_ = client.Close()
	}()
	var sent []byte
	for buffer := make([]byte, 1<<16); ; {
		count, err := client.Read(buffer)
		if sent = append(sent, buffer[:count]...); at(sent) {
			r.once.Do(func() {
				close(r.held)
				<-r.resume
			})
		}
		if _, failure := server.Write(buffer[:count]); err != nil || failure != nil {
			return
		}
	}
}

// strike does damage once a run has come to the chosen point, and lets it go on.
func (r *relay) strike(p *process, damage func(*relay)) *process {
	p.t.Helper()
	defer close(r.resume)
	select {
	case <-r.held:
		damage(r)
	case <-p.Exited():
		p.t.Fatalf("the run ended before the fault:\n%s", p.Stderr())
	}
	return p
}

// cut drops every client. What the relay holds still reaches the server.
func (r *relay) cut() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, client := range r.clients {
		_ = client.Close()
	}
}

func (r *relay) isHolding() bool { return isClosed(r.held) }
