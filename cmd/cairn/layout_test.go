package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds/words"
)

const module = "github.com/cairn/cairn/"

// layers are the only folders with Go in them. Each may import those before it.
var layers = []string{"context", "prover", "meta", "planner", "worlds", "cmd/cairn"}

func layerOf(file string) int {
	return slices.IndexFunc(layers, func(layer string) bool { return strings.HasPrefix(file+"/", layer+"/") })
}

// imports returns what each Go file of the module imports.
func imports(t *testing.T) map[string][]string {
	root, all := os.DirFS("../.."), map[string][]string{}
	err := fs.WalkDir(root, ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != "." && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case path.Ext(file) != ".go":
			return nil
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), "../../"+file, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		all[file] = nil
		for _, spec := range parsed.Imports {
			all[file] = append(all[file], strings.Trim(spec.Path.Value, `"`))
		}
		return nil
	})
	if err != nil || len(all) == 0 {
		t.Fatalf("found %d Go files: %v", len(all), err)
	}
	return all
}

func TestImportsPointOneWay(t *testing.T) {
	for file, paths := range imports(t) {
		if layerOf(file) < 0 {
			t.Errorf("%s is outside %s", file, words.Series(layers, "and"))
		}
		for _, imported := range paths {
			// A test may take its problems from a later layer.
			if ours, ok := strings.CutPrefix(imported, module); ok && layerOf(ours) > layerOf(file) && !strings.HasSuffix(file, "_test.go") {
				t.Errorf("%s imports %s, which is built on it", file, ours)
			}
		}
	}
}

// The command is an embedding program like any other, and none should need two packages called context.
func TestTheCommandDoesWithoutOurContext(t *testing.T) {
	for file, paths := range imports(t) {
		if strings.HasPrefix(file, "cmd/") && slices.Contains(paths, module+"context") {
			t.Errorf("%s imports our context", file)
		}
	}
}

// The shared tree and the first-order prover are separate engines, which meet in one file.
func TestOneFileOfMetaUsesTheFirstOrderProver(t *testing.T) {
	for file, paths := range imports(t) {
		beneath := strings.HasPrefix(file, "meta/") && file != "meta/firstorder.go" || path.Dir(file) == "prover"
		if beneath && !strings.HasSuffix(file, "_test.go") && slices.Contains(paths, module+"prover/fol") {
			t.Errorf("%s imports prover/fol", file)
		}
	}
}

func TestOnePackageReadsYAML(t *testing.T) {
	readers := map[string]bool{}
	for file, paths := range imports(t) {
		if slices.Contains(paths, "gopkg.in/yaml.v3") {
			readers[path.Dir(file)] = true
		}
	}
	if len(readers) != 1 {
		t.Errorf("yaml.v3 is archived, so it must be easy to replace, but it is imported by %v", readers)
	}
}

// helpers are the command's own packages. Each may import those before it.
var helpers = []string{"memory", "screen", "figure", "bench"}

// Only figure draws what the prover did. The others would serve any command.
func TestTheCommandsHelpersStandAlone(t *testing.T) {
	rank := func(path string) int {
		return slices.IndexFunc(helpers, func(name string) bool { return strings.HasPrefix(path+"/", "cmd/cairn/internal/"+name+"/") })
	}
	for file, paths := range imports(t) {
		for _, imported := range paths {
			ours, ok := strings.CutPrefix(imported, module)
			if ok && rank(file) >= 0 && (rank(ours) > rank(file) || rank(ours) < 0 && ours != "worlds/words" && helpers[rank(file)] != "figure") {
				t.Errorf("%s imports %s", file, ours)
			}
		}
	}
}

// What only the command needs must not come with a library into someone else's program.
func TestLibrariesDoWithoutTheCommandsTools(t *testing.T) {
	for file, paths := range imports(t) {
		for _, tool := range []string{"C", "flag", "log", "os/exec", "os/signal", "github.com/urfave/cli/v2", "golang.org/x/term"} {
			if !strings.HasPrefix(file, "cmd/") && !strings.HasSuffix(file, "_test.go") && !strings.Contains(file, "test/") && slices.Contains(paths, tool) {
				t.Errorf("%s imports %s", file, tool)
			}
		}
	}
}
