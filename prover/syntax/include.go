package syntax

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

const (
	maxIncludeDepth = 1000
	// maxRepeated bounds the text that is read a second time or more. Thirty files
	// that each include the next twice would otherwise make a billion.
	maxRepeated = 16 << 20
	minRepeated = 4 << 10 // a shorter file counts as so many bytes, since opening it is work too
)

// Includes reads the files that one input brings in, whatever its language. It refuses
// a cycle, a chain too deep, and too much repetition. The zero value is ready to use.
type Includes struct {
	chain    []includedFile // the files being read, each included by the one before
	begun    map[string]bool
	repeated int // how many bytes have been read more than once
}

// An includedFile is a file's name as it was given, and a key that all its names share.
type includedFile struct{ name, key string }

func identify(name string) includedFile {
	key := name
	if resolved, err := filepath.EvalSymlinks(key); err == nil {
		key = resolved
	}
	if absolute, err := filepath.Abs(key); err == nil {
		key = absolute
	}
	return includedFile{name, key}
}

// Read gives read the text of a file that is asked for at some place.
// While read runs, it may call Read for the files that this one asks for.
func (in *Includes) Read(at Pos, path string, read func(text string) error) error {
	file := in.find(at, path)
	if i := slices.IndexFunc(in.chain, func(open includedFile) bool { return open.key == file.key }); i >= 0 {
		var ring []string
		for _, open := range in.chain[i:] {
			ring = append(ring, open.name)
		}
		return Errorf(at, "%s includes itself", ring[0]).WithHint("break the ring " + strings.Join(append(ring, ring[0]), " -> "))
	}
	if len(in.chain) > maxIncludeDepth {
		return Errorf(at, "files include one another more than %d deep", maxIncludeDepth).WithHint("merge some of them")
	}
	text, err := ReadFile(path)
	if fault, ok := errors.AsType[*Error](err); ok {
		if errors.Is(err, fs.ErrNotExist) {
			return &Error{Pos: at, Message: abridge("there is no file called " + path), Err: fault.Err}
		}
		return Errorf(at, "%w", err).WithHint(fault.Hint)
	}
	if in.begun[file.key] {
		in.repeated += max(len(text), minRepeated)
		if in.repeated > maxRepeated {
			return Errorf(at, "files that are included again come to more than %d MiB", maxRepeated>>20).WithHint("include each file once")
		}
	}
	in.begun[file.key], in.chain = true, append(in.chain, file)
	defer func() { in.chain = in.chain[:len(in.chain)-1] }()
	return read(text)
}

// ReadOnce is [Includes.Read], but passes over a file that has been begun.
func (in *Includes) ReadOnce(at Pos, path string, read func(text string) error) error {
	if file := in.find(at, path); in.begun[file.key] {
		return nil
	}
	return in.Read(at, path, read)
}

// find identifies a file. The first to ask for one is the input itself, which starts the chain.
func (in *Includes) find(at Pos, path string) includedFile {
	if in.begun == nil {
		first := identify(at.File)
		in.chain, in.begun = []includedFile{first}, map[string]bool{first.key: true}
	}
	return identify(path)
}
