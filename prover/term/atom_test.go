package term

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"
)

func TestAtomsStayInternedWhileOthersAreCollected(t *testing.T) {
	name := func(i int) string { return fmt.Sprint(strings.Repeat("long", i%7/6*shortName), "kept", i) }
	kept := make([]Atom, 500)
	var group sync.WaitGroup
	for worker := range 2 {
		group.Go(func() {
			for i := worker; i < len(kept); i += 2 {
				kept[i] = NewAtom(name(i))
				for j := range 1000 {
					NewAtom(fmt.Sprint("dropped", i, "-", j))
				}
				if i%50 == 0 {
					runtime.GC()
				}
			}
		})
	}
	group.Wait()
	for i, atom := range kept {
		if NewAtom(name(i)) != atom || atom.String() != name(i) {
			t.Fatalf("%s is no longer the atom that it was", name(i))
		}
	}
	places := 0
	for i := range symbolTables {
		symbolTables[i].mu.Lock()
		places += symbolTables[i].places.Len()
		symbolTables[i].mu.Unlock()
	}
	if places > 400_000 {
		t.Errorf("%d of 500,000 names that nothing refers to still have a place", places)
	}
}
