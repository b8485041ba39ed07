package worlds

import (
	"slices"
	"strings"
	"sync"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// warn looks for likely mistakes, once the start theory is there to ask.
func (r *reader) warn() {
	r.Warnings = append(r.Warnings, r.Start.WarningsContext(r.ctx, r.conditions...)...)
	r.warnOfQuotes()
	r.warnOfSums()
	r.warnOfValues()
	atoms := sync.OnceValue(r.objectNames)
	r.warnOfStrings(atoms)
	r.warnOfSingletons(atoms)
}

func (r *reader) warnf(pos syntax.Pos, hint, format string, args ...any) {
	r.Warnings = append(r.Warnings, errorAt(pos, hint, format, args...))
}

// warnOfQuotes looks for an object's name that has become a variable or a subtraction.
func (r *reader) warnOfQuotes() {
	for s := range r.each(r.start.facts, r.goal.facts) {
		if len(r.needQuotes) == 0 {
			return
		}
		for t := range subterms(r.ctx, s.Term) {
			if pred, _, ok := term.Callable(t); ok && pred != minus {
				continue
			}
			if name := (syntax.Writer{Variables: s.Variables, Compact: true, MaxBytes: 200}).Format(t); r.needQuotes[name] {
				delete(r.needQuotes, name)
				r.warnf(s.Pos, "for the object, write '"+name+"'", "in Prolog text, %s is not the object of that name", name)
			}
		}
	}
}

// warnOfSums looks for arithmetic in the argument of a fact, as in fuel(N - 1), where nothing evaluates it.
func (r *reader) warnOfSums() {
	plain := sync.OnceValue(r.plainPredicates)
	for s := range r.each(r.added, r.conditions) {
		for goal := range sld.Goals(s.Term) {
			pred, args, _ := term.Callable(goal)
			if i := slices.IndexFunc(args, isSum); i >= 0 && plain()[pred] {
				plain()[pred] = false // once is enough
				sum := r.show(args[i], s.Variables...)
				r.warnf(s.Pos, "give its value to a variable in the condition, as in Value is "+sum,
					"%s is not evaluated in %s", sum, r.show(goal, s.Variables...))
			}
		}
	}
}

// plainPredicates returns the predicates that have no rules, and no ground fact with an operation such as 1-2 for an argument.
func (r *reader) plainPredicates() map[term.Indicator]bool {
	plain := map[term.Indicator]bool{}
	for s := range r.each(r.added, r.start.facts, r.rules) {
		plain[term.PredicateOf(s.Term)] = true
	}
	for s := range r.each(r.added, r.start.facts, r.rules) {
		if _, args, _ := term.Callable(s.Term); term.IsRule(s.Term) || term.IsGround(s.Term) && slices.ContainsFunc(args, isOperation) {
			plain[term.PredicateOf(s.Term)] = false
		}
	}
	return plain
}

func isOperation(t term.Term) bool {
	pred := functor(t)
	return pred.Arity == 2 && slices.Contains([]string{"+", "-", "*", "/"}, pred.Name.String())
}

// isSum reports whether a term can hardly be anything but arithmetic. X-Y and X/Y may be pairs.
func isSum(t term.Term) bool {
	pred, args, _ := term.Callable(t)
	if !isOperation(t) || term.IsGround(t) {
		return false
	}
	return pred.Name.String() == "+" || pred.Name.String() == "*" || slices.ContainsFunc(args, func(arg term.Term) bool {
		_, ok := arg.(term.Int)
		return ok
	})
}

// warnOfSingletons looks for a variable that occurs once, and so matches anything, where
// another name was likely meant: on(a, Table), or Form beside From.
func (r *reader) warnOfSingletons(atoms func() map[string]bool) {
	check := func(pos syntax.Pos, variables []string, shortest int, terms []term.Term) {
		for _, name := range singletons(variables, terms) {
			if r.ctx.Err() != nil {
				return
			}
			meant := strings.ToLower(name)
			ok := len(name) >= shortest && atoms()[meant]
			if numbered := strings.ContainsAny(name[len(name)-1:], digits); !ok && !numbered && len(name) >= minTypoLength {
				meant, ok = syntax.Nearest(name, variables[:min(len(variables), maxCompared)])
			}
			if ok {
				r.warnf(pos, "did you mean "+meant+"? If not, write _"+name,
					"the variable %s occurs only once, so it matches anything", name)
			}
		}
	}
	for _, a := range r.Actions {
		terms := []term.Term{a.Name, a.If, a.Cost}
		for _, e := range a.Effects {
			terms = append(append(append(terms, e.When), e.Delete...), e.Add...)
		}
		check(a.Pos, a.Variables, minTypoLength, terms)
	}
	for _, e := range r.Reactions {
		check(e.Pos, e.Variables, minTypoLength, slices.Concat(e.Delete, e.Add, []term.Term{e.When}))
	}
	for _, c := range r.Constraints {
		check(c.Goal.Pos, c.Goal.Variables, minTypoLength, []term.Term{c.Goal.Term})
	}
	check(r.Goal.Pos, r.Goal.Variables, 1, []term.Term{r.Goal.Term}) // a goal names its blocks, as in on(A, B)
}

const (
	minTypoLength = 3  // a shorter name is a near miss of almost any other
	maxCompared   = 50 // a name is compared with this many others at most, which keeps the time linear
)

// singletons returns the names of the variables that occur once in some terms, but for those that start with _.
func singletons(variables []string, terms []term.Term) (lone []string) {
	counts := make([]int, len(variables))
	for _, t := range terms {
		for v := range term.Variables(t) {
			counts[v.(term.Slot)]++
		}
	}
	for slot, name := range variables {
		if counts[slot] == 1 && !strings.HasPrefix(name, "_") {
			lone = append(lone, name)
		}
	}
	return lone
}

// objectNames returns the atoms that are arguments of the start's facts, or of the goal's.
func (r *reader) objectNames() map[string]bool {
	atoms := map[string]bool{}
	for fact := range r.each(r.start.facts, r.goal.facts) {
		_, args, _ := term.Callable(fact.Term)
		for _, arg := range args {
			if atom, ok := arg.(term.Atom); ok {
				atoms[atom.String()] = true
			}
		}
	}
	return atoms
}
