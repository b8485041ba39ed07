//go:build unix

package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"bench": main}) }

// The scripts race stand-ins for the planners, which can be made to lie. They run the real Cairn as $CAIRN.
func TestScripts(t *testing.T) {
	cairn, err := findCairn(t.Context(), "", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		env.Setenv("CAIRN", cairn)
		return nil
	}})
}
