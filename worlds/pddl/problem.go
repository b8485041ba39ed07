package pddl

import (
	"slices"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// goalCopies bounds the instances of a goal's "for all". Written out, each is a subgoal
// that the heuristics can count. Beyond the bound it stays one condition, which means the same.
const goalCopies = 100_000

func (t *task) checkDomainName(section sexpr.Expr) error {
	parts, err := operands(section, 1, "(:domain NAME)")
	if err == nil && parts[0].Word != t.domain.name.Word {
		t.warn(":domain", parts[0].Errorf("check that the two files belong together",
			"the problem is for the domain %v, but the one given is %v", parts[0], t.domain.name))
	}
	return err
}

// readInit reads the items of :init, or of an "and" that someone has put inside it.
func (t *task) readInit(section sexpr.Expr) error {
	for _, e := range section.Args() {
		var f *formula
		var err error
		switch t.connective(e) {
		case "and":
			err = t.readInit(e)
		case "=":
			err = t.readValue(e)
		case "not": // this says nothing new, since what is not listed is false
			f, err = t.negatedFact(e, nil)
			if err == nil {
				t.absent = append(t.absent, syntax.Sentence{Term: f.atom(), Pos: e.Pos})
			}
		default:
			f, err = t.basicFact(e, nil)
			if err == nil {
				f.mayHold(nil)
				t.facts = append(t.facts, syntax.Sentence{Term: f.atom(), Pos: e.Pos})
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *task) readGoal(section sexpr.Expr) error {
	if t.goalFormula != nil {
		return section.Errorf("join the two with (and ...)", "the problem has a second goal")
	}
	_, err := operands(section, 1, "(:goal CONDITION)")
	if err == nil {
		t.goalFormula, err = t.goalOver(&t.goalScope, (*kind).objects)
		t.quantifiedGoal = len(t.goalScope.names) > 0
	}
	return err
}

// goalOver reads the goal, and writes out its quantifiers for some objects.
func (t *task) goalOver(sc *scope, objects extent) (*formula, error) {
	t.instances = 0
	return parser{t, sc, goalCopies, objects}.condition(t.problem.sections[":goal"][0].Items[1], nil, false)
}

func (t *task) translateGoal(sc *scope, f *formula, o objectSet) syntax.Sentence {
	goal := term.Freeze(writer{task: t, scope: sc, objectSet: o}.goal(f, nil))
	return syntax.Sentence{Term: goal, Variables: slices.Repeat([]string{"_"}, term.Slots(goal)), Pos: t.problem.sections[":goal"][0].Pos}
}
