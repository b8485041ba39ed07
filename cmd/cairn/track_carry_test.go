package main

import (
	"os"
	"testing"
)

// The journal was written by the first release, which read the wrapped comment in the scenario as the fact open(cold).
// Neither file is ever to be made again. The cart went to the cold house, a fern was watered, and the cart went on.
// Each run starts with a warning of that comment.
func TestAJournalOfAMisreadFileIsCarriedOver(t *testing.T) {
	needShell(t)
	s := reader{T: t, folder: t.TempDir()}
	for _, name := range []string{"greenhouse.yaml", "greenhouse.journal"} {
		content, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		s.save(name, string(content))
	}
	s.play(`
$ cairn track greenhouse.yaml --journal greenhouse.journal
...
greenhouse.journal: the journal is of another world: ...
  hint: ... add --carry-over cbf68e9f0e50 once
$ cairn track sussman --carry-over cbf68e9f0e50
cairn: --carry-over is for a journal
...
$ cat greenhouse.yaml | sed 's/open(warm)/open(shed)/' > shut.yaml
$ cairn track shut.yaml --journal greenhouse.journal --carry-over cbf68e9f0e50
...
greenhouse.journal: ... cannot be carried over: at version 3, the change would break the constraint "keep out": at(cart, warm)...
  hint: ...
$ echo '{"op": "query", "goal": "open(X)"}' | cairn track greenhouse.yaml --journal greenhouse.journal --carry-over cbf68e9f0e50
...
{"ok":true,"version":3,"answers":[{"X":"door"},{"X":"warm"}],"complete":true}
$ echo '{"op": "do", "action": "go(warm, door)"}' | cairn track greenhouse.yaml --journal greenhouse.journal
...
{"ok":true,"version":4}
$ printf '{"op": "query", "goal": "at(cart, X)", "at": %s}\r' -0 1.0 0.3e1 4 | cairn track greenhouse.yaml --journal greenhouse.journal
...
{"ok":true,"version":0,"answers":[{"X":"door"}],"complete":true}
{"ok":true,"version":1,"answers":[{"X":"cold"}],"complete":true}
{"ok":true,"version":3,"answers":[{"X":"warm"}],"complete":true}
{"ok":true,"version":4,"answers":[{"X":"door"}],"complete":true}
`)
}
