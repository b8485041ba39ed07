package pddl

// The translation makes use of knowing all the objects: it leaves out the type tests that
// they cannot fail, and writes out some quantifiers. In a tracker objects come and go. So a
// tracked state has a fact for every type of every object, conditions rely only on what the
// domain declares, and the quantifiers are written out again for the objects of the state.

import (
	"context"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Track implements [dialect.Dialect]. It leaves alone any rule or action that the caller has changed since it was read.
func (t *task) Track(ctx context.Context, p planner.Problem) (tracked, hashed planner.Problem, err error) {
	defer t.lock(ctx)()
	tracked, hashed = p, p
	tracked.Actions, hashed.Actions = slices.Clone(p.Actions), slices.Clone(p.Actions)
	for i, given := range p.Actions {
		a, _ := t.actionOf(given.Name)
		if a == nil {
			continue
		}
		if fixed := t.translateAction(a, fixedObjects); sameAction(given, fixed) {
			open := t.translateAction(a, openObjects)
			tracked.Actions[i].If, tracked.Actions[i].Effects = open.If, open.Effects
			hashed.Actions[i].If = t.hashedCondition(a)
		}
	}
	var deleted, added []term.Term
	for _, r := range t.rules {
		if fixed := t.translateRule(r, fixedObjects).Term; p.Start.Has(fixed) {
			deleted, added = append(deleted, fixed), append(added, t.translateRule(r, openObjects).Term)
		}
	}
	var unhashed []term.Term
	for _, fact := range t.typeFacts(t.kinds) {
		added = append(added, fact.Term)
		if k, _ := t.typing(fact.Term); k.inGuards && !k.inConditions {
			unhashed = append(unhashed, fact.Term)
		}
	}
	if err := ctx.Err(); err != nil {
		return p, p, err
	}
	hashed.Start, _ = p.Start.Delete(unhashed...) // it fails only for a term that is no clause
	tracked.Start, err = p.Start.Replace(deleted, added)
	return tracked, hashed, err
}

func sameAction(a, b planner.Action) bool {
	same := func(x, y term.Term) bool { return x == y || x != nil && y != nil && term.Equal(x, y) }
	return same(a.Name, b.Name) && same(a.If, b.If) && slices.EqualFunc(a.Effects, b.Effects, func(e, f planner.Effect) bool {
		return same(e.When, f.When) && slices.EqualFunc(e.Delete, f.Delete, same) && slices.EqualFunc(e.Add, f.Add, same)
	})
}

func (t *task) Complete(ctx context.Context, state meta.Theory, deleted, added []term.Term) ([]term.Term, []term.Term, error) {
	defer t.lock(ctx)()
	lost, gained := t.typesLost(state, deleted), t.typesGained(state, added)
	deleted, added = slices.Concat(deleted, lost), slices.Concat(added, gained)
	if len(lost)+len(gained) == 0 || !slices.ContainsFunc(t.rules, func(r *rule) bool { return r.writtenOut }) {
		return deleted, added, ctx.Err()
	}
	after, err := state.Replace(deleted, added)
	if err != nil {
		return nil, nil, err
	}
	was, is := t.objectsIn(state), t.objectsIn(after)
	for _, r := range t.rules {
		if !r.writtenOut {
			continue
		}
		old, err := t.ruleOver(r, was)
		if err != nil {
			return nil, nil, err
		}
		fresh, err := t.ruleOver(r, is)
		if err != nil {
			return nil, nil, err
		}
		if !term.Equal(old, fresh) {
			deleted, added = append(deleted, old, t.translateRule(r, openObjects).Term), append(added, fresh)
		}
	}
	return deleted, added, ctx.Err()
}

// ruleOver returns a rule with its quantifiers written out for some objects.
func (t *task) ruleOver(r *rule, objects extent) (term.Term, error) {
	again := *r
	again.scope = scope{slices.Clip(r.scope.names), slices.Clip(r.scope.kinds)}
	if err := t.writeOut(&again, objects); err != nil {
		return nil, err
	}
	return t.translateRule(&again, openObjects).Term, nil
}

// typing takes a fact such as truck(t1) apart. The kind is nil if the clause is anything else.
func (t *task) typing(clause term.Term) (*kind, term.Term) {
	if pred, args, _ := term.Callable(clause); pred.Arity == 1 && t.tested[pred.Name] != nil && term.IsGround(clause) {
		return t.tested[pred.Name], args[0]
	}
	return nil, nil
}

// typesGained returns the new facts that give objects the supertypes of the types that are added.
// A new object whose type is not stated has the type that is declared for the places where it stands.
func (t *task) typesGained(state meta.Theory, added []term.Term) []term.Term {
	var gained, stated term.Index
	give := func(k *kind, object term.Term) {
		for _, above := range t.above(k) {
			gained.Add(t.typeTest(above, object))
		}
	}
	for _, clause := range added {
		if k, object := t.typing(clause); k != nil {
			stated.Add(object)
			give(k, object)
		}
	}
	for _, clause := range added {
		pred, args, _ := term.Callable(clause)
		p := t.predicates[lowered(pred.Name)]
		if p == nil || p.name != pred.Name || len(p.arguments) != len(args) || !term.IsGround(clause) {
			continue
		}
		for i, object := range args {
			if _, typed := stated.Find(object); !typed && !state.Has(t.typeTest(t.types[universal], object)) {
				give(p.arguments[i].declared, object)
			}
		}
	}
	return gained.Terms()
}

// typesLost returns the facts that go with the types that are deleted: those of the
// subtypes, and of the supertypes that the object has for no other reason.
func (t *task) typesLost(state meta.Theory, deleted []term.Term) (lost []term.Term) {
	var objects term.Index
	var denied [][]*kind // the kinds that each of objects is said not to have
	for _, clause := range deleted {
		k, object := t.typing(clause)
		if k == nil || !state.Has(clause) {
			continue
		}
		n := int(objects.Intern(object))
		if n == len(denied) {
			denied = append(denied, nil)
		}
		if k.name == universal {
			denied[n] = slices.Clone(t.kinds)
		}
		denied[n] = append(denied[n], k.below()...)
	}
	for n, object := range objects.Terms() {
		if t.ctx.Err() != nil {
			break
		}
		lacks := func(k *kind) bool { return !state.Has(t.typeTest(k, object)) }
		atRisk := t.above(slices.DeleteFunc(denied[n], lacks)...)
		kept := t.above(without(slices.DeleteFunc(slices.Clone(t.kinds), lacks), atRisk)...)
		for _, k := range without(atRisk, kept) {
			lost = append(lost, t.typeTest(k, object))
		}
	}
	return lost
}

func without(kinds, others []*kind) []*kind {
	excluded := map[*kind]bool{}
	for _, k := range others {
		excluded[k] = true
	}
	return slices.DeleteFunc(slices.Clone(kinds), func(k *kind) bool { return excluded[k] })
}

// objectsIn returns the objects of a tracked state: the declared ones in their order, and then the rest.
func (t *task) objectsIn(state meta.Theory) extent {
	others := map[*kind][]term.Term{}
	for _, clause := range state.Clauses() {
		if k, object := t.typing(clause); k != nil && !k.has(object) {
			others[k] = append(others[k], object)
		}
	}
	known := map[*kind][]term.Term{}
	return func(k *kind) []term.Term {
		if _, ok := known[k]; !ok {
			left := slices.DeleteFunc(slices.Clone(k.objects()), func(object term.Term) bool { return !state.Has(t.typeTest(k, object)) })
			known[k] = append(left, others[k]...)
		}
		return known[k]
	}
}

func (t *task) Goal(ctx context.Context, state meta.Theory, goal syntax.Sentence) (syntax.Sentence, error) {
	if !t.quantifiedGoal || goal.Term == nil || !term.Equal(goal.Term, t.goal.Term) {
		return goal, nil
	}
	defer t.lock(ctx)()
	var sc scope
	f, err := t.goalOver(&sc, t.objectsIn(state))
	if err != nil {
		return goal, err
	}
	own := t.translateGoal(&sc, f, openObjects)
	if err := ctx.Err(); err != nil {
		return goal, err
	}
	return own, nil
}

func (t *task) HasTyping(ctx context.Context, clauses []term.Term) bool {
	defer t.lock(ctx)()
	return slices.ContainsFunc(clauses, func(clause term.Term) bool {
		k, _ := t.typing(clause)
		return k != nil
	})
}
