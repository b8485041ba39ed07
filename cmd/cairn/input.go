package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
)

const stdinName = "<stdin>"

// An input is the text that an argument stands for.
type input struct{ name, extension, text string }

// read returns the text of standard input for "-", of a file, or else of a bundled example.
func (r *run) read(ctx context.Context, arg string) (input, error) {
	if _, used := r.texts[stdinName]; used && arg == "-" {
		return input{}, usageError("put one of them in a file", "only one argument can be read from standard input")
	}
	in, err := await(ctx, 0, func() (input, error) { return r.open(arg) }) // a terminal or a pipe may never end
	r.texts[in.name] = in.text
	return in, err
}

func (r *run) open(arg string) (input, error) {
	if arg == "-" {
		text, err := syntax.Decode(stdinName, &boundedReader{r.stdin, r.longestInput(), r.errMemory})
		if errors.Is(err, r.errMemory) {
			err = r.errMemory
		}
		return input{stdinName, "", text}, err
	}
	if info, err := os.Stat(arg); err != nil || info.IsDir() {
		if example, ok := worlds.Find(arg); ok {
			return input{arg, filepath.Ext(example.File), example.Text}, nil
		}
		if errors.Is(err, fs.ErrNotExist) {
			return input{}, usageError(suggestFile(arg), "there is no file or bundled example called %q", arg)
		}
	} else if info.Size() > r.longestInput() {
		return input{}, r.errMemory
	}
	text, err := syntax.ReadFile(arg)
	return input{arg, filepath.Ext(arg), text}, err
}

// longestInput returns the size of the longest text that fits in memory, which holds two copies while it is decoded.
func (r *run) longestInput() int64 {
	if r.memory == 0 {
		return math.MaxInt64
	}
	return r.memory / 2
}

// A boundedReader fails with tooLong once it has given more than the bytes that are left.
type boundedReader struct {
	io.Reader
	left    int64
	tooLong error
}

func (b *boundedReader) Read(p []byte) (int, error) {
	if b.left < 0 {
		return 0, b.tooLong
	}
	n, err := b.Reader.Read(p)
	b.left -= int64(n)
	return n, err
}

// suggestFile looks for what was meant among the neighbouring files, and then among the examples.
func suggestFile(path string) string {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // a folder that is missing has nothing to suggest
	var names []string
	for _, entry := range entries {
		if stem(entry.Name()) == stem(name) {
			return "did you mean " + folder + entry.Name() + "?"
		}
		names = append(names, entry.Name())
	}
	if nearest, ok := syntax.Nearest(name, names); ok {
		return "did you mean " + folder + nearest + "?"
	}
	return suggestExample(name)
}

func stem(file string) string { return strings.TrimSuffix(file, filepath.Ext(file)) }

// parse reads a term from the command line. Its errors call the place <name>.
func (r *run) parse(name, text string, ops *syntax.Operators) (syntax.Sentence, error) {
	start := syntax.Pos{File: "<" + name + ">", Line: 1, Column: 1}
	r.texts[start.File] = text
	return syntax.Parse(text, start, ops)
}
