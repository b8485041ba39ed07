// Package tptp reads first-order problems, and writes proofs, in the language of the
// TPTP library (Thousands of Problems for Theorem Provers).
//
// It reads the dialects cnf and fof, and refuses the others by name. A symbol keeps
// its spelling, with its quotes if it needs them, as the name of an atom. A number is an
// atom too, since these dialects have no arithmetic, but +1 is 1 and 2/4 is 1/2. Numbers of
// different values are unequal, and so are names in double quotes. Beyond TPTP,
// a name may have letters of any script: café is 'café'.
package tptp

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Read reads a problem, whose text may be in any encoding that [syntax.DecodeString] knows.
// Its includes are looked up beside the file that asks for them, then beside the
// problem, and then in the folders. A fault in the input is a [*syntax.Error], to which
// [StatusOf] gives a status. If the context ends first, the error is the context's.
func Read(ctx context.Context, name, text string, folders ...string) (fol.Problem, error) {
	text, err := syntax.DecodeString(name, text)
	if err != nil {
		return fol.Problem{}, err
	}
	l := &loader{ctx: ctx, folders: append([]string{filepath.Dir(name)}, folders...), atoms: map[string]term.Atom{}}
	if err := l.read(name, text); err != nil {
		return fol.Problem{}, err
	}
	if len(l.formulas) == 0 {
		return fol.Problem{}, syntax.Errorf(syntax.Pos{File: name}, "there is no formula in it").WithHint(example)
	}
	return l.problem()
}

const example = "a formula looks like fof(name, axiom, ! [X] : (p(X) => q(X)))."

// A loader holds what the files of one problem share.
type loader struct {
	ctx      context.Context
	folders  []string
	includes syntax.Includes

	formulas []formula
	atoms    map[string]term.Atom
}

// A formula is a statement, with what the reader has noted of it.
type formula struct {
	fol.Statement
	place       syntax.Pos  // its position identifies it if its file is included twice
	interpreted []term.Atom // the numbers and distinct objects in the formula
	equality    bool        // the formula has =, != or $distinct
}

// read adds the formulas of a file.
func (l *loader) read(name, text string) error {
	p := &parser{loader: l, scanner: scanner{text: text, knownPos: syntax.Pos{File: name, Line: 1, Column: 1}}}
	p.meter.Interrupted = l.ctx.Err
	for p.advance(); p.token.kind != end; {
		p.sentence()
	}
	return p.err
}

// include adds the formulas of a file that is asked for at some place.
func (l *loader) include(name string, at syntax.Pos) error {
	paths := []string{name}
	if !filepath.IsAbs(name) {
		paths = nil
		for _, folder := range append([]string{filepath.Dir(at.File)}, l.folders...) {
			if path := filepath.Join(folder, name); !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return l.includes.Read(at, path, func(text string) error { return l.read(path, text) })
		}
	}
	missing := syntax.Errorf(at, "cannot find the include: there is no %s", strings.Join(paths, " or "))
	missing.Err = os.ErrNotExist
	return missing
}

// problem returns the problem that was read, with each formula once.
func (l *loader) problem() (fol.Problem, error) {
	problem := fol.Problem{Statements: make([]fol.Statement, 0, len(l.formulas))}
	seen := make(map[syntax.Pos]bool, len(l.formulas))
	for _, f := range l.formulas {
		if err := l.ctx.Err(); err != nil {
			return fol.Problem{}, err
		}
		if !seen[f.place] {
			seen[f.place], problem.Statements = true, append(problem.Statements, f.Statement)
		}
	}
	if err := addDistinct(l.ctx, &problem, l.formulas); err != nil {
		return fol.Problem{}, err
	}
	return problem, nil
}

// The statuses, in the SZS ontology, of a problem that is refused.
const (
	Inappropriate fol.Status = "Inappropriate" // it uses a part of TPTP that is not supported, or passes a limit
	SyntaxError   fol.Status = "SyntaxError"   // it breaks TPTP's grammar
	InputError    fol.Status = "InputError"    // it has any other fault, such as an include that is missing
)

// errSyntax is the cause of every error against the grammar.
var errSyntax = errors.New("syntax error")

// StatusOf returns the status of a problem that was refused with an error, by [Read] or by [fol.Prove].
func StatusOf(err error) fol.Status {
	switch {
	case errors.Is(err, errors.ErrUnsupported):
		return Inappropriate
	case errors.Is(err, errSyntax):
		return SyntaxError
	}
	return InputError
}
