package worlds

import (
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file follows the calls from each condition into the rules, to find the mistakes that
// depend on who calls a rule, and with which arguments: a count whose group is unbound,
// and theory/1 or doing/1 where they do not mean what they seem to.
//
// A variable is taken to be bound if any goal may bind it, so an unclear case gives no warning.

// A query is a condition as it was written. The planner orders its goals, so any may bind a variable for any other.
type query struct {
	goals []syntax.Sentence
	guard map[string]int // for the when of an effect, [binders] of its action's precondition
	named map[string]int // for a precondition, the variables in the name of its action
}

// A call is a predicate, and a bit for each of its arguments that is an unbound variable.
type call struct {
	pred    term.Indicator
	unbound uint64
}

// A callWalker goes through the goals of one sentence after another.
type callWalker struct {
	*reader
	rules   map[term.Indicator][]syntax.Sentence
	own     map[term.Indicator]bool // the predicates that the scenario gives clauses
	reached map[call]bool
	pending []call
	warned  map[syntax.Pos]bool
	// inCondition is set while the rules are those that some condition reaches.
	inCondition bool

	sentence syntax.Sentence
	bound    func(name string) bool // whether a variable is bound before the sentence
	shared   map[string]int         // the variables that are used outside all subqueries
	counts   map[string]int         // how often each variable occurs in the whole rule or condition
	since    map[string]bool        // the variables that the sentence has bound so far
	trail    []string               // the same variables, in order
}

// maxCalls bounds the ways of calling predicates that are followed, beyond one for each rule.
const maxCalls = 10_000

var (
	doing       = term.Indicator{Name: term.NewAtom("doing"), Arity: 1}
	startTheory = term.Indicator{Name: term.NewAtom("theory"), Arity: 1}
)

func (r *reader) followCalls() {
	f := callWalker{
		reader: r, rules: map[term.Indicator][]syntax.Sentence{}, own: map[term.Indicator]bool{},
		reached: map[call]bool{}, warned: map[syntax.Pos]bool{}, inCondition: true,
	}
	var derived []call
	for s := range r.each(r.rules, r.start.facts, r.added) {
		pred := term.PredicateOf(s.Term)
		f.own[pred] = true
		if term.IsRule(s.Term) {
			f.rules[pred], derived = append(f.rules[pred], s), append(derived, call{pred: pred})
		}
	}
	for _, q := range r.queries {
		f.query(q)
	}
	f.finishCalls()
	f.inCondition = false
	for _, c := range derived {
		f.reach(c)
	}
	f.finishCalls()
}

// reach queues a call whose rules have not been followed with those arguments unbound.
func (f *callWalker) reach(c call) {
	if len(f.rules[c.pred]) > 0 && !f.reached[c] && len(f.reached) < len(f.rules)+maxCalls {
		f.reached[c], f.pending = true, append(f.pending, c)
	}
}

func (f *callWalker) finishCalls() {
	for ; len(f.pending) > 0; f.pending = f.pending[1:] {
		for rule := range f.each(f.rules[f.pending[0].pred]) {
			f.rule(rule, f.pending[0].unbound)
		}
	}
}

func (f *callWalker) query(q query) {
	if !slices.ContainsFunc(q.goals, f.needsFollowing) {
		return
	}
	binders := map[string]int{}
	f.counts, f.shared = map[string]int{}, map[string]int{}
	maps.Copy(f.shared, q.named)
	for s := range f.each(q.goals) {
		countVariables(f.counts, s, s.Term)
		countVariables(f.shared, s, outerGoals(s.Term, false)...)
		for name := range occurrences(s, outerGoals(s.Term, true)...) {
			binders[name]++
		}
	}
	for s := range f.each(q.goals) {
		own := occurrences(s, outerGoals(s.Term, true)...)
		f.bound = func(name string) bool { return q.guard[name] > 0 || binders[name] > min(own[name], 1) }
		f.follow(s, s.Term)
	}
}

// needsFollowing reports whether a goal can lead to a warning. One that only looks up facts cannot.
func (f *callWalker) needsFollowing(goal syntax.Sentence) bool {
	pred := functor(goal.Term)
	_, enclosed := subqueryOf(goal.Term)
	return enclosed || connected(goal.Term) != nil || len(f.rules[pred]) > 0 || pred == startTheory || pred == doing
}

// rule follows the body of a rule. Unbound has a bit for each argument that its caller leaves unbound.
func (f *callWalker) rule(s syntax.Sentence, unbound uint64) {
	head, body := term.HeadAndBody(s.Term)
	_, args, _ := term.Callable(head)
	var given []term.Term
	for i, arg := range args {
		if unbound>>i&1 == 0 {
			given = append(given, arg)
		}
	}
	bound := occurrences(s, given...)
	f.bound = func(name string) bool { return bound[name] > 0 }
	f.counts, f.shared = occurrences(s, s.Term), occurrences(s, append(outerGoals(body, false), head)...)
	f.follow(s, body)
}

func (f *callWalker) follow(s syntax.Sentence, body term.Term) {
	f.sentence, f.since, f.trail = s, map[string]bool{}, nil
	f.goal(body)
}

func (f *callWalker) goal(goal term.Term) {
	if f.ctx.Err() != nil {
		return
	}
	if parts := connected(goal); parts != nil {
		for _, part := range parts {
			f.goal(part)
		}
		return
	}
	inner, ok := subqueryOf(goal)
	if !ok {
		f.call(goal)
		return
	}
	if !isNegation(goal) {
		f.checkGroup(goal, inner)
	}
	before := len(f.trail)
	f.goal(inner.goal)
	for _, name := range f.trail[before:] {
		delete(f.since, name)
	}
	f.trail = f.trail[:before]
	f.bind(inner.result)
}

func (f *callWalker) call(goal term.Term) {
	pred, args, _ := term.Callable(goal)
	c := call{pred: pred}
	for i, arg := range args {
		if slot, ok := arg.(term.Slot); ok && !f.isBound(f.sentence.Variables[slot]) {
			c.unbound |= 1 << i
		}
	}
	f.reach(c)
	if !isTest(pred) {
		f.bind(goal)
	}
	switch {
	case !f.inCondition || f.own[pred]:
	case pred == startTheory:
		f.warnAt(goal, "to ask the present state, call the goal itself, without theory/1 and demo/2",
			"theory/1 gives the start, and not the state that the actions have led to")
	case pred == doing && (f.Story == nil || f.goalIsGiven()):
		f.declared = append(f.declared, doing) // it has no clauses, but this warning says more
		f.warnAt(goal, `put the condition under the "if" of that action, or have the action add a fact and test that`,
			"doing/1 holds only in the steps of a story, so in a plan %s is always false", f.show(goal, f.sentence.Variables...))
	}
}

func (f *callWalker) isBound(name string) bool {
	return name != "_" && (f.since[name] || f.bound(name))
}

func (f *callWalker) bind(t term.Term) {
	for name := range occurrences(f.sentence, t) {
		if !f.since[name] {
			f.since[name], f.trail = true, append(f.trail, name)
		}
	}
}

// checkGroup looks for an unbound variable by which an aggregate seems meant to be grouped, as if it
// gave one result for each of the variable's values. Such a variable is used outside the aggregate too,
// or else it is the only one inside that has a name and occurs once, as V is in load(V, _).
func (f *callWalker) checkGroup(goal term.Term, inner subquery) {
	collected := occurrences(f.sentence, inner.template)
	var lone []string
	others := false
	for v := range term.Variables(inner.goal) {
		switch name := f.sentence.Variables[v.(term.Slot)]; {
		case collected[name] > 0 || f.isBound(name):
		case name[0] != '_' && f.shared[name] > 0:
			f.warnOfGroup(goal, name, "")
			return
		case name[0] != '_' && f.counts[name] == 1:
			lone = append(lone, name)
		default:
			others = true
		}
	}
	if len(lone) == 1 && others && inner.result != nil {
		f.warnOfGroup(goal, lone[0], "; if all are meant, write _"+lone[0])
	}
}

func (f *callWalker) warnOfGroup(goal term.Term, name, otherwise string) {
	f.warnAt(goal, "to take each "+name+" by itself, put a goal that binds it, such as its type, before this one"+otherwise,
		"%s is unbound in %s, so this takes every %[1]s together", name, f.show(goal, f.sentence.Variables...))
}

func (f *callWalker) warnAt(goal term.Term, hint, format string, args ...any) {
	if pos := f.sentence.PosOf(goal); !f.warned[pos] {
		f.warned[pos] = true
		f.warnf(pos, hint, format, args...)
	}
}

// A subquery is a negation or an aggregate: it runs a goal, and keeps none of that goal's bindings.
type subquery struct {
	template, goal, result term.Term // a negation and a forall have only a goal
}

func subqueryOf(goal term.Term) (subquery, bool) {
	switch pred, args, _ := term.Callable(goal); {
	case isNegation(goal), pred.Arity == 2 && pred.Name.String() == "forall":
		return subquery{goal: term.And(args...)}, true
	case pred.Arity == 3 && pred.Name.String() == "aggregate_all", (pred.Arity == 3 || pred.Arity == 4) && pred.Name.String() == "findall":
		return subquery{args[0], args[1], term.List(args[2:]...)}, true
	}
	return subquery{}, false
}

// connected returns the goals that a control construct joins, or nil for any other goal.
func connected(goal term.Term) []term.Term {
	switch pred, args, _ := term.Callable(goal); {
	case pred.Arity == 2 && pred.Name == term.Comma:
		return term.Conjuncts(goal)
	case pred.Arity == 2 && slices.Contains([]string{";", "->", "*->"}, pred.Name.String()),
		pred.Arity == 1 && slices.Contains([]string{"once", "ignore", "call"}, pred.Name.String()):
		return args
	}
	return nil
}

// outerGoals returns the parts of a body that are outside its subqueries. If binding is set, it leaves out the tests.
func outerGoals(body term.Term, binding bool) (parts []term.Term) {
	for pending := []term.Term{body}; len(pending) > 0; pending = pending[1:] {
		inner, enclosed := subqueryOf(pending[0])
		switch joined := connected(pending[0]); {
		case joined != nil:
			pending = append(pending, joined...)
		case enclosed:
			parts = append(parts, inner.result)
		case !binding || !isTest(functor(pending[0])):
			parts = append(parts, pending[0])
		}
	}
	return parts
}

// isTest reports whether a predicate is a comparison that binds nothing.
func isTest(pred term.Indicator) bool {
	tests := []string{"==", `\=`, `\==`, "<", ">", "=<", ">=", "=:=", `=\=`, "@<", "@>", "@=<", "@>="}
	return pred.Arity == 2 && slices.Contains(tests, pred.Name.String())
}

// occurrences counts each variable in some parts of a sentence, by name.
func occurrences(s syntax.Sentence, parts ...term.Term) map[string]int {
	return countVariables(map[string]int{}, s, parts...)
}

// countVariables adds to counts the occurrences of each variable in some parts of a sentence, and returns counts.
func countVariables(counts map[string]int, s syntax.Sentence, parts ...term.Term) map[string]int {
	for _, part := range parts {
		for v := range term.Variables(part) {
			counts[s.Variables[v.(term.Slot)]]++
		}
	}
	return counts
}
