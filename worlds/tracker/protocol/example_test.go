package protocol_test

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/protocol"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func Example() {
	ctx := context.Background()
	scenario := must(worlds.Load(ctx, "sussman"))
	session := protocol.NewSession(must(tracker.New(ctx, scenario)), scenario, protocol.Options{})
	defer session.Close()

	_, reply := session.Answer(ctx, &protocol.Request{Op: protocol.Watch, Goal: protocol.Term{Text: "clear(X)"}})
	fmt.Println(reply.Answers)

	move := protocol.Term{Text: "move(?, a, table)", Args: []protocol.Arg{protocol.Atom("c")}}
	events, reply := session.Answer(ctx, &protocol.Request{Op: protocol.Do, Action: move})
	fmt.Println(reply.Version, events[0].Kind, events[0].Added)

	_, reply = session.Answer(ctx, &protocol.Request{Op: protocol.Do, Action: move})
	fmt.Println(reply.Failure.Because)

	_, reply = session.Answer(ctx, &protocol.Request{Op: protocol.Plan})
	fmt.Println(reply.Plan.Steps)
	// Output:
	// [[{X b}] [{X c}]]
	// 1 change [[{X a}]]
	// [on(c, a)]
	// [move(b, table, c) move(a, table, b)]
}

func ExampleSession_Serve() {
	ctx := context.Background()
	scenario := must(worlds.Load(ctx, "sussman"))
	session := protocol.NewSession(must(tracker.New(ctx, scenario)), scenario, protocol.Options{})
	requests := `{"op": "watch", "goal": "on(c, X)"}
		{"op": "do", "action": "move(c, a, b)", "id": 7}
		{"op": "qeury"}`
	if err := session.Serve(ctx, strings.NewReader(requests), os.Stdout); err != nil {
		panic(err)
	}
	// Output:
	// {"ok":true,"version":0,"watch":1,"answers":[{"X":"a"}]}
	// {"event":"change","watch":1,"version":1,"added":[{"X":"b"}],"removed":[{"X":"a"}]}
	// {"ok":true,"id":7,"version":1}
	// {"ok":false,"error":"there is no op \"qeury\"","hint":"did you mean query?"}
}

func ExampleParseMessage() {
	for line := range strings.Lines(`{"event":"plan_broken","version":2,"step":1,"action":"move(b, table, c)","because":["clear(b)"]}
		{"ok":true,"version":2,"retracted":["on(a, table)"]}`) {
		switch m := must(protocol.ParseMessage([]byte(line))).(type) {
		case *protocol.Event:
			fmt.Println(m.Kind, m.Because)
		case *protocol.Reply:
			fmt.Println(m.Version, m.Retracted)
		}
	}
	// Output:
	// plan_broken [clear(b)]
	// 2 [on(a, table)]
}
