package condition

// This file is a groundness analysis. It compares two runs of one conjunction: one in which some
// variables are bound beforehand, and one in which they are not. Those variables are called loose.
// The runs agree if each impure goal, such as a cut or atom/1, is reached only once the loose variables
// are ground, or shares nothing with them. So we follow the goals from the left and note which are sure to be ground.
//
// A call of a rule is summarised once for each pattern of ground arguments. Summaries start
// at the best that could be, and are worked out again until none gets worse.

import (
	"maps"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/term"
)

// A call is a predicate, a bit for each argument that is ground, and whether any other may be loose.
type call struct {
	pred   term.Indicator
	ground uint64
	loose  bool
}

// A summary says whether both runs of a call agree, and which arguments it leaves ground.
type summary struct {
	pure   bool
	ground uint64
}

// A flow is what is known at one point of a conjunction.
type flow struct {
	ground, loose Variables
	// aliased has the variables that may have come to share something with a loose one.
	aliased Variables
	// differs is set once a loose variable has had a part in a choice, so that a cut may keep different answers.
	differs bool
}

func newFlow(ground, loose Variables) *flow {
	f := &flow{ground: Variables{}, loose: loose, aliased: Variables{}}
	maps.Copy(f.ground, ground)
	maps.Copy(f.aliased, loose)
	return f
}

func (f *flow) fork() *flow {
	return &flow{maps.Clone(f.ground), f.loose, maps.Clone(f.aliased), f.differs}
}

// same reports whether some terms are the same in both runs.
func (f *flow) same(terms ...term.Term) bool {
	for v := range VariablesOf(terms...) {
		if f.aliased[v] && !f.ground[v] {
			return f.ground.include(f.loose)
		}
	}
	return true
}

// follow returns the variables that some goals leave ground, and the first goal on which the runs may differ.
func (l *Lister) follow(goals []term.Term, ground, loose Variables) (Variables, term.Term) {
	for {
		f := newFlow(ground, loose)
		i := slices.IndexFunc(goals, func(goal term.Term) bool { return !l.pass(goal, f) })
		switch {
		case len(l.unsettled) > 0:
			l.revise()
		case i >= 0:
			return f.ground, goals[i]
		default:
			return f.ground, nil
		}
	}
}

// pass takes a flow past a goal, and reports whether the runs agree on it.
func (l *Lister) pass(goal term.Term, f *flow) bool {
	for _, goal := range term.Conjuncts(goal) {
		pred, args, callable := term.Callable(goal)
		var agree bool
		touched := !f.same(goal)
		switch {
		case goal == term.Term(term.Cut):
			agree = !f.differs
		case pred == term.Indicator{Name: term.Semicolon, Arity: 2}:
			other := f.fork()
			agree = l.pass(args[0], f) && l.pass(args[1], other)
			maps.DeleteFunc(f.ground, func(v term.Slot, _ bool) bool { return !other.ground[v] })
			maps.Copy(f.aliased, other.aliased)
			f.differs = f.differs || other.differs
		case isConnective(pred), isOnce(pred): // an if-then commits to its condition, as once/1 does
			agree = f.same(args[0])
			f.aliased.add(args[0])
			maps.Copy(f.ground, l.grounds(args[0], f))
			agree = agree && l.pass(term.And(args[1:]...), f)
		case !callable:
			agree = f.same(goal)
			f.aliased.add(goal)
		case l.builtin(pred):
			agree = l.passBuiltin(goal, f)
		default:
			agree = l.passCall(pred, args, f)
		}
		if !agree {
			return false
		}
		f.differs = f.differs || touched && !isConnective(pred)
	}
	return true
}

func isOnce(pred term.Indicator) bool { return pred.Arity == 1 && pred.Name.String() == "once" }

// grounds returns the variables that would be ground after a goal.
func (l *Lister) grounds(goal term.Term, f *flow) Variables {
	after := newFlow(f.ground, nil)
	l.pass(goal, after)
	return after.ground
}

func (l *Lister) passCall(pred term.Indicator, args []term.Term, f *flow) bool {
	s := summary{pure: true, ground: ^uint64(0)} // that of ground facts
	if l.rules[pred] != nil {
		s = l.summary(call{pred, f.groundAmong(args), !f.same(args...)})
	}
	for i, arg := range args {
		f.aliased.add(arg)
		if s.ground&(1<<i) != 0 || l.rules[pred] == nil {
			f.ground.add(arg)
		}
	}
	return s.pure
}

// groundAmong has a bit for each of the first 64 arguments that is ground.
func (f *flow) groundAmong(args []term.Term) (ground uint64) {
	for i, arg := range args {
		if f.ground.cover(arg) {
			ground |= 1 << i
		}
	}
	return ground
}

// summary returns a call's summary so far, which may be too hopeful.
func (l *Lister) summary(c call) summary {
	if _, known := l.summaries[c]; !known {
		l.summaries[c], l.unsettled = summary{pure: true, ground: ^uint64(0)}, append(l.unsettled, c)
	}
	return l.summaries[c]
}

// settle returns a call's final summary.
func (l *Lister) settle(c call) summary {
	l.summary(c)
	l.revise()
	return l.summaries[c]
}

