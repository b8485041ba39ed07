package sld

import (
	"embed"
	"errors"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file makes the two tables of built-ins.

type procedures map[term.Indicator]*procedure

// reserved has the built-ins that a program may not define, and library returns
// all built-ins. Neither table changes once it is made.
var (
	reserved procedures
	library  func() procedures
)

// The tables refer to the machine and the machine to them, so they cannot be initializers.
func init() { reserved, library = reservedProcedures(), sync.OnceValue(libraryProcedures) }

// indicator reads "name/arity".
func indicator(text string) term.Indicator {
	slash := strings.LastIndexByte(text, '/')
	arity, _ := strconv.Atoi(text[slash+1:])
	return term.Indicator{Name: term.NewAtom(text[:slash]), Arity: arity}
}

func byIndicator[V any](named map[string]V) map[term.Indicator]V {
	table := make(map[term.Indicator]V, len(named))
	for name, value := range named {
		table[indicator(name)] = value
	}
	return table
}

// at returns a predicate's entry, which it makes if need be.
func (ps procedures) at(pred term.Indicator) *procedure {
	if ps[pred] == nil {
		ps[pred] = &procedure{pred: pred}
	}
	return ps[pred]
}

func (ps procedures) addFunctions(functions map[string]builtin.Function, quick, bindsNothing bool) {
	for pred, f := range byIndicator(functions) {
		ps[pred] = &procedure{pred: pred, function: f, op: opFunction, quick: quick, bindsNothing: bindsNothing}
	}
}

func (ps procedures) addActions(actions map[string]action, quick bool) {
	for pred, run := range byIndicator(actions) {
		ps[pred] = &procedure{pred: pred, run: run, quick: quick}
	}
}

func reservedProcedures() procedures {
	always := func(ok bool) builtin.Function {
		return func(*term.Trail, []term.Term) (bool, error) { return ok, nil }
	}
	ps := procedures{}
	ps.addFunctions(builtin.Tests, true, true)
	ps.addFunctions(builtin.Unifiers, true, false)
	ps.addFunctions(builtin.Core, false, false)
	ps.addFunctions(map[string]builtin.Function{"true/0": always(true), "fail/0": always(false), "false/0": always(false)}, true, false)
	ps.addActions(map[string]action{
		"!/0":    func(*machine, []term.Term) (bool, error) { return true, nil }, // a cut that is called, as in call(!), cuts nothing
		"once/1": once, "catch/3": catch, "throw/1": throw, "findall/3": findall,
	}, true)
	ps.addActions(map[string]action{
		"assertz/1": assert(false), "asserta/1": assert(true), "retract/1": retract, "retractall/1": retractAll,
	}, false)
	for arity := 1; arity <= 8; arity++ {
		ps.addActions(map[string]action{"call/" + strconv.Itoa(arity): callN}, true)
	}
	for name := range strings.FieldsSeq(`,/2 ;/2 |/2 ->/2 *->/2 \+/1 :-/1 :-/2`) {
		ps.at(indicator(name)) // these are control constructs that the compiler handles, or are not goals at all
	}
	for pred, op := range byIndicator(map[string]opcode{
		"=/2": opUnify, "is/2": opEvaluate, "!/0": opCut, "true/0": opTrue, "fail/0": opFail, "false/0": opFail,
	}) {
		ps[pred].op = op
	}
	for name, relation := range arith.Relations {
		p := ps[indicator(name+"/2")]
		p.op, p.relation = opCompare, relation
	}
	return ps
}

func libraryProcedures() procedures {
	ps := maps.Clone(reserved)
	ps.addFunctions(builtin.LibraryTests, true, true)
	ps.addFunctions(builtin.Library, false, false)
	for pred, generate := range byIndicator(builtin.Generators) {
		ps.at(pred).run = func(m *machine, args []term.Term) (bool, error) {
			next, err := generate(&m.trail, slices.Clone(args))
			if err != nil {
				return false, err
			}
			return m.attempt(next)
		}
	}
	ps.addActions(map[string]action{"not/1": not, "tnot/1": not, "forall/2": forall}, true)
	ps.addActions(map[string]action{
		"assert/1": assert(false), "$clauses/3": clausesOf, "$clock/2": clock, "$portray/2": portray, "$next/2": nextNumber,
		"findall/4": findall, "limit/2": limit, "phrase/2": phrase, "phrase/3": phrase, "halt/0": halt, "halt/1": halt,
		"clause/2": clause, "nb_setval/2": setGlobal, "nb_getval/2": getGlobal,
		"format/3": formatTo, "atom_to_term/3": parse, "$current_op/3": currentOperator, "$op/3": declareOperator,
		"$total/3": total, "$free/4": freeVariables, "$group/2": groupByVariant, "$declare/2": declare,
	}, false)
	if err := ps.load(librarySource); err != nil {
		panic(err) // the text is part of the binary, and every test loads it
	}
	for name := range strings.FieldsSeq(lacking) {
		ps.at(indicator(name))
	}
	return ps
}

//go:embed library/*.pl
var librarySource embed.FS

//go:embed library/lacking.txt
var lacking string

// load compiles the part of the library that is written in Prolog. Its calls are
// bound to these procedures for good, so nothing that a program defines can break it.
func (ps procedures) load(files fs.FS) error {
	names, _ := fs.Glob(files, "library/*.pl") // the pattern is well formed
	var clauses []term.Term
	for _, name := range names {
		text, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		reader := syntax.NewReader(string(text), syntax.Pos{File: name, Line: 1, Column: 1})
		for s, err := reader.Next(); !errors.Is(err, io.EOF); s, err = reader.Next() {
			if err != nil {
				return err
			}
			clauses = append(clauses, s.Term)
			ps.at(term.PredicateOf(s.Term))
		}
	}
	for _, t := range clauses {
		c, err := compileClause(t, syntax.Pos{}, ps)
		if err != nil {
			return err
		}
		p := ps[term.PredicateOf(t)]
		p.clauses = append(p.clauses, c)
	}
	return nil
}
