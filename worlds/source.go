package worlds

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/internal/document"
)

// This file finds the text of a scenario, and of the worlds beneath it.

// open returns the text that [Load] was asked for.
func open(name string) (string, error) {
	file := name
	if info, err := os.Stat(name); err != nil || info.IsDir() {
		if example, ok := Find(name); ok && example.isScenario() {
			return example.Text, nil
		} else if ok {
			file = example.File
		}
	}
	switch filepath.Ext(file) {
	case ".pl":
		return "", errorAt(syntax.Pos{}, `ask it a question with "cairn query"`, "%s is a Prolog program, not a scenario", name)
	case ".pddl":
		return "", errorAt(syntax.Pos{}, "read a domain and a problem with package pddl", "%s is PDDL, not a scenario", name)
	}
	text, err := syntax.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return "", missing(name, name, syntax.Pos{})
	}
	return text, err
}

// world reads the file that a world key names. A bundled name comes before a
// path, so that a scenario means the same in every folder.
func (r *reader) world(n *document.Node) error {
	defer func() { r.Name = "" }() // a scenario does not take its world's name
	if n.Kind != document.Scalar {
		return n.Errorf("give one name or path, as in world: blocks", "the world must be text, not %v", n.Kind)
	}
	name := strings.TrimSpace(n.Text)
	if example, ok := Find(name); ok && example.isScenario() {
		return r.file(name, example.Text)
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(n.Pos.File), path)
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		if err := n.Lookalike(); err != nil {
			return err
		}
		return missing(path, name, n.Pos)
	}
	return r.includes.Read(n.Pos, path, func(text string) error { return r.file(path, text) })
}

// missing returns the error for a path at which there is no file. The user wrote it as name, at pos.
func missing(path, name string, pos syntax.Pos) error {
	var names []string
	for _, example := range Examples() {
		if example.isScenario() {
			names = append(names, example.Name)
		}
	}
	hint := didYouMean(stem(name), names, `"cairn examples" lists what is bundled`)
	if _, err := os.Stat(path + ".yaml"); err == nil {
		hint = "did you mean " + name + ".yaml?"
	}
	fault := errorAt(pos, hint, "there is no file or bundled scenario called %s", path)
	fault.Err = fs.ErrNotExist
	return fault
}
