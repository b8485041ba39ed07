package protocol

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/cairn/cairn/planner"
)

// conversation has every op, and gets every kind of reply.
const conversation = `{"op": "watch", "goal": "on(Top, Below)", "id": {"n":[1]}}
	{"op": "watch", "goal": "clear(a)"}
	{"op": "plan", "search": "astar", "optimal": true, "timeout": "1m"}
	{"op": "observe", "add": ["on(b, c)"]}
	{"op": "do", "action": "move(b, c, table)"}
	{"op": "plan", "goal": "on(c, b)"}
	{"op": "do", "action": "move(c, a, b)"}
	{"op": "do", "action": "move(c, a, b)"}
	{"op": "do", "action": "fly"}
	{"op": "update", "add": "on(a, c)"}
	{"op": "update", "add": ["odd :- \\+ odd", {"term": "label(?)", "args": ["\"é\" <\u2028>"]}], "delete": "red(a)"}
	{"op": "query", "goal": "odd"}
	{"op": "query", "goal": ["label(L)", "clear(X)"], "limit": 1}
	{"op": "why", "goal": "clear(a)", "at": 0}
	{"op": "why", "goal": "above(c, a)", "suppose": {"add": "red(a)"}, "after": "move(c, b, a)"}
	{"op": "plan", "goal": "on(a, a)"}
	{"op": "unwatch", "watch": 1}
	{"op": "refresh"}
	{"op": "stats"}`

func TestEveryMessageComesBackFromItsJSON(t *testing.T) {
	var requests []*Request
	for line := range strings.Lines(conversation) {
		q := new(Request)
		must(0, json.Unmarshal([]byte(line), q))
		requests = append(requests, q)
	}
	kinds := map[EventKind]bool{}
	start(t, Options{}).AnswerAll(t.Context(), requests, func(m Message) {
		line := m.appendJSON(nil)
		if read := must(ParseMessage(line)); !reflect.DeepEqual(read, m) {
			t.Errorf("%s is read as %+v, want %+v", line, read, m)
		}
		if library := appendValue(nil, m); !bytes.Equal(library, line) {
			t.Errorf("encoding/json writes %s for %s", library, line)
		}
		if event, ok := m.(*Event); ok {
			kinds[event.Kind] = true
		}
	})
	if !kinds[Change] || !kinds[PlanBroken] || !kinds[PlanDone] {
		t.Errorf("the only events are %v", kinds)
	}
}

func TestEveryFieldOfARequestComesBackFromItsJSON(t *testing.T) {
	terms := []Term{{"p(?, ?)", []Arg{Atom("<a>"), List(Int(1), Float(0.5))}}, {Text: "q"}}
	for _, q := range []Request{
		{Op: Observe, ID: json.RawMessage(`"x"`), Edits: Edits{Add: terms, Delete: terms}, Timeout: 1500 * time.Microsecond},
		{Op: Do, Action: terms[0], Timeout: 123456789123},
		{Op: Query, Goal: terms[1], At: new(int64), Suppose: Edits{Add: terms}, After: terms, Limit: 3},
		{Op: Unwatch, Watch: 2},
		{Op: Plan, Optimal: true, Search: planner.Greedy},
	} {
		var read Request
		text := must(json.Marshal(q))
		if err := json.Unmarshal(text, &read); err != nil || !reflect.DeepEqual(read, q) {
			t.Errorf("%s is read as %+v, with %v", text, read, err)
		}
	}
}

func TestWhatIsNoMessageIsAnError(t *testing.T) {
	for _, line := range []string{"", "null", "[]", "{}", `{"ok":1}`, `{"ok":true`, `{"event":7}`, `{"ok":true,"answers":[{"X":1}]}`, `{"ok":true,"answers":[[]]}`} {
		if m, err := ParseMessage([]byte(line)); err == nil {
			t.Errorf("%s is read as %+v", line, m)
		}
	}
}

func TestHalfASurrogatePairTakesNoOtherCharacterWithIt(t *testing.T) {
	var q Request
	if err := q.UnmarshalJSON([]byte(`{"op": "why", "goal": "\ud83d\u00e9"}`)); err != nil || q.Goal.Text != "\ufffdé" {
		t.Errorf("got %q and %v", q.Goal.Text, err)
	}
}

func TestAWholeNumberHasManySpellings(t *testing.T) {
	for text, want := range map[string]string{
		"0.0": "0", "-0": "0", "-0.0e-7": "0", "0e99999999999": "0", "1e2": "100", "1E+2": "100", "2500e-2": "25", "0.07e2": "7", "-30.00": "-30",
		"9007199254740993.0": "9007199254740993", "9.223372036854775807e18": "9223372036854775807",
		"0.5": "", "1e-1": "", "1.0000000000000000001": "", "9.3e18": "", "1e999999999": "", "1e-999999999": "", `"1"`: "", `"0"`: "", "true": "", "[0]": "",
	} {
		var n int64
		if ok := readWhole(text, &n); ok != (want != "") || ok && fmt.Sprint(n) != want {
			t.Errorf("%s gives %d and %v", text, n, ok)
		}
	}
}

func TestNeitherNATSNorTheCommandLineIsLinked(t *testing.T) {
	linked := string(must(exec.CommandContext(t.Context(), "go", "list", "-deps").Output()))
	if !strings.Contains(linked, "worlds/tracker\n") || strings.Contains(linked, "nats-io") || strings.Contains(linked, "urfave") {
		t.Errorf("the package links\n%s", linked)
	}
}

func FuzzRequest(f *testing.F) {
	for line := range strings.Lines(conversation) {
		f.Add([]byte(line))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		var q Request
		if q.UnmarshalJSON(line) == nil && q.check() != nil {
			t.Errorf("%s is read, and then refused: %v", line, q.check())
		}
	})
}

// BenchmarkEvent writes the answers that a move typically changes, by hand and by encoding/json.
func BenchmarkEvent(b *testing.B) {
	event := &Event{Kind: Change, Watch: 1, Version: 1988}
	for i := range 7 {
		answer := Answer{{"X", "b123"}, {"Y", fmt.Sprint("b", 400+i)}}
		event.Added, event.Removed = append(event.Added, answer), append(event.Removed, answer)
	}
	for name, write := range map[string]func([]byte) []byte{"hand": event.appendJSON, "library": func(line []byte) []byte { return appendValue(line, event) }} {
		b.Run(name, func(b *testing.B) {
			for line := []byte(nil); b.Loop(); {
				line = write(line[:0])
			}
		})
	}
}
