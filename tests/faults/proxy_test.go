//go:build unix

package faults

import (
	"io"
	"net"
	"net/url"
	"sync"
	"testing"
)

// tcpProxy forwards connections to the test's server. It pauses the first connection
// whose client sends something that fires the trigger, so that the test can inject a
// fault at that exact point.
type tcpProxy struct {
	// address reaches the database through the proxy.
	address string
	// paused is closed when the trigger fires. The test closes resume to let the
	// connection go on.
	paused, resume chan struct{}
	once           sync.Once

	mutex   sync.Mutex
	clients []net.Conn
}

// trigger reports whether to pause a connection. It is given all that the client has
// sent, including the part that has not been forwarded yet.
type trigger func(sent []byte) bool

// newTCPProxy starts a proxy for a database URL. The URL's connections must be neither
// encrypted nor routed.
func newTCPProxy(t *testing.T, address string, at trigger) *tcpProxy {
	t.Helper()
	target, err := url.Parse(address)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { must(t, listener.Close()) })
	server := target.Host
	target.Host = listener.Addr().String()
	proxy := &tcpProxy{address: target.String(), paused: make(chan struct{}), resume: make(chan struct{})}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			proxy.mutex.Lock()
			proxy.clients = append(proxy.clients, client)
			proxy.mutex.Unlock()
			go proxy.forward(client, server, at)
		}
	}()
	return proxy
}

func (proxy *tcpProxy) forward(client net.Conn, address string, at trigger) {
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
			proxy.once.Do(func() {
				close(proxy.paused)
				<-proxy.resume
			})
		}
		if _, failure := server.Write(buffer[:count]); err != nil || failure != nil {
			return
		}
	}
}

// injectFault waits until the trigger fires, calls fault, and resumes the connection.
func (proxy *tcpProxy) injectFault(p *process, fault func(*tcpProxy)) *process {
	p.t.Helper()
	defer close(proxy.resume)
	select {
	case <-proxy.paused:
		fault(proxy)
	case <-p.Exited():
		p.t.Fatalf("the run ended before the fault:\n%s", p.Stderr())
	}
	return p
}

// disconnect closes every client's connection. Bytes that the proxy has already read
// still reach the server.
func (proxy *tcpProxy) disconnect() {
	proxy.mutex.Lock()
	defer proxy.mutex.Unlock()
	for _, client := range proxy.clients {
		_ = client.Close()
	}
}

func (proxy *tcpProxy) isPaused() bool { return isClosed(proxy.paused) }
