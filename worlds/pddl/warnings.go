package pddl

// This file warns of declarations that are good PDDL, but are unlikely to say what was meant.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// maxWarnings is the most warnings that a task gets.
const maxWarnings = 100

// warn keeps the first warning about each subject.
func (t *task) warn(subject string, warning *syntax.Error) {
	if !t.warned[subject] && len(t.warnings) < maxWarnings {
		t.warnings = append(t.warnings, warning)
	}
	t.warned[subject] = true
}

// checkSpelling warns if two declarations of one name differ in letter case. The noun says what they declare.
func (t *task) checkSpelling(earlier, name sexpr.Expr, noun string) {
	if earlier.Spelling != name.Spelling {
		t.warn(noun+" "+name.Word, name.Errorf("if they are meant to be two, give one of them another name",
			"%.60s and %.60s, at %v, are one %s, since PDDL ignores letter case", name.Spelling, earlier.Spelling, earlier.Pos, noun))
	}
}

// checkDashes warns of a type that was read as a name, or as part of one, for want of a dash that stands alone.
func (t *task) checkDashes(list []typed) {
	for i, entry := range list {
		if name := entry.name; entry.afterDash != nil {
			t.warn("dash "+name.Word, name.Errorf(dashHint(entry), "the dash is part of the name %v, so %v is read as another name, and not as its type", name, *entry.afterDash))
		} else if stem, kind, ok := t.cutType(name.Word); ok && entry.types == nil && i == len(list)-1 && t.types[name.Word] == nil {
			t.warn("dash "+name.Word, name.Errorf(fmt.Sprintf("write %s - %s, or give %v a type", stem, kind, name), "%v is read as one name, which has no type", name))
		}
	}
}

func dashHint(entry typed) string {
	return fmt.Sprintf("put a space before the dash: %s - %v", strings.TrimSuffix(entry.name.Word, "-"), *entry.afterDash)
}

// cutType splits a word that ends in a dash and the name of a type.
func (t *task) cutType(word string) (stem, kind string, ok bool) {
	const longest = 100 // bytes of a type's name, so that a word full of dashes is soon done with
	for i := max(1, len(word)-longest); i < len(word); i++ {
		if word[i] == '-' && t.types[word[i+1:]] != nil {
			return word[:i], word[i+1:], true
		}
	}
	return "", "", false
}

// checkMissingDash warns of a list of objects that ends in the name of a type.
func (t *task) checkMissingDash(list []typed) {
	if len(list) < 2 {
		return
	}
	before, last := list[len(list)-2], list[len(list)-1]
	if before.types == nil && before.afterDash == nil && last.types == nil && last.name.Word != universal && t.types[last.name.Word] != nil {
		t.warn("dash "+last.name.Word, last.name.Errorf(fmt.Sprintf("put a dash before a type: %v - %v", before.name, last.name),
			"%v is read as an object, and not as the type of those before it", last.name))
	}
}

// checkUniversal warns if object is declared as though it were a type like any other.
func (t *task) checkUniversal(entry typed) {
	i := slices.IndexFunc(entry.types, func(parent sexpr.Expr) bool { return parent.Word != universal })
	if entry.name.Word == universal && i >= 0 {
		t.warn(universal+" type", entry.name.Errorf("give your own type another name, such as item",
			"object is the type of everything, so every object is a %v, and a variable of the type object can be any of them", entry.types[i]))
	}
}

// checkMetric warns if the costs of actions are not counted.
func (t *task) checkMetric() {
	if t.costed || len(t.problem.sections[":metric"]) > 1 { // a second metric has a warning of its own
		return
	}
	hint := "add (:metric minimize (total-cost)) to the problem"
	if t.metric != nil {
		hint = "write (total-cost) in place of (total-time)"
	}
	t.warn(":metric", cmp.Or(t.metric, &t.problem.name).Errorf(hint,
		"the domain has action costs, but the problem does not minimize them, so each step costs 1"))
}
