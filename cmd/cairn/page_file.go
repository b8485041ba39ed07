package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
)

// This file is --html: where the page goes, and what it must not replace.

func htmlFlag() cli.Flag {
	return &cli.StringFlag{Name: "html", Usage: "also write a page that steps through it to this `FILE`"}
}

// preparePage takes a value of --html, or refuses it before any work is done for it.
func (r *run) preparePage(path string, args []string) error {
	target, err := os.Stat(path)
	switch {
	case path == "" || path == "-" || os.IsPathSeparator(path[len(path)-1]) || err == nil && target.IsDir():
		return usageError("name a file, such as page.html", "--html cannot be %q", path)
	case slices.Contains(args, path):
		return wouldOverwrite(path) // the page would also hide a bundled example of that name
	case err != nil:
		err = tryCreating(path)
	case !target.Mode().IsRegular():
		// A pipe or a device is not tried, since opening one may block or have effects.
	case r.isInput(target, args) || worlds.LanguageOfName(path) != "":
		return wouldOverwrite(path)
	default:
		err = tryOpening(path, os.O_WRONLY)
	}
	if _, noFolder := os.Stat(filepath.Dir(path)); errors.Is(noFolder, fs.ErrNotExist) {
		return usageError("make it first", "--html cannot write into %s: there is no such folder", filepath.Dir(path))
	} else if err != nil {
		return usageError("name another file", "--html cannot write %s: %v", path, errors.Unwrap(err))
	}
	r.html = path
	signal.Ignore(syscall.SIGPIPE) // the page is wanted even if the rest of the output is not
	return nil
}

func wouldOverwrite(path string) error {
	return usageError("name another file, such as page.html", "--html would overwrite the input %s", path)
}

// isInput reports whether a file is one of some arguments, or standard input.
func (r *run) isInput(file fs.FileInfo, args []string) bool {
	same := func(other fs.FileInfo, err error) bool { return err == nil && os.SameFile(file, other) }
	stdin, isFile := r.stdin.(*os.File)
	return isFile && same(stdin.Stat()) || slices.ContainsFunc(args, func(arg string) bool { return same(os.Stat(arg)) })
}

func tryOpening(path string, flags int) error {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return err
	}
	return file.Close()
}

// tryCreating makes a file, and removes it again.
func tryCreating(path string) error {
	if err := tryOpening(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL); errors.Is(err, fs.ErrExist) {
		return nil // it is a link to a file that is still to be made
	} else if err != nil {
		return err
	}
	return os.Remove(path)
}

// writePage writes the file of --html, if that was given. A run that a
// limit has ended gets a little more time, to show what it has.
func (r *run) writePage(ctx context.Context, t task, draft func(context.Context, *pageDraft)) error {
	if r.html == "" || t.Scenario == nil {
		return nil
	}
	ctx, cancel := extend(ctx, searchGrace)
	defer cancel()
	d := &pageDraft{task: t, limit: pageLimit}
	draft(ctx, d)
	html, err := d.finish(ctx).HTML()
	if err != nil {
		return err
	}
	if err := os.WriteFile(r.html, html, 0o666); err != nil {
		return syntax.Errorf(syntax.Pos{File: r.html}, "cannot write it: %w", errors.Unwrap(err))
	}
	return nil
}