// revise takes the unsettled summaries to a fixpoint. It goes backwards, since callees were added after their callers.
func (l *Lister) revise() {
	for revised, changed := 0, true; changed || revised < len(l.unsettled); {
		changed = false
		for ; revised < len(l.unsettled); revised++ {
			changed = l.summarise(l.unsettled[revised]) || changed
		}
		for _, c := range slices.Backward(l.unsettled) {
			changed = l.summarise(c) || changed
		}
	}
	l.unsettled = nil
}

// summarise follows the rules of a call, and reports whether that made its summary worse.
func (l *Lister) summarise(c call) bool {
	s := l.summaries[c]
	for _, rule := range l.rules[c.pred] {
		head, body := term.HeadAndBody(rule)
		_, args, _ := term.Callable(head)
		ground, loose, chooses := Variables{}, Variables{}, false
		for i, arg := range args {
			if c.ground&(1<<i) != 0 {
				ground.add(arg)
			}
		}
		for i, arg := range args {
			if c.loose && c.ground&(1<<i) == 0 {
				v, plain := arg.(term.Slot)
				chooses = chooses || !plain || ground[v] || loose[v] // the head itself tests the argument
				loose.add(arg)
			}
		}
		f := newFlow(ground, loose)
		f.differs = chooses
		s.pure = l.pass(body, f) && s.pure
		s.ground &= f.groundAmong(args)
	}
	changed := s != l.summaries[c]
	l.summaries[c] = s
	return changed
}

// builtinModes has the call patterns of the built-in predicates that are pure in some arguments.
// An argument marked - may be loose, and ends up ground if those marked + are. Any other built-in has only +.
var builtinModes = map[string]string{
	"=/2": "+- -+", "is/2": "-+", "between/3": "++-", "succ/2": "+- -+", "plus/3": "++- +-+ -++", "numlist/3": "++-", "compare/3": "-++",
	"member/2": "-+", "append/2": "+-", "append/3": "++- --+", "select/3": "-+-", "nextto/3": "--+", "nth0/3": "-+-", "nth1/3": "-+-",
	"length/2": "+-", "last/2": "+-", "reverse/2": "+-", "permutation/2": "+-", "delete/3": "++-", "subtract/3": "++-",
	"sum_list/2": "+-", "sumlist/2": "+-", "max_list/2": "+-", "min_list/2": "+-", "sort/2": "+-", "msort/2": "+-",
	"nth0/4": "-+--", "nth1/4": "-+--", "select/4": "-++-", "selectchk/3": "++-", "include/3": "++-", "exclude/3": "++-",
	"max_member/2": "-+", "min_member/2": "-+", "sort/4": "+++-", "flatten/2": "+-", "list_to_set/2": "+-", "list_to_ord_set/2": "+-",
	"union/3": "++-", "intersection/3": "++-", "ord_add_element/3": "++-", "ord_del_element/3": "++-", "ord_union/3": "++-", "ord_subtract/3": "++-",
	"arg/3": "-+-", "=../2": "+- -+", "atom_concat/3": "++- --+", "atom_length/2": "+-", "atom_chars/2": "+- -+", "atom_number/2": "+-",
	"atomic_list_concat/2": "+-", "atomic_list_concat/3": "++-", "string_concat/3": "++- --+",
}

// builtin reports whether a predicate is the machine's or the meta level's, and not the program's.
func (l *Lister) builtin(pred term.Indicator) bool {
	switch pred.String() {
	case "demo/2", "demo/3", "add/3", "replace/4", "entails/3", "revise/4", "resolutions/2":
		return l.rules[pred] == nil && !l.modes.defined(pred)
	}
	return l.rules[pred] == nil && l.modes.builtin(pred)
}

func (l *Lister) passBuiltin(goal term.Term, f *flow) bool {
	pred, args, _ := term.Callable(goal)
	name := pred.String()
	switch name {
	case `\+/1`, "not/1", "tnot/1", "forall/2":
		return f.same(goal)
	case "findall/3", "aggregate_all/3", "setof/3", "bagof/3":
		agree := f.same(args[0], args[1])
		f.aliased.add(args[2])
		if l.grounds(unquantified(args[1]), f).cover(args[0]) {
			f.ground.add(args[2])
		}
		if name == "setof/3" || name == "bagof/3" { // they bind the variables that they group by
			f.aliased.add(args[1])
		}
		return agree
	}
	agree := name == "=/2" || f.same(goal)
	for pattern := range strings.FieldsSeq(builtinModes[name]) {
		var inputs []term.Term
		for i, arg := range args {
			if pattern[i] == '+' {
				inputs = append(inputs, arg)
			}
		}
		agree = agree || f.same(inputs...)
		if f.ground.include(VariablesOf(inputs...)) {
			f.ground.add(goal)
		}
	}
	f.aliased.add(goal)
	return agree
}

// unquantified returns Goal for V^Goal.
func unquantified(goal term.Term) term.Term {
	if args, ok := term.ArgsOf(goal, term.NewAtom("^"), 2); ok {
		return unquantified(args[1])
	}
	return goal
}
