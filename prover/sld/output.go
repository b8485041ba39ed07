package sld

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/sld/internal/format"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// All output goes through format/3: write/1 and its kin are clauses in the library.

var streams = []term.Term{term.NewAtom("user_output"), term.NewAtom("user_error"), term.NewAtom("user")}

// formatTo is format(Sink, Format, Arguments). A sink such as atom(A) is no effect.
func formatTo(m *machine, args []term.Term) (bool, error) {
	sink, into, ok := term.Callable(args[0])
	if !ok {
		return false, fault.Type("stream", args[0])
	}
	if form, ok := builtin.Forms[sink.Name.String()]; ok && sink.Arity == 1 {
		text, err := format.Text(args[1], args[2], m.Operators, 0)
		if err != nil {
			return false, err
		}
		return form.Unify(&m.trail, into[0], text)
	}
	if !slices.Contains(streams, args[0]) {
		return false, fault.Existence("stream", args[0])
	}
	if err := m.effect(); err != nil {
		return false, err
	}
	text, err := format.Text(args[1], args[2], m.Operators, m.column)
	if err == nil && m.Output != nil {
		_, err = io.WriteString(m.Output, text)
	}
	m.column = format.Column(m.column, text)
	return err == nil, err
}

// portray is '$portray'(Clause, Text), for portray_clause/1. The text reads back as the clause,
// has a line for each goal of the body, and has _ for a variable that occurs once.
func portray(m *machine, args []term.Term) (bool, error) {
	clause, err := builtin.Freeze(&m.trail, args[0])
	if err != nil {
		return false, err
	}
	w := syntax.Writer{Operators: m.Operators, Variables: letters(clause), MaxBytes: fault.MaxText, Priority: 1199}
	head, body := term.HeadAndBody(clause)
	var text strings.Builder
	text.WriteString(w.Format(head))
	w.Priority = 999
	separator := " :-\n    "
	for _, goal := range term.Conjuncts(body) {
		if text.Len() > fault.MaxText {
			break
		}
		text.WriteString(separator + w.Format(goal))
		separator = ",\n    "
	}
	if strings.ContainsAny(text.String()[text.Len()-1:], `+-*/\^<>=~:.?@#&$`) {
		text.WriteByte(' ') // without a space, the full stop would be part of the symbol
	}
	return builtin.Forms["string"].Unify(&m.trail, args[1], text.String()+".\n")
}

// letters names the slots of a frozen term A, B and so on, and those that occur once _.
func letters(t term.Term) []string {
	names, occurrences := make([]string, term.Slots(t)), make([]int, term.Slots(t))
	for v := range term.Variables(t) {
		occurrences[v.(term.Slot)]++
	}
	named := 0
	for slot, n := range occurrences {
		if n == 1 {
			names[slot] = "_"
			continue
		}
		names[slot] = string(rune('A' + named%26))
		if named >= 26 {
			names[slot] += strconv.Itoa(named / 26)
		}
		named++
	}
	return names
}
