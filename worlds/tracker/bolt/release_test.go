package bolt

import (
	"os"
	"testing"

	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// The file was written by release 1. It is never to be made again: every release must open it.
func TestAJournalOfABundledWorldStillOpens(t *testing.T) {
	journaltest.ResumeRelease1(t, closeAtEnd(t, must(Open(file(t, must(os.ReadFile("testdata/sussman.journal")))))))
}
