package jetstream

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// This file starts servers on loopback, each a process that can be killed. It is this test
// binary, which has the server's module in it, unless CAIRN_NATS_SERVER names another program.

func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "-c" {
		must(natsserver.NewServer(must(natsserver.ProcessConfigFile(os.Args[2])))).Start()
		_, _ = io.Copy(io.Discard, os.Stdin) // until the tests end, however they do
		return
	}
	_ = flag.Set("test.parallel", "6") // most tests only wait for time to pass
	m.Run()
}

type server struct {
	testing.TB
	address, folder string
	domain          string // of JetStream, if it is not empty
	process         *exec.Cmd
}

// newServer prepares one with some settings beyond its address.
func newServer(t testing.TB, settings string) *server {
	s := &server{TB: t, address: freeAddress(), folder: t.TempDir()}
	s.configure(settings)
	t.Cleanup(s.kill)
	return s
}

func (s *server) configure(settings string) {
	if !strings.Contains(settings, "jetstream: off") {
		settings = fmt.Sprintf("jetstream { store_dir: %q, domain: %q }\n%s", s.folder, s.domain, settings)
	}
	check(s, os.WriteFile(filepath.Join(s.folder, "conf"), fmt.Appendf(nil, "listen: %s\n%s\n", s.address, settings), 0o666))
}

func startServer(t testing.TB, settings string) *server {
	s := newServer(t, settings)
	s.start()
	return s
}

func (s *server) start() {
	s.Helper()
	s.process = exec.Command(cmp.Or(os.Getenv("CAIRN_NATS_SERVER"), must(os.Executable())), "-c", filepath.Join(s.folder, "conf"))
	must(s.process.StdinPipe())
	check(s, s.process.Start())
	eventually(s, "the server listens", func() bool {
		conn, err := net.Dial("tcp", s.address)
		return err == nil && conn.Close() == nil
	})
}

func (s *server) kill() {
	if s.process != nil {
		_ = s.process.Process.Kill() // it may be dead already
		_ = s.process.Wait()
	}
}

// reload has the running server take other settings, and waits until a new connection shows that it has.
func (s *server) reload(settings string, taken func(*nats.Conn) bool) {
	s.Helper()
	if runtime.GOOS == "windows" {
		s.Skip("a reload takes a signal")
	}
	s.configure(settings)
	check(s, s.process.Process.Signal(syscall.SIGHUP))
	eventually(s, "the server reloads", func() bool {
		conn := must(nats.Connect(s.address, nats.Timeout(ample)))
		defer conn.Close()
		return conn.FlushTimeout(ample) == nil && taken(conn)
	})
}

// needs skips a test if CAIRN_NATS_SERVER is older than a release.
func (s *server) needs(least release) {
	if s.isBefore(least) {
		s.Skip("this takes nats-server ", least)
	}
}

func (s *server) isBefore(r release) bool {
	return must((&connection{Conn: s.admin().Conn()}).streamReport(nil)).server.before(r)
}

// account returns the settings of a server on which every client is in one account, with some settings of its own.
func account(settings string) string {
	return "accounts { A: { " + settings + ", users: [{user: a, password: a}] } }\nno_auth_user: a"
}

func (s *server) url(world string) string { return "nats://" + s.address + "/" + world }

// admin returns what an operator would use.
func (s *server) admin() js.JetStream {
	conn := must(nats.Connect(s.address, nats.ReconnectWait(retryDelay), nats.Timeout(ample)))
	s.Cleanup(conn.Close)
	return must(js.New(conn))
}

var ports sync.Map

// freeAddress picks a port below those that the system hands out, so that it is still free when a server restarts.
func freeAddress() string {
	syscall.ForkLock.RLock() // or a process that is starting would hold the port for a moment longer
	defer syscall.ForkLock.RUnlock()
	for {
		address := fmt.Sprint("127.0.0.1:", 10_000+rand.IntN(20_000))
		if _, taken := ports.LoadOrStore(address, true); !taken {
			if listener, err := net.Listen("tcp", address); err == nil && listener.Close() == nil {
				return address
			}
		}
	}
}

// startCluster returns three servers, by name, and the URL of a world on all of them.
func startCluster(t testing.TB) (servers map[string]*server, url func(world string) string) {
	routes := []string{freeAddress(), freeAddress(), freeAddress()}
	servers = map[string]*server{}
	var hosts []string
	for i, route := range routes {
		name := fmt.Sprint("n", i)
		servers[name] = startServer(t, fmt.Sprintf("server_name: %s\ncluster { name: room, listen: %s, routes: [nats://%s] }", name, route, strings.Join(routes, ", nats://")))
		hosts = append(hosts, servers[name].address)
	}
	return servers, func(world string) string { return "nats://" + strings.Join(hosts, ",") + "/" + world }
}

// ample is a time in which anything that is going to happen does, even on a busy machine.
const ample = time.Minute

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(began) > ample {
			t.Fatalf("it never happens that %s", what)
		}
	}
}

func bounded(t testing.TB, limit time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	t.Cleanup(cancel)
	return ctx
}

func open(t testing.TB, url string, replicas ...int) *Journal {
	t.Helper()
	j, err := Dial(t.Context(), url, Options{Timeout: ample, Replicas: cmp.Or(replicas...)})
	check(t, err)
	t.Cleanup(func() { check(t, j.Close()) })
	return j
}

// refusal returns the error of opening a world.
func refusal(t testing.TB, url string) error {
	j, err := Dial(t.Context(), url, Options{Timeout: ample})
	if err == nil {
		_ = j.Close()
	}
	return err
}

func sussman(t testing.TB) *worlds.Scenario { return must(worlds.Load(t.Context(), "sussman")) }

func join(t testing.TB, url string, replicas ...int) *tracker.Tracker {
	t.Helper()
	return journaltest.Join(t, open(t, url, replicas...))
}

// say makes a change, and returns its version.
func say(t testing.TB, robot *tracker.Tracker, what any) int64 {
	t.Helper()
	state, err := robot.Update(t.Context(), tracker.Add("said(?)", what))
	check(t, err)
	return state.Version()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func errorOf[T any](_ T, err error) error { return err }

// fails checks that an error has some text, and is of a kind unless that is nil.
func fails(t testing.TB, err, kind error, text string) {
	t.Helper()
	if err == nil || kind != nil && !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %q, want %v with %q", err, kind, text)
	}
}

func equal[T comparable](t testing.TB, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
