package jetstream

import (
	"bytes"
	"net"
	"regexp"
	"sync"
	"sync/atomic"
)

// A proxy is a network that can be made to fail.
type proxy struct {
	address string
	// While they are set, what goes to the client is lost, or what goes to the server.
	deaf, mute atomic.Bool
	// onPublish, if set, is called once, before an entry of the log goes on to the server.
	onPublish atomic.Pointer[func()]
	// release, if set, takes the place of the version in the server's greeting.
	release atomic.Pointer[string]

	mu    sync.Mutex
	conns []net.Conn
}

func newProxy(s *server) *proxy {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	p := &proxy{address: listener.Addr().String()}
	s.Cleanup(func() { _ = listener.Close(); p.mend() })
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			upstream, err := net.Dial("tcp", s.address)
			if err != nil {
				_ = client.Close()
				continue
			}
			p.mu.Lock()
			p.conns = append(p.conns, client, upstream)
			p.mu.Unlock()
			go p.carry(client, upstream, &p.mute)
			go p.carry(upstream, client, &p.deaf)
		}
	}()
	return p
}

func (p *proxy) carry(from, to net.Conn, lost *atomic.Bool) {
	defer to.Close()
	for buffer := make([]byte, 1<<16); ; {
		n, err := from.Read(buffer)
		if err != nil {
			return
		}
		if bytes.Contains(buffer[:n], []byte("HPUB cairn.")) {
			if hook := p.onPublish.Swap(nil); hook != nil {
				(*hook)()
			}
		}
		data := buffer[:n]
		if release := p.release.Load(); release != nil {
			data = greetingVersion.ReplaceAll(data, []byte(`"version":"`+*release+`"`))
		}
		if !lost.Load() {
			_, _ = to.Write(data) // the other direction notices
		}
	}
}

var greetingVersion = regexp.MustCompile(`"version":"[^"]*"`)

// posingAs returns a way to a server by which it seems to be of some release.
func posingAs(s *server, release string) *proxy {
	p := newProxy(s)
	p.release.Store(&release)
	return p
}

func (p *proxy) url(world string) string { return "nats://" + p.address + "/" + world }

func (p *proxy) atNextPublish(hook func()) { p.onPublish.Store(&hook) }

// mend drops the connections, which may have lost bytes, and lets new ones work.
func (p *proxy) mend() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, conn := range p.conns {
		_ = conn.Close()
	}
	p.conns = nil
	p.deaf.Store(false)
	p.mute.Store(false)
}
