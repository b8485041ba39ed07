package pddl

import (
	_ "embed"
	"strings"
	"sync"
)

//go:embed capitalised.txt
var capitalisedText string

// capitalised has the predicates, as in "member/2", that get a capital so as not to be taken for built-ins.
// A world's hash depends on its names, so the list stays as it is when built-ins come and go.
var capitalised = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	for name := range strings.FieldsSeq(capitalisedText) {
		names[name] = true
	}
	return names
})
