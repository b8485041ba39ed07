package worlds

import (
	"slices"
	"strings"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// This file looks for the habits of other languages: state kept in variables
// that are true or false, and names in double quotes.

const noValues = "a fact holds or does not, and has no value"

// truth reads a word such as true, False or yes as a truth value.
func truth(word string) (value, ok bool) {
	switch strings.ToLower(word) {
	case "true", "yes":
		return true, true
	case "false", "no":
		return false, true
	}
	return false, false
}

// isTruthMap reports whether a node is a mapping such as {lit: true, locked(lab): false}.
func isTruthMap(n *document.Node) bool {
	return len(n.Entries) > 0 && !slices.ContainsFunc(n.Entries, func(entry document.Entry) bool {
		_, ok := truth(entry.Value.Text)
		return !ok
	})
}

// truthMap reads each key as a fact, which is negated if its value is false.
func (r *reader) truthMap(n *document.Node) ([]syntax.Sentence, error) {
	var all []syntax.Sentence
	for _, entry := range n.Entries {
		s, err := r.only(entry.Key)
		if err != nil {
			return nil, err
		}
		value, _ := truth(entry.Value.Text)
		s.Term = negatedIf(!value, s.Term)
		meant := r.quote(s)
		r.warnf(s.Pos, "write "+meant+" in its place", "%s, so this is read as %s", noValues, meant)
		all = append(all, s)
	}
	return all, nil
}

// mappingHint says what to write in place of a mapping that stands where Prolog text should.
func mappingHint(n *document.Node) string {
	if len(n.Entries) > 0 {
		if key, value := n.Entries[0].Key.Text, n.Entries[0].Value.Text; isName(key) && isName(value) {
			return "if this is a fact with a value, write " + key + "(" + value + "); if it is a key, line it up with the others"
		}
	}
	return `if the ": " is part of the text, put the text in quotes`
}

func isName(text string) bool { return text != "" && !strings.ContainsAny(text, " (,'\"\n") }

// factFromComparison returns lit or \+ lit for a goal such as lit == false, lit \= true or lit: false.
func factFromComparison(goal term.Term, variables []string) (meant term.Term, ok bool) {
	pred, args, _ := term.Callable(goal)
	if !isEquality(pred) && (pred.Arity != 2 || !slices.Contains([]string{"is", "=:=", `=\=`, ":"}, pred.Name.String())) {
		return nil, false
	}
	for i, side := range args {
		word := ""
		switch side := side.(type) {
		case term.Atom:
			word = side.String()
		case term.Slot:
			word = variables[side]
		}
		value, isTruth := truth(word)
		if _, _, isFact := term.Callable(args[1-i]); isTruth && isFact && word != "Yes" && word != "No" {
			return negatedIf(value == isInequality(pred), args[1-i]), true
		}
	}
	return nil, false
}

// isInequality reports whether a comparison says that its sides differ.
func isInequality(pred term.Indicator) bool { return strings.Contains(pred.Name.String(), `\`) }

func negatedIf(negate bool, goal term.Term) term.Term {
	if negate {
		return term.New(term.Not, goal)
	}
	return goal
}

// checkValue refuses a fact that is given a value, as in lit = true.
func (r *reader) checkValue(s syntax.Sentence, negationHint string) error {
	meant, ok := factFromComparison(s.Term, s.Variables)
	switch {
	case !ok:
		return nil
	case isNegation(meant):
		return errorAt(s.Pos, negationHint, noValues)
	default:
		return errorAt(s.Pos, "write "+r.show(meant, s.Variables...)+" alone", noValues)
	}
}

// warnOfValues looks for a comparison that treats a name as a variable of the state.
func (r *reader) warnOfValues() {
	predicates := sync.OnceValue(func() map[term.Atom]bool {
		found := map[term.Atom]bool{}
		for s := range r.each(r.rules, r.start.facts, r.added) {
			found[term.PredicateOf(s.Term).Name] = true
		}
		return found
	})
	for s, goal := range r.allGoals(r.conditions, r.rules, r.start.facts, r.added) {
		meant, ok := factFromComparison(goal, s.Variables)
		if !ok {
			meant, ok = factFromEquation(goal, predicates)
		}
		if ok {
			r.warnf(s.PosOf(goal), "write "+r.show(meant, s.Variables...),
				"%s does not look at the state: %s", r.show(goal, s.Variables...), noValues)
		}
	}
}

// factFromEquation returns place(cup, hall) for place(cup) = hall, if the scenario has a predicate of that name.
func factFromEquation(goal term.Term, predicates func() map[term.Atom]bool) (meant term.Term, ok bool) {
	pred, args, _ := term.Callable(goal)
	if !isEquality(pred) || term.Equal(args[0], args[1]) {
		return nil, false
	}
	switch args[1].(type) {
	case term.Atom, term.Int, term.Float, term.String:
		if left, keys, ok := term.Callable(args[0]); ok && predicates()[left.Name] {
			return negatedIf(isInequality(pred), term.New(left.Name, append(slices.Clip(keys), args[1])...)), true
		}
	}
	return nil, false
}

// warnOfStrings looks for a string that is spelt like an object of the start or the goal, which is an atom.
func (r *reader) warnOfStrings(atoms func() map[string]bool) {
	warned := map[string]bool{}
	for s, goal := range r.allGoals(r.start.facts, r.conditions, r.added, r.steps, r.rules) {
		pred, args, _ := term.Callable(goal)
		for t := range subterms(r.ctx, goal) {
			text, ok := t.(term.String)
			if !ok || warned[string(text)] || !atoms()[string(text)] {
				continue
			}
			// A built-in may want text, and label(hall, "hall") has both on purpose.
			atom := term.NewAtom(string(text))
			if meta.Builtin(pred) && !isEquality(pred) && !strings.HasPrefix(pred.Name.String(), "member") || slices.Contains(args, term.Term(atom)) {
				continue
			}
			warned[string(text)] = true
			r.warnf(s.PosOf(goal), "for the object, write "+r.show(atom),
				"in Prolog text, %s is a string, and not the object of that name", r.show(text))
		}
	}
}
