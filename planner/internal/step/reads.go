package step

// This file finds the facts on which the verdict on a plan may rest, so that a change to any other needs no replay.
//
// It proves nothing. It follows each condition through the rules, and notes every call with the arguments that are known
// from the step's name alone. The condition at(a), \+ on(_, b) thus reads at(a), and each fact of on/2 that ends in b.

import (
	"context"
	"slices"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// A ReadSet has the calls that a plan's steps, its goal, and the reactions and constraints along it may make.
type ReadSet struct {
	calls term.Index // each has ground arguments and distinct variables
	last  []int      // for each call, the index of the last step that may make it
	// masks has, for each predicate, the sets of arguments that its calls bind.
	masks map[term.Indicator][]mask
	// lastOpaque is the index of the last step that may read anything at all, or -1.
	lastOpaque int
}

// A mask has a bit for each of the first 64 arguments of a call.
type mask uint64

// maxTermDepth is the number of nested rules through which a compound argument is followed. Recursion could build them without end.
const maxTermDepth = 4

// pure has the commonest predicates of the library that neither read clauses nor call goals.
const pure = ` !/0 append/3 between/3 is_list/1 last/2 length/2 max_list/2 member/2 memberchk/2 min_list/2 msort/2 nth0/3 nth1/3
	reverse/2 select/3 sort/2 succ/2 sum_list/2 `

// Reads returns the read set of some steps. It holds from any state that has the same rules as the given one.
func (s *Stepper) Reads(ctx context.Context, state meta.Theory, steps []term.Term) (*ReadSet, error) {
	r := reader{ReadSet: &ReadSet{masks: map[term.Indicator][]mask{}, lastOpaque: -1}, rules: map[term.Indicator][]term.Term{}, step: len(steps)}
	r.noteRules(s.Problem, state)
	r.read(nil, 0, s.Goal...)
	r.read(nil, 0, s.Forbidden...)
	for _, reaction := range s.reactions {
		r.read(nil, 0, reaction.whens...)
	}
	for r.step--; r.step >= 0 && r.lastOpaque < 0; r.step-- { // backwards, so that a call is first met at its last step
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if a, b, err := s.lookUp(steps[r.step]); err == nil { // a step of no action fails in every state
			r.read(b, 0, a.parts...)
			r.read(b, 0, a.whens...)
		}
	}
	return r.ReadSet, nil
}

// Touches reports whether the coming or going of a clause may alter the verdict on the steps from an index on.
// It does for every clause that is no ground fact, and the read set no longer holds after such a change.
func (r *ReadSet) Touches(clause term.Term, from int) bool {
	pred, args, _ := term.Callable(clause)
	if r.lastOpaque >= from || term.IsRule(clause) || !term.IsGround(clause) || meta.Builtin(pred) {
		return true
	}
	return slices.ContainsFunc(r.masks[pred], func(m mask) bool {
		i, found := r.calls.Find(m.call(pred, args))
		return found && r.last[i] >= from
	})
}

// call returns the goal that has the arguments in the mask, and a variable for each of the others.
func (m mask) call(pred term.Indicator, args []term.Term) term.Term {
	args, free := slices.Clone(args), term.Slot(0)
	for i := range args {
		if m>>i&1 == 0 {
			args[i], free = free, free+1
		}
	}
	return term.New(pred.Name, args...)
}

// A reader fills a read set.
type reader struct {
	*ReadSet
	rules map[term.Indicator][]term.Term
	step  int // the index of the step whose goals are being read
}

// noteRules takes in the rules of a state, and those that effects may add to it.
func (r *reader) noteRules(p Problem, state meta.Theory) {
	for e := range p.effects {
		if slices.ContainsFunc(e.Add, func(clause term.Term) bool { return term.PredicateOf(clause) == term.Indicator{} }) {
			r.lastOpaque = r.step // the effect is a variable, which may stand for any rule
		}
	}
	p.Start = state
	rules := p.rules()
	for _, rule := range rules {
		pred := term.PredicateOf(rule)
		r.rules[pred] = append(r.rules[pred], rule)
	}
	for _, rule := range rules {
		if head, body := term.HeadAndBody(rule); isMetaCall(head) { // the theory redefines it, but no call of it is a leaf
			r.read(nil, 0, body)
		}
	}
}

// isMetaCall reports whether [sld.Goals] looks through a goal.
func isMetaCall(goal term.Term) bool {
	return !slices.EqualFunc(slices.Collect(sld.Goals(goal)), []term.Term{goal}, term.Equal)
}

// read notes the calls of some goals, any of which may be nil, under a binding. They are in the body of a rule at some depth.
func (r *reader) read(b binding, depth int, goals ...term.Term) {
	for _, goal := range goals {
		if goal == nil {
			continue
		}
		for leaf := range sld.Goals(b.fill(goal)) {
			pred, args, callable := term.Callable(leaf)
			_, isTest := sld.LookupPrimitive(pred)
			switch {
			case isTest:
			case !callable || leaf == term.Term(term.Nil) || meta.Builtin(pred) && !slices.Contains(strings.Fields(pure), pred.String()):
				r.lastOpaque = max(r.lastOpaque, r.step)
			default:
				r.note(pred, args, depth)
			}
		}
	}
}

// note adds a call and, if it is new, the calls of the rules that it may use.
func (r *reader) note(pred term.Indicator, args []term.Term, depth int) {
	var m mask
	for i, arg := range args {
		_, compound := arg.(*term.Compound)
		if term.IsGround(arg) && arg != term.Term(term.Nil) && (!compound || depth < maxTermDepth) { // [] may stand for an unknown argument
			m |= 1 << i
		}
	}
	call := m.call(pred, args)
	if !r.calls.Add(call) {
		return
	}
	r.last = append(r.last, r.step)
	if !slices.Contains(r.masks[pred], m) {
		r.masks[pred] = append(r.masks[pred], m)
	}
	for _, rule := range r.rules[pred] {
		head, body := term.HeadAndBody(rule)
		if b, ok := match(head, call); ok {
			r.read(b, depth+1, body)
		}
	}
}
