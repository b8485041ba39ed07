package step

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/condition"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Refusal is the error of a step that cannot be taken. It has the fields of the planner's public type.
type Refusal struct {
	Step       term.Term
	Unknown    bool
	Constraint string
	Because    []term.Term
}

func (r *Refusal) Error() string {
	step, because := syntax.Format(r.Step), make([]string, len(r.Because))
	for i, t := range r.Because {
		because[i] = syntax.Writer{Priority: 999}.Format(t)
	}
	switch {
	case r.Unknown:
		return "there is no action " + step
	case r.Constraint != "":
		return fmt.Sprintf("%s would break the constraint %q: %s", step, r.Constraint, strings.Join(because, ", "))
	}
	return fmt.Sprintf("%s is not possible: it needs %s", step, strings.Join(because, ", "))
}

// refuse explains a step by the parts of its condition from the first that fails.
func (a *schema) refuse(ctx context.Context, state meta.Theory, b binding, parts []term.Term) error {
	r := &Refusal{Step: b.fill(a.Name)}
	for _, part := range parts {
		goals := slices.DeleteFunc(term.Conjuncts(part), func(goal term.Term) bool { return goal == a.costGoal })
		r.Because = append(r.Because, Failing(ctx, state, b.fill(term.And(goals...)))...)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return r
}

// Failing returns the conjuncts that fail, given those before them that hold. Where
// those have just one answer, it is filled in. A conjunct that would have needed a
// failed one to bind its variables, or to guard it from an error, is left out.
func Failing(ctx context.Context, state meta.Theory, goal term.Term) []term.Term {
	var (
		held, failed []term.Term
		only         binding
		lost         = condition.Variables{}
	)
	for _, conjunct := range term.Conjuncts(goal) {
		if slices.ContainsFunc(slices.Collect(term.Variables(conjunct)), func(v term.Term) bool { return lost[v.(term.Slot)] }) {
			continue
		}
		attempt := term.And(append(slices.Clip(held), conjunct)...)
		switch answers, err := state.AskFirst(ctx, attempt, 2); {
		case answers.Len() == 1 && answers.Complete():
			held = append(held, conjunct)
			only, _ = match(attempt, answers.Sorted()[0])
		case answers.Len() > 0:
			held, only = append(held, conjunct), nil
		case err == nil:
			failed = append(failed, term.Freeze(only.fill(conjunct)))
			bound := condition.VariablesOf(held...)
			for v := range condition.VariablesOf(conjunct) {
				lost[v] = !bound[v]
			}
		}
	}
	return failed
}
