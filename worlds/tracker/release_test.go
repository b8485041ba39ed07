package tracker_test

import (
	"fmt"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// A journal starts with the hash of its world. An edit to a bundled world's rules,
// or to how worlds are read or hashed, would lock out all who have a journal of it.
func TestBundledWorldsKeepTheirHashes(t *testing.T) {
	pinned := map[string]bool{}
	for line := range strings.Lines(string(must(os.ReadFile("testdata/hashes.txt")))) {
		hash, names := strings.Fields(line)[0], strings.Fields(line)[1:]
		if hash == "#" {
			continue
		}
		for _, name := range names {
			pinned[name] = true
		}
		t.Run(names[0], func(t *testing.T) {
			world, err := worlds.Load(t.Context(), names[0])
			if len(names) == 2 {
				world, err = pddl.Load(t.Context(), names[0], names[1])
			}
			header := tracker.Record{Data: fmt.Appendf(nil, `{"format":1,"world":%q}`, hash)}
			journal := &journaltest.Memory{Records: []tracker.Record{header}}
			is(t, errorOf(tracker.New(t.Context(), must(world, err), tracker.WithJournal(journal))), nil)
			equal(t, len(journal.Records), 1)
		})
	}
	for _, example := range worlds.Examples() {
		if path.Ext(example.File) != ".pl" && !pinned[example.Name] {
			t.Errorf("the hash of %s is not in testdata/hashes.txt", example.Name)
		}
	}
}
