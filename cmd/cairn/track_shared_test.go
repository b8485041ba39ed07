package main

import (
	"bufio"
	"flag"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/cairn/cairn/prover/syntax"
)

// This file tests cairn track on servers that it starts on loopback: from the
// server's module, unless CAIRN_NATS_SERVER names a program to use in its place.

func orPanic[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func freePort() string {
	syscall.ForkLock.RLock() // or a process that is starting would hold the port for a moment longer
	defer syscall.ForkLock.RUnlock()
	listener := orPanic(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	return fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)
}

// serveNATS starts a server with the arguments of nats-server, and returns what stops it.
func serveNATS(t *testing.T, port string, args ...string) (stop func()) {
	args = append(args, "-a", "127.0.0.1", "-p", port)
	if program := os.Getenv("CAIRN_NATS_SERVER"); program != "" {
		cmd := exec.CommandContext(t.Context(), program, args...)
		orPanic(0, cmd.Start())
		stop = sync.OnceFunc(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	} else {
		configuring.Lock()
		options, err := natsserver.ConfigureOptions(flag.NewFlagSet("", flag.ContinueOnError), args, nil, nil, nil)
		configuring.Unlock()
		orPanic(options, err).NoSigs = true
		server := orPanic(natsserver.NewServer(options))
		server.Start()
		stop = server.Shutdown
	}
	t.Cleanup(stop)
	for began := time.Now(); time.Since(began) < time.Minute; time.Sleep(5 * time.Millisecond) {
		if conn, err := net.Dial("tcp", "127.0.0.1:"+port); err == nil && conn.Close() == nil {
			return stop
		}
	}
	panic("the server does not start")
}

// configuring guards the global variables that the server's flags set.
var configuring sync.Mutex

// The page's blocks that need a server open as ```console server. They get a free port in place of 4222.
func TestTheManualOnSharing(t *testing.T) {
	t.Parallel()
	needShell(t)
	s, port, started := reader{T: t, folder: t.TempDir()}, freePort(), false
	page := strings.ReplaceAll(orPanic(syntax.ReadFile("../../docs/sharing.md")), "localhost:4222", "127.0.0.1:"+port)
	for _, block := range fence.FindAllStringSubmatch(page, -1) {
		if block[1] != "console server" {
			continue
		}
		if args, ok := strings.CutPrefix(block[2], "$ nats-server "); ok {
			serveNATS(t, port, strings.Fields(strings.NewReplacer("./", s.folder+"/", "&", "").Replace(args))...)
			started = true
		}
		s.play(block[2])
	}
	if !started {
		t.Error("the page starts no server")
	}
}

// says sends a line, unless it is empty, and checks those that come next.
func (c *client) says(request string, lines ...string) {
	c.Helper()
	fmt.Fprintln(c.requests, request)
	for _, want := range lines {
		if got, _ := c.replies.ReadString('\n'); !matches(want, got) {
			c.Fatalf("after %s comes\n%swant\n%s", request, got, want)
		}
	}
}

// until repeats a request until its reply has, or lacks, "stale".
func (c *client) until(stale bool) {
	for line := ""; line == "" || strings.Contains(line, `"stale":true`) != stale; time.Sleep(5 * time.Millisecond) {
		fmt.Fprintln(c.requests, `{"op": "stats"}`)
		line = orPanic(c.replies.ReadString('\n'))
	}
}

func startSharing(t *testing.T, port string, args ...string) *client {
	c := startTrack(t, append(args, "sussman", "--timeout", "50s", "--journal", "nats://127.0.0.1:"+port+"/room")...)
	t.Cleanup(func() { _ = c.Wait() }) // the test's context has killed it
	return c
}

func TestTrackersShareAWorld(t *testing.T) {
	t.Parallel()
	port, args := freePort(), []string{"-js", "-sd", t.TempDir()}
	stop := serveNATS(t, port, args...)
	idle, busy := startSharing(t, port), startSharing(t, port)
	idle.says(`{"op": "watch", "goal": "on(c, X)"}`, `{"ok":true,"version":0,"watch":1,"answers":[{"X":"a"}]}`)
	idle.says(`{"op": "plan"}`, `{"ok":true,"version":0,"status":"solved",...}`)
	busy.says(`{"op": "do", "action": "move(c, a, table)"}`, `{"ok":true,"version":1}`)
	idle.says("", `{"event":"change","watch":1,"version":1,"added":[{"X":"table"}],"removed":[{"X":"a"}]}`)
	busy.says(`{"op": "do", "action": "move(a, table, b)"}`, `{"ok":true,"version":2}`)
	idle.says("", `{"event":"plan_broken","version":2,"step":1,"action":"move(b, table, c)","because":["clear(b)"]}`)
	busy.says(`{"op": "update", "delete": "on(b, table)", "add": "on(b, c)"}`, `{"ok":true,"version":3}`)
	idle.says("", `{"event":"plan_done","version":3}`)

	stop()
	idle.until(true)
	idle.says(`{"op": "query", "goal": "on(b, X)"}`, `{"ok":true,"stale":true,"version":3,"answers":[{"X":"c"}],"complete":true}`)
	idle.says(`{"op": "update", "timeout": "500ms"}`, `{"ok":false,"stale":true,"error":"the journal is out of reach: ... (waited 500ms)","status":"unavailable"}`)
	serveNATS(t, port, args...)
	busy.says(`{"op": "update"}`, `{"ok":true,"version":4}`)
	idle.says(`{"op": "refresh"}`, `{"ok":true,"version":4}`)

	conn := orPanic(nats.Connect("127.0.0.1:" + port))
	defer conn.Close()
	orPanic(0, orPanic(conn.JetStream()).DeleteStream("cairn_log_room"))
	idle.says("", `{"event":"watch_ended","watch":1,"version":4,"error":"the journal is damaged: a stream of the world has been deleted"}`)
	idle.says(`{"op": "update"}`, `{"ok":false,"stale":true,"error":"the journal is damaged: a stream of the world has been deleted"}`)
}

func TestAnInterruptEndsTheWaitForTheServer(t *testing.T) {
	t.Parallel()
	needShell(t)
	port := freePort()
	stop := serveNATS(t, port, "-js", "-sd", t.TempDir())
	c := startSharing(t, port)
	c.until(false)
	stop()
	c.until(true)
	c.says(`{"op": "stats"}`+"\n"+`{"op": "update"}`, `{"ok":true,"stale":true,...}`)
	orPanic(0, c.Process.Signal(os.Interrupt))
	if line, _ := c.replies.ReadString('\n'); strings.Contains(line, `"ok":true`) || strings.Contains(line, "context") {
		t.Errorf("the reply is %s", line)
	}
	_ = c.Wait()
	if c.ProcessState.ExitCode() != int(unknown) {
		t.Errorf("it ends with %v", c.ProcessState)
	}
}

// Two bursts meet, and the history is too short to hold what the other has done.
func TestEachVersionHasItsEventsOnceAndInOrder(t *testing.T) {
	t.Parallel()
	const each = 1500
	port := freePort()
	serveNATS(t, port, "-js", "-sd", t.TempDir())
	clients := []*client{startSharing(t, port, "--history", "0"), startSharing(t, port)}
	for _, c := range clients {
		c.says(`{"op": "watch", "goal": "said(I, N)"}`, `{"ok":true,"version":0,"watch":1,"answers":[]}`)
	}
	var all sync.WaitGroup
	for i, c := range clients {
		all.Go(func() {
			out := bufio.NewWriterSize(c.requests, 1000)
			for n := range each {
				fmt.Fprintf(out, `{"op": "update", "add": "said(%d, %d)"}`+"\n", i, n)
			}
			_ = out.Flush() // the reader misses the replies if it fails
		})
		all.Go(func() {
			for version, replies := 0, 0; version < 2*each || replies < each; {
				switch line, _ := c.replies.ReadString('\n'); {
				case strings.HasPrefix(line, fmt.Sprintf(`{"event":"change","watch":1,"version":%d,`, version+1)) && strings.Count(line, `"I"`) == 1:
					version++
				case line == fmt.Sprintf(`{"ok":true,"version":%d}`+"\n", version):
					replies++
				default:
					t.Errorf("after version %d, tracker %d says %s", version, i, line)
					_ = c.Process.Kill()
					return
				}
			}
		})
	}
	all.Wait()
}
