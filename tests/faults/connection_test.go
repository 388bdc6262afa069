//go:build unix

package faults

import (
	"bytes"
	"io"
	"net"
	"net/url"
	"sync"
	"testing"

	"github.com/graphdist/graphdist/internal/testpostgres"
)

// relay passes connections on to the test's Postgres, and holds one up at a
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

func midWrite(sent []byte) bool { return len(sent) > 500_000 }

func atSwitchCommit(sent []byte) bool {
	_, after, ok := bytes.Cut(sent, []byte(" VIEW "))
	return ok && bytes.Contains(bytes.ToUpper(after), []byte("COMMIT\x00"))
}

func newRelay(t *testing.T, address string, at point) *relay {
	t.Helper()
	target, err := url.Parse(address)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { must(t, listener.Close()) })
	server := target.Host
	target.Host, target.RawQuery = listener.Addr().String(), "sslmode=disable"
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

// cut drops every client. What the relay holds still reaches the server.
func (r *relay) cut() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, client := range r.clients {
		_ = client.Close()
	}
}

// breakRun starts night 2's job, and does damage when it reaches a point.
func breakRun(t *testing.T, s postgresSite, at point, damage func(*relay), flags ...string) *process {
	t.Helper()
	r := newRelay(t, s.direct, at)
	s.through = r.address
	p := start(t, apsp(s.flags(2), with("--layout", "rows"), flags))
	defer close(r.resume)
	select {
	case <-r.held:
		damage(r)
	case <-p.exited:
		t.Fatalf("the run ended before the fault:\n%s", p)
	}
	return p
}

func TestPostgresLostInMidWrite(t *testing.T) {
	cluster := testpostgres.NewCluster(t)
	s := newPostgres(t, cluster.Database(t))
	publish(t, s, 1, "--layout", "rows")
	clean := s.inventory()
	for name, damage := range map[string]func(*relay){"cut": (*relay).cut, "restart": func(*relay) { cluster.Restart(t) }} {
		t.Log(name)
		breakRun(t, s, midWrite, damage, "--retries", "0").expectExit(exitFailed)
		expectPublished(t, s, 1)
		expectRecovery(t, s, 1, clean, "--layout", "rows")

		breakRun(t, s, midWrite, damage, "--retries", "8").expectExit(exitDone, "retrying")
		expectPublished(t, s, 2)
		expectRecovery(t, s, 1, clean, "--layout", "rows")
	}
}

func TestAnswerToTheSwitchIsLost(t *testing.T) {
	s := newPostgres(t, testpostgres.Database(t))
	publish(t, s, 1, "--layout", "rows")
	clean := s.inventory()
	breakRun(t, s, atSwitchCommit, (*relay).cut).expectExit(exitDone, "retrying")
	expectPublished(t, s, 2)
	if statuses := testpostgres.Value[string](t, s.direct, "SELECT string_agg(status, ' ') FROM graphdist.runs"); statuses != "ok ok" {
		t.Errorf("the runs are on record as %q; want two that are ok", statuses)
	}
	expectRecovery(t, s, 1, clean, "--layout", "rows")
}
