package protocol

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t testing.TB, options Options) *Session {
	scenario := must(worlds.Load(t.Context(), "sussman"))
	return NewSession(must(tracker.New(t.Context(), scenario)), scenario, options)
}

func adding(text string, args ...Arg) *Request {
	return &Request{Op: Update, Edits: Edits{Add: []Term{{text, args}}}}
}

func asking(op Op, goal string) *Request { return &Request{Op: op, Goal: Term{Text: goal}} }

// replies checks that the JSON of a request's reply has some text in it.
func replies(ctx context.Context, t *testing.T, s *Session, q *Request, want string) {
	t.Helper()
	if _, reply := s.Answer(ctx, q); !strings.Contains(string(must(json.Marshal(reply))), want) {
		t.Errorf("%+v gets %s, want %s", q, must(json.Marshal(reply)), want)
	}
}

// The answers are found at once, since they share their parts. Their text would take hours.
func TestWritingAnswersHeedsTheTimeout(t *testing.T) {
	s := start(t, Options{Timeout: 200 * time.Millisecond})
	goal := "between(1, 1000, _N), _T0 = a"
	for i := range 40 {
		goal += fmt.Sprintf(", _T%d = f(_T%d, _T%[2]d)", i+1, i)
	}
	for _, op := range []Op{Query, Watch, Why} {
		replies(t.Context(), t, s, asking(op, goal+", X = _N-_T40"), `"status":"limit"`)
	}
	replies(t.Context(), t, s, &Request{Op: Unwatch, Watch: 1}, "there is no watch 1")
}

func TestATypedRequestIsCheckedAsALineIs(t *testing.T) {
	s := start(t, Options{})
	for want, q := range map[string]*Request{
		`there is no op \"\"`:          {},
		`did you mean query?`:          {Op: "qeury"},
		`do has no key \"add\"`:        {Op: Do, Action: Term{Text: "move(c, a, b)"}, Edits: adding("red(a)").Edits},
		`watch has no key \"at\"`:      {Op: Watch, Goal: Term{Text: "true"}, At: new(int64)},
		`plan has no key \"suppose\"`:  {Op: Plan, Suppose: adding("red(a)").Edits},
		`goal:1:1: expected a term`:    {Op: Query},
		`there is no watch 0`:          {Op: Unwatch},
		`NaN is out of range`:          adding("size(?)", Float(math.NaN())),
		`a placeholder takes a string`: adding("size(?)", Arg{}),
	} {
		replies(t.Context(), t, s, q, want)
	}
	if version := s.tracker.Now().Version(); version != 0 {
		t.Errorf("refused requests have led to version %d", version)
	}
}

func TestArgumentsKeepTheirKindThroughJSON(t *testing.T) {
	typed, read := adding("data(?)", List(Atom("Mum's"), Atom("7"), Int(math.MinInt64), Float(2), List())), new(Request)
	must(0, json.Unmarshal(must(json.Marshal(typed)), read))
	for _, q := range []*Request{typed, read} {
		s := start(t, Options{})
		replies(t.Context(), t, s, q, `"version":1`)
		replies(t.Context(), t, s, asking(Query, "data([A, B, C, D, E])"), `"B":"'7'","C":"-9223372036854775808","D":"2.0","E":"[]"`)
	}
}

func TestABurstIsAnsweredInOrder(t *testing.T) {
	requests, want := []*Request{asking(Watch, "tick(N)")}, []string{"reply 0"}
	for n := range int64(50) {
		requests, want = append(requests, adding("tick(?)", Int(n))), append(want, fmt.Sprint("event ", n+1), fmt.Sprint("reply ", n+1))
	}
	var got []string
	start(t, Options{}).AnswerAll(t.Context(), append(requests, &Request{Op: Stats}), func(m Message) {
		switch m := m.(type) {
		case *Event:
			got = append(got, fmt.Sprint("event ", m.Version))
		case *Reply:
			got = append(got, fmt.Sprint("reply ", m.Version))
		}
	})
	if !slices.Equal(got, append(want, "reply 50")) {
		t.Errorf("got %q", got)
	}
}

func TestSessionsShareATracker(t *testing.T) {
	idle := start(t, Options{})
	busy := NewSession(idle.tracker, idle.scenario, Options{})
	idle.Answer(t.Context(), asking(Watch, "red(X)"))
	busy.Answer(t.Context(), adding("red(a)"))
	busy.Answer(t.Context(), adding("red(b)"))
	events, reply := idle.Answer(t.Context(), adding("red(c)"))
	if len(events) != 3 || fmt.Sprint(events[0].Added, events[1].Added, reply.Version) != "[[{X a}]] [[{X b}]] 3" {
		t.Errorf("got %s", must(json.Marshal(events)))
	}
	idle.Close()
	if events, _ := idle.Answer(t.Context(), adding("red(d)")); events != nil {
		t.Errorf("after Close come %s", must(json.Marshal(events)))
	}
}

func TestEachLimitIsNamed(t *testing.T) {
	endless, room := asking(Query, "between(1, inf, N), N < 0"), true
	full, fill := context.WithCancel(t.Context())
	defer fill()
	s := start(t, Options{Memory: &MemoryLimit{
		MakeRoom: func(func()) bool { return room }, Full: func() context.Context { return full }, Err: fmt.Errorf("no room: %w", meta.ErrLimit),
	}})
	replies(t.Context(), t, s, &Request{Op: Query, Goal: endless.Goal, Timeout: time.Millisecond}, `"the time limit of 1ms was reached","status":"limit"`)
	ended, end := context.WithCancelCause(t.Context())
	end(errors.New("shut down"))
	replies(ended, t, s, endless, `"shut down","status":"limit"`)
	replies(ended, t, s, adding("red(a)"), `"shut down","status":"limit"`)

	room = false
	replies(t.Context(), t, s, adding("red(a)"), `"error":"no room`)
	replies(t.Context(), t, s, &Request{Op: Update, Edits: Edits{Delete: []Term{{Text: "red(a)"}}}}, `"version":1`)
	fill()
	replies(t.Context(), t, s, endless, `"error":"no room`)
}

func TestAMisspeltPredicateHasOneWarning(t *testing.T) {
	var warnings []*syntax.Error
	s := start(t, Options{Warn: func(more []*syntax.Error) { warnings = append(warnings, more...) }})
	for _, goal := range []string{"cleer(a)", "cleer(b)", "clear(a)"} {
		replies(t.Context(), t, s, asking(Query, goal), `"answers":[]`)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0].Hint, "clear/1") {
		t.Errorf("got %v", warnings)
	}
}
