package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

// A client holds a cairn track as a robot's program would.
type client struct {
	*testing.T
	*exec.Cmd
	requests io.WriteCloser
	replies  *bufio.Reader
}

type trackReply struct {
	OK      bool
	Version int
	Answers []map[string]string
}

func startTrack(t *testing.T, args ...string) *client {
	c := &client{T: t, Cmd: exec.CommandContext(t.Context(), "cairn", append([]string{"track"}, args...)...)}
	c.requests, _ = c.StdinPipe() // Start reports a failure
	replies, _ := c.StdoutPipe()
	if err := c.Start(); err != nil {
		t.Fatal(err)
	}
	c.replies = bufio.NewReader(replies)
	return c
}

// next reads a reply, and reports false once there is no whole line left.
func (c *client) next() (reply trackReply, ok bool) {
	line, err := c.replies.ReadBytes('\n')
	if err == nil && (json.Unmarshal(line, &reply) != nil || !reply.OK) {
		c.Fatalf("the reply is %s", line)
	}
	return reply, err == nil
}

func TestAKilledTrackerLosesNothingAcknowledged(t *testing.T) {
	t.Parallel()
	kills := 100
	if testing.Short() {
		kills = 10
	}
	journal, rng, acknowledged := filepath.Join(t.TempDir(), "journal"), rand.New(rand.NewPCG(1988, 9)), 0
	for range kills {
		c := startTrack(t, "sussman", "--journal", journal)
		fmt.Fprintln(c.requests, `{"op": "query", "goal": "tick(N)"}`)
		reply, ok := c.next()
		if want := fmt.Sprintf("[map[N:%d]]", reply.Version); !ok || reply.Version < acknowledged || reply.Version > 0 && fmt.Sprint(reply.Answers) != want {
			t.Fatalf("version %d was acknowledged, but the journal gives %+v", acknowledged, reply)
		}
		go func(n int) {
			for err := error(nil); err == nil; n++ {
				_, err = fmt.Fprintf(c.requests, `{"op": "update", "delete": "tick(%d)", "add": "tick(%d)"}`+"\n", n, n+1)
			}
		}(reply.Version)
		acknowledged = reply.Version
		if rng.IntN(2) == 0 { // so that even a slow machine gets somewhere
			reply, _ = c.next()
		}
		time.AfterFunc(time.Duration(rng.Int64N(int64(15*time.Millisecond))), func() { _ = c.Process.Kill() })
		for ; ok; reply, ok = c.next() {
			acknowledged = reply.Version
		}
		_ = c.Wait() // it was killed
	}
	if acknowledged == 0 {
		t.Error("nothing was acknowledged")
	}
}

// Each request is answered before the next is sent, so no line end may wait for what follows it.
func TestTrackAnswersAtAnyLineEnd(t *testing.T) {
	c := startTrack(t, "sussman")
	for i, line := range []string{
		"\ufeff{\"op\": \"update\"}\r", "{\"op\": \"update\"}\r", "\n{\"op\": \"update\"}\r\n", "\r\r{\"op\": \"update\"}\n", "{\"op\":\r\"update\"\r}\r\n",
	} {
		fmt.Fprint(c.requests, line)
		if reply, _ := c.next(); reply.Version != i+1 {
			t.Errorf("%q gives version %d", line, reply.Version)
		}
	}
	_ = c.requests.Close() // Wait reports a failure
	if _, more := c.next(); more || c.Wait() != nil {
		t.Error("there are more replies than requests, or the command has failed")
	}
}

func TestAnEmptiedJournalRefusesChangesAndHoldsUpNothing(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows lets nobody shorten a file that is mapped")
	}
	journal := filepath.Join(t.TempDir(), "journal")
	c := startTrack(t, "sussman", "--journal", journal)
	fmt.Fprintln(c.requests, `{"op": "do", "action": "move(c, a, b)"}`)
	c.next()
	if err := os.Truncate(journal, 0); err != nil {
		t.Fatal(err)
	}
	fmt.Fprintln(c.requests, `{"op": "update"}`+"\n"+`{"op": "query", "goal": "on(c, X)"}`)
	if line, _ := c.replies.ReadString('\n'); !matches(`{"ok":false,"error":"...emptied..."}`, line) {
		t.Errorf("the reply is %s", line)
	}
	if reply, _ := c.next(); fmt.Sprint(reply) != "{true 1 [map[X:b]]}" {
		t.Errorf("the reply is %v", reply)
	}
	_ = c.Process.Signal(syscall.SIGTERM) // the exit code shows a failure
	_ = c.Wait()
	if c.ProcessState.ExitCode() != int(unknown) {
		t.Errorf("it ends with %v", c.ProcessState)
	}
}
