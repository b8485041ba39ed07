package pddl

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// The digest is that of the predicates that were built in at release 1, whose journals must still open.
func TestTheCapitalisedNamesAreThoseOfReleaseOne(t *testing.T) {
	const want = "a4212cb63bc56b1742ff0f6696fad5b2e87c8ac529c8ca47c50e51e7e3981f8b"
	names := slices.Sorted(maps.Keys(capitalised()))
	if got := fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(names, " ")))); got != want {
		t.Errorf("the %d names have the digest %s, want %s", len(names), got, want)
	}
	for word, want := range map[string]string{"not": "Not", "tnot": "Tnot", "listing": "Listing", "clear": "clear"} {
		reading := newTask(t.Context())
		if got := reading.uniqueName(word, 1); got.String() != want {
			t.Errorf("%s/1 is called %s, want %s", word, got, want)
		}
	}
}
