package term_test

import (
	"testing"

	"github.com/cairn/cairn/prover/term"
)

// A namesake is a handle whose hash is that of every other.
type namesake struct {
	term.Opaque
	number int
}

func (namesake) Kind() string        { return "namesake" }
func (namesake) Fingerprint() uint64 { return 0 }

func TestIndexTellsApartTermsWithOneHash(t *testing.T) {
	var index term.Index
	for i := range 3 {
		if !index.Add(namesake{number: i}) || index.Add(namesake{number: i}) {
			t.Errorf("term %d is not new exactly once", i)
		}
	}
	if number, ok := index.Find(namesake{number: 2}); !ok || number != 2 || index.Intern(namesake{number: 1}) != 1 || index.Len() != 3 {
		t.Errorf("the last term has the number %d among %d", number, index.Len())
	}
	if _, ok := index.Find(namesake{number: 3}); ok {
		t.Error("a term that was never added is found")
	}
}
