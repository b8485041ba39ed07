// Package tptp reads first-order problems, and writes proofs, in the language of the
// TPTP library (Thousands of Problems for Theorem Provers).
//
// It reads the dialects cnf and fof, and refuses the others by name. A symbol keeps
// its spelling, with its quotes if it needs them, as the name of an atom. So does a
// number, since these dialects have no arithmetic.
package tptp

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Read reads a problem. Its includes are looked up beside the file that asks for them, then
// beside the problem, and then in the folders. A fault in the input is a [*syntax.Error].
func Read(name, text string, folders ...string) (fol.Problem, error) {
	l := &library{folders: append([]string{filepath.Dir(name)}, folders...), atoms: map[string]term.Atom{}, files: map[string][]*fol.Statement{}}
	statements, err := l.read(name, text)
	if err != nil {
		return fol.Problem{}, err
	}
	if len(statements) == 0 {
		return fol.Problem{}, &syntax.Error{Pos: syntax.Pos{File: name}, Message: "there is no formula in it", Hint: example}
	}
	var problem fol.Problem
	for _, s := range statements {
		problem.Statements = append(problem.Statements, *s)
	}
	if l.equality {
		l.distinguish(&problem)
	}
	return problem, nil
}

const example = "a formula looks like fof(name, axiom, ! [X] : (p(X) => q(X)))."

// A library is what the files of one problem share.
type library struct {
	folders  []string
	atoms    map[string]term.Atom
	files    map[string][]*fol.Statement // by full path
	reading  []string                    // likewise, those that are not finished
	equality bool
}

func (l *library) read(name, text string) ([]*fol.Statement, error) {
	l.reading = append(l.reading, fullPath(name))
	defer func() { l.reading = l.reading[:len(l.reading)-1] }()
	p := &parser{library: l, scanner: scanner{file: name, text: text}}
	var statements []*fol.Statement
	seen := map[*fol.Statement]bool{}
	for p.advance(); p.token.kind != end; {
		for _, s := range p.sentence() {
			if !seen[s] {
				seen[s], statements = true, append(statements, s)
			}
		}
	}
	return statements, p.err
}

func fullPath(name string) string {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		name = resolved
	}
	if absolute, err := filepath.Abs(name); err == nil {
		return absolute
	}
	return name
}

// include returns the statements of a file that is asked for at some place.
func (l *library) include(name string, at syntax.Pos) ([]*fol.Statement, error) {
	places := []string{name}
	if !filepath.IsAbs(name) {
		places = nil
		for _, folder := range append([]string{filepath.Dir(at.File)}, l.folders...) {
			if place := filepath.Join(folder, name); !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
	}
	i := slices.IndexFunc(places, func(place string) bool {
		info, err := os.Stat(place)
		return err == nil && info.Mode().IsRegular()
	})
	if i < 0 {
		return nil, &syntax.Error{Pos: at, Err: os.ErrNotExist, Message: "cannot find the include: there is no " + strings.Join(places, " or ")}
	}
	key := fullPath(places[i])
	if slices.Contains(l.reading, key) {
		return nil, syntax.Errorf(at, "%s includes itself", name)
	}
	if statements, ok := l.files[key]; ok {
		return statements, nil
	}
	file, err := os.Open(places[i])
	if err != nil {
		return nil, syntax.Errorf(at, "cannot read %s: %w", places[i], errors.Unwrap(err))
	}
	defer file.Close()
	text, err := syntax.Decode(places[i], file)
	if err == nil {
		l.files[key], err = l.read(places[i], text)
	}
	return l.files[key], err
}

// mostDistinct is the number of distinct objects up to which each pair gets an axiom.
const mostDistinct = 200

// distinguish states that names in double quotes differ. Whether numbers do is left open.
func (l *library) distinguish(problem *fol.Problem) {
	var objects []term.Term
	numbers := 0
	for _, name := range slices.Sorted(maps.Keys(l.atoms)) {
		if name[0] == '"' {
			objects = append(objects, l.atoms[name])
		} else if isDigit(name[0]) || name[0] == '-' || name[0] == '+' {
			numbers++
		}
	}
	problem.Partial = len(objects) > mostDistinct || numbers > 0 && numbers+len(objects) > 1
	objects = objects[:min(len(objects), mostDistinct)]
	for i, a := range objects {
		for _, b := range objects[:i] {
			problem.Statements = append(problem.Statements, fol.Statement{Name: "distinct_objects", Formula: fol.Not(fol.Equal(b, a))})
		}
	}
}
