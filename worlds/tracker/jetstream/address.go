package jetstream

import (
	"errors"
	"net/url"
	"strings"
)

// This file takes a journal's URL apart. A password with a stray / or , in it moves
// into the host or the world, so no error here quotes any part of the URL.

// An address is the servers of a journal, and the name of its world.
type address struct {
	servers []*url.URL
	world   string
}

var errAddress = errors.New("the journal's URL must be nats://HOST:PORT/WORLD, with any punctuation in a password or a world's name percent-encoded")

func parseAddress(text string) (a address, err error) {
	slash := strings.LastIndexByte(text, '/')
	if slash < 0 || strings.ContainsAny(text, "?#") || strings.Contains(text[slash:], "@") {
		return address{}, errAddress
	}
	a.world, err = url.PathUnescape(text[slash+1:])
	if err != nil || a.world == "" {
		return address{}, errAddress
	}
	for host := range strings.SplitSeq(text[:slash], ",") {
		server, ok := a.server(strings.TrimSpace(host))
		if !ok {
			return address{}, errAddress
		}
		a.servers = append(a.servers, server)
	}
	return a, nil
}

// server reads the URL of one more server. After the first, a bare HOST:PORT has the first one's scheme and credentials.
func (a address) server(text string) (*url.URL, bool) {
	bare := len(a.servers) > 0 && !strings.Contains(text, "://") && !strings.Contains(text, "@")
	if bare {
		text = a.servers[0].Scheme + "://" + text
	}
	server, err := url.Parse(text)
	if err != nil || server.Hostname() == "" || server.Path != "" || server.Scheme != "nats" && server.Scheme != "tls" {
		return nil, false
	}
	if bare {
		server.User = a.servers[0].User
	}
	return server, true
}

// withCredentials returns the servers as the NATS client takes them, credentials and all.
func (a address) withCredentials() string {
	urls := make([]string, len(a.servers))
	for i, server := range a.servers {
		urls[i] = strings.ReplaceAll(server.String(), ",", "%2C")
	}
	return strings.Join(urls, ",")
}

// String returns the URL without credentials.
func (a address) String() string {
	hosts := make([]string, len(a.servers))
	for i, server := range a.servers {
		hosts[i] = server.Host
	}
	return a.servers[0].Scheme + "://" + strings.Join(hosts, ",") + "/" + url.PathEscape(a.world)
}
