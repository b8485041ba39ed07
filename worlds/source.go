package worlds

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/internal/document"
)

// maxWorlds bounds a chain of worlds that each add to the next.
const maxWorlds = 32

// A source is the text of a scenario.
type source struct {
	name, text string
	file       fs.FileInfo // nil unless we opened it
}

func decode(name string, r io.Reader) (source, error) {
	text, err := syntax.Decode(name, r)
	return source{name: name, text: text}, err
}

// openScenario finds what [Load] was asked for.
func openScenario(name string) (source, error) {
	info, err := os.Stat(name)
	if src, ok := bundled(name); ok && (err != nil || info.IsDir()) {
		return src, nil
	}
	file := name
	if example, ok := Find(name); ok && err != nil {
		file = example.File
	}
	switch filepath.Ext(file) {
	case ".pl":
		return source{}, errorAt(syntax.Pos{}, `ask it a question with "cairn query"`, "%s is a Prolog program, not a scenario", name)
	case ".pddl":
		return source{}, errorAt(syntax.Pos{}, "read a domain and a problem with package pddl", "%s is PDDL, not a scenario", name)
	}
	return open(name, name, syntax.Pos{})
}

// world reads the file that a world key names. A bundled name comes before a
// path, so that a scenario means the same in every folder.
func (r *reader) world(n *document.Node) error {
	if n.Kind != document.Scalar {
		return n.Errorf("give one name or path, as in world: blocks", "the world must be text, not %v", n.Kind)
	}
	if len(r.files) > maxWorlds {
		return n.Errorf("merge some of them", "more than %d worlds add to one another", maxWorlds)
	}
	name := strings.TrimSpace(n.Text)
	if src, ok := bundled(name); ok {
		return r.file(src)
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(r.files[len(r.files)-1].name), path)
	}
	src, err := open(path, name, n.Pos)
	if err != nil {
		return err
	}
	for i, earlier := range r.files {
		if os.SameFile(earlier.file, src.file) {
			var ring []string
			for _, file := range r.files[i:] {
				ring = append(ring, file.name)
			}
			return n.Errorf("remove this key, or name another world",
				"a world cannot include itself: %s -> %s", strings.Join(ring, " -> "), earlier.name)
		}
	}
	return r.file(src)
}

func bundled(name string) (source, bool) {
	example, ok := Find(name)
	return source{name: name, text: example.Text}, ok && isScenario(example)
}

func isScenario(example Example) bool { return filepath.Ext(example.File) == ".yaml" }

// open reads the file at a path, which the user gave as name at pos.
func open(path, name string, pos syntax.Pos) (source, error) {
	file, err := os.Open(path)
	if err != nil {
		return source{}, unreadable(path, name, pos, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err == nil && info.IsDir() {
		err = errors.New("it is a folder")
	}
	if err != nil {
		return source{}, unreadable(path, name, pos, err)
	}
	src, err := decode(path, file)
	src.file = info
	return src, err
}

func unreadable(path, name string, pos syntax.Pos, cause error) error {
	if pathError, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = pathError.Err
	}
	if !errors.Is(cause, fs.ErrNotExist) {
		return syntax.Errorf(pos, "cannot read %s: %w", path, cause)
	}
	var candidates []string
	for _, example := range Examples() {
		if isScenario(example) {
			candidates = append(candidates, example.Name)
		}
	}
	hint := didYouMean(stem(name), candidates, `"cairn examples" lists what is bundled`)
	if _, err := os.Stat(path + ".yaml"); err == nil {
		hint = fmt.Sprintf("did you mean %s.yaml?", name)
	}
	return &syntax.Error{Pos: pos, Message: "there is no file or bundled scenario called " + path, Hint: hint, Err: cause}
}
