package fol

import (
	"context"
	"slices"
	"strconv"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// FromProlog reads clauses classically, and asks whether some instance of a goal follows from them.
//
// A clause may have any formula for its head. The connectives are the comma, the semicolon,
// \+ or not, true, and false or fail; = is equality, and \= its negation. As in Prolog, a
// variable that occurs only within one negation is quantified there: \+ on(_, X) says that
// nothing is on X. A built-in such as is/2 has no such reading, and is an error.
func FromProlog(clauses []term.Term, goal syntax.Sentence) (Problem, error) {
	return FromPrologContext(context.Background(), clauses, goal)
}

// FromPrologContext is [FromProlog], but stops with the error of its context when that ends.
func FromPrologContext(ctx context.Context, clauses []term.Term, goal syntax.Sentence) (Problem, error) {
	meter := &logic.Meter{Interrupted: ctx.Err}
	var problem Problem
	for i, clause := range clauses {
		r := newTranslator(syntax.Sentence{Term: term.Freeze(clause)}, meter)
		head, body := term.HeadAndBody(r.Term)
		f := Or(r.formula(head), Not(r.formula(body)))
		if meter.Stopped() {
			return Problem{}, meter.Err()
		}
		if r.err != nil {
			r.err.Message += ", in " + syntax.Writer{MaxBytes: 200}.Format(r.Term)
			return Problem{}, r.err
		}
		problem.Statements = append(problem.Statements, Statement{Name: "clause_" + strconv.Itoa(i+1), Formula: f})
	}
	r := newTranslator(goal, meter)
	f := r.formula(goal.Term)
	if meter.Stopped() {
		return Problem{}, meter.Err()
	}
	if r.err != nil {
		return Problem{}, r.err
	}
	var asked []term.Slot
	for slot, n := range r.occurrences {
		if n > 0 {
			asked = append(asked, term.Slot(slot))
		}
	}
	problem.Statements = append(problem.Statements, Statement{Name: "goal", Role: Conjecture, Formula: Exists(asked, f), Variables: goal.Variables})
	return problem, nil
}

// A translator turns one sentence into a formula.
type translator struct {
	syntax.Sentence
	occurrences []int // how often each slot occurs, or zero once a negation has quantified it
	err         *syntax.Error
	meter       *logic.Meter
}

func newTranslator(s syntax.Sentence, meter *logic.Meter) *translator {
	r := &translator{Sentence: s, meter: meter, occurrences: make([]int, term.Slots(s.Term))}
	for v := range term.Variables(s.Term) {
		if !meter.Spend(1) {
			break
		}
		r.occurrences[v.(term.Slot)]++
	}
	return r
}

func (r *translator) formula(t term.Term) Formula {
	if !r.meter.Spend(1) {
		return And()
	}
	pred, args, ok := term.Callable(t)
	if !ok {
		return r.refuse(t, "a variable or a number is not a first-order formula")
	}
	switch pred.String() {
	case "true/0":
		return And()
	case "false/0", "fail/0":
		return Or()
	case ",/2":
		return And(r.formula(args[0]), r.formula(args[1]))
	case ";/2":
		return Or(r.formula(args[0]), r.formula(args[1]))
	case `\+/1`, "not/1":
		inner := r.formula(args[0])
		return Not(Exists(r.local(t), inner))
	case "=/2":
		return Equal(args[0], args[1])
	case `\=/2`:
		return Not(Equal(args[0], args[1]))
	}
	if sld.Reserved(pred) || slices.Contains([]string{"forall/2", "assert/1", "=@=/2", `\=@=/2`}, pred.String()) {
		return r.refuse(t, "the built-in "+pred.String()+" has no first-order meaning")
	}
	return Atom(t)
}

// local returns the variables that occur nowhere in the sentence but in t, and marks them as quantified.
func (r *translator) local(t term.Term) (slots []term.Slot) {
	within := map[term.Slot]int{}
	for v := range term.Variables(t) {
		if !r.meter.Spend(1) {
			break
		}
		slot := v.(term.Slot)
		within[slot]++
		if within[slot] == r.occurrences[slot] {
			slots, r.occurrences[slot] = append(slots, slot), 0
		}
	}
	slices.Sort(slots)
	return slots
}

func (r *translator) refuse(t term.Term, why string) Formula {
	if r.err == nil {
		r.err = &syntax.Error{Pos: r.PosOf(t), Message: why, Hint: `a first-order problem has only , ; \+ = and \=, and predicates of its own`}
	}
	return And()
}
