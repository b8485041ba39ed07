package prover

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

var programs = flag.Int("programs", 2000, "how many random programs the property tests try")

func seeds() uint64 {
	if testing.Short() {
		return uint64(*programs) / 10
	}
	return uint64(*programs)
}

// A world is a context, and the same clauses for the naive evaluator.
type world struct {
	context *Context
	clauses map[string]phrase // by the canonical text of the clause
	model   *naiveModel
}

// A trial is one random program, with a branching history of theories.
type trial struct {
	*testing.T
	*generator
	seed     uint64
	lane     Lane
	universe []term.Term
	worlds   []*world
	rules    []phrase
	earlier  map[term.Term][]*View
	views    []func() // each checks again a view that was given earlier
}

func newTrial(t *testing.T, seed uint64) *trial {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1988)), negation: seed%4 > 0, loops: seed%4 > 1}
	g.constants = []string{"a", "b", "c", "d"}[:2+g.IntN(3)]
	x := &trial{T: t, generator: g, seed: seed, earlier: map[term.Term][]*View{}}
	for _, name := range g.constants {
		x.universe = append(x.universe, term.NewAtom(name))
	}
	config := Config{Restore: Restore(g.IntN(2)), Budget: pick(g, []int64{0, 0, 1, 5000, 30000})}
	empty, err := New(config, nil)
	x.must(err)
	empty.family.tree.policy = recordingPolicy(seed / 4 % 3)
	empty.family.tree.trusted = trustedGoals
	empty.family.tree.handOverSize = 1
	x.lane = empty.NewLane()
	if fuel := pick(g, []int64{0, 0, 1, 7, 40}); fuel > 0 {
		empty.family.tree.fuelFor = func(int64) int64 { return fuel }
	}
	for range 3 + g.IntN(10) {
		x.rules = append(x.rules, g.rule())
	}
	start := slices.Clone(x.rules[1:])
	for range 2 + g.IntN(8) {
		start = append(start, g.fact())
	}
	x.worlds = []*world{x.derive(&world{context: empty, clauses: map[string]phrase{}}, nil, start)}
	return x
}

func (x *trial) must(err error) {
	x.Helper()
	if err != nil {
		x.Fatalf("seed %d: %v", x.seed, err)
	}
}

func (x *trial) derive(parent *world, gone, come []phrase) *world {
	w := &world{clauses: maps.Clone(parent.clauses)}
	var out, in []term.Term
	for _, p := range gone {
		out = append(out, parse(x.T, p.tree))
		delete(w.clauses, syntax.Format(out[len(out)-1]))
	}
	for _, p := range come {
		in = append(in, parse(x.T, p.tree))
		w.clauses[syntax.Format(in[len(in)-1])] = p
	}
	var err error
	w.context, err = parent.context.Replace(out, in)
	x.must(err)
	return w
}

// change derives a world, usually from the latest but sometimes from any.
func (x *trial) change() {
	parent := x.someWorld()
	var gone, come []phrase
	for range 1 + x.IntN(3) {
		switch texts := slices.Sorted(maps.Keys(parent.clauses)); {
		case x.IntN(2) == 0 && len(texts) > 0:
			gone = append(gone, parent.clauses[pick(x.generator, texts)])
		case x.IntN(3) == 0:
			come = append(come, pick(x.generator, x.rules))
		default:
			come = append(come, x.fact())
		}
	}
	w := x.derive(parent, gone, come)
	for _, other := range x.worlds {
		if equal := slices.Equal(w.listing(), other.listing()); equal != (w.context == other.context) {
			x.Fatalf("seed %d: equal clauses is %v, but equal handles is not", x.seed, equal)
		}
	}
	x.worlds = append(x.worlds, w)
}

func (w *world) listing() []string { return slices.Sorted(maps.Keys(w.clauses)) }

func (x *trial) someWorld() *world {
	if x.IntN(4) == 0 {
		return pick(x.generator, x.worlds)
	}
	return x.worlds[len(x.worlds)-1]
}

func (x *trial) expected(w *world, goal term.Term) (certain, undefined atoms) {
	if w.model == nil {
		var clauses []term.Term
		for _, p := range w.clauses {
			clauses = append(clauses, parse(x.T, p.naive))
		}
		m := naive(clauses, x.universe)
		w.model = &m
	}
	return w.model.answers(goal, x.universe)
}

func (x *trial) ground(answers []term.Term) atoms {
	all := atoms{}
	for _, answer := range answers {
		for _, instance := range instances(answer, x.universe) {
			all[syntax.Format(instance)] = true
		}
	}
	return all
}

func (x *trial) compare(w *world, goal term.Term, view *View) {
	x.Helper()
	certain, undefined := x.expected(w, goal)
	got, gotUndefined := x.ground(view.Sorted()), x.ground(view.Undefined())
	right := maps.Equal(got, certain) && maps.Equal(gotUndefined, undefined)
	if !view.Complete() {
		right = !slices.ContainsFunc(slices.Collect(maps.Keys(got)), func(answer string) bool { return !certain[answer] })
	}
	if !right || view.Len() != len(view.Sorted()) {
		x.Fatalf("seed %d: %s gives %v and undefined %v (complete: %v), want %v and %v, in\n%s", x.seed,
			syntax.Format(goal), got, gotUndefined, view.Complete(), certain, undefined, strings.Join(w.listing(), ".\n"))
	}
}

// impatient is a context that is cancelled once it has been consulted so many times.
type impatient struct {
	context.Context
	patience *int
}

func (c impatient) Err() error {
	*c.patience--
	if *c.patience < 0 {
		return context.Canceled
	}
	return nil
}

func (x *trial) ask(goal term.Term) {
	w := x.someWorld()
	ctx, want := x.Context(), 0
	switch x.IntN(10) {
	case 0:
		want = 1 + x.IntN(2)
	case 1:
		ctx = impatient{ctx, new(1 + x.IntN(3))}
	case 2:
		why, err := w.context.Why(ctx, goal, 0)
		x.must(err)
		x.checkProofs(w, why)
	case 3:
		x.compareAny(w, goal)
	case 4:
		ctx = x.lane.Enter(ctx)
	case 5:
		ctx = Transient(ctx)
	}
	view, err := w.context.Ask(ctx, goal, want)
	if !errors.Is(err, context.Canceled) {
		x.must(err)
		if !view.Complete() && (want == 0 || view.Len() < want) {
			x.Fatalf("seed %d: %s stopped early", x.seed, syntax.Format(goal))
		}
	}
	x.compare(w, goal, view)
	x.compareDiff(goal, view)
	x.views = append(x.views, func() { x.compare(w, goal, view) })
	tr := w.context.family.treeFor(ctx)
	if x.IntN(4) == 0 {
		tr.visits.dropRepeats()
		tr.sweep()
	}
	x.must(tr.check())
}

func (x *trial) compareAny(w *world, goal term.Term) {
	certain, undefined := x.expected(w, goal)
	i, err := w.context.Any(x.Context(), term.NewAtom("fail"), goal)
	if undecided := len(certain) == 0 && len(undefined) > 0; (i == 1) != (len(certain) > 0 || undecided) || errors.Is(err, ErrUndefined) != undecided {
		x.Fatalf("seed %d: Any gives %d and %v for %s, want %v and undefined %v", x.seed, i, err, syntax.Format(goal), certain, undefined)
	}
}

// compareDiff checks the difference, both ways, between a view and an earlier one of the same goal.
func (x *trial) compareDiff(goal term.Term, view *View) {
	x.earlier[goal] = append(x.earlier[goal], view)
	before := pick(x.generator, x.earlier[goal])
	only := func(in, notIn *View) []term.Term {
		return slices.DeleteFunc(in.Sorted(), func(answer term.Term) bool {
			_, found := slices.BinarySearchFunc(notIn.Sorted(), answer, term.Compare)
			return found
		})
	}
	instances := func(rows Rows) (all []term.Term) {
		for i := range rows.Len() {
			all = append(all, instantiate(term.Freeze(goal), rows.Row(i)))
		}
		return all
	}
	for _, pair := range [][2]*View{{before, view}, {view, before}} {
		goneRows, comeRows := pair[1].Since(pair[0])
		gone, come := instances(goneRows), instances(comeRows)
		if !slices.EqualFunc(gone, only(pair[0], pair[1]), term.Equal) || !slices.EqualFunc(come, only(pair[1], pair[0]), term.Equal) {
			x.Fatalf("seed %d: the views of %s do not differ by %v and %v", x.seed, syntax.Format(goal), x.ground(gone), x.ground(come))
		}
	}
}

// checkProofs checks that every answer has a proof without cycles, made of true goals and the theory's clauses.
func (x *trial) checkProofs(w *world, why Explanation) {
	if len(why.Proofs) != why.View.Len() || (len(why.Obstacles) > 0) != (why.View.Len()+len(why.View.Undefined()) == 0) {
		x.Fatalf("seed %d: %d answers, but %d proofs and %d obstacles", x.seed, why.View.Len(), len(why.Proofs), len(why.Obstacles))
	}
	finished := map[*Proof]bool{}
	var visit func(p *Proof)
	visit = func(p *Proof) {
		if done, met := finished[p]; met && !done {
			x.Fatalf("seed %d: the proof of %s is circular", x.seed, syntax.Format(p.Goal))
		} else if met {
			return
		}
		finished[p] = false
		if p.Clause != nil {
			if certain, _ := x.expected(w, p.Goal); len(certain) == 0 || !w.context.Has(p.Clause) {
				x.Fatalf("seed %d: %s does not follow by %s", x.seed, syntax.Format(p.Goal), syntax.Format(p.Clause))
			}
		}
		for _, child := range p.Children {
			visit(child)
		}
		finished[p] = true
	}
	for _, p := range why.Proofs {
		visit(p)
	}
}

// TestTreeAgreesWithNaiveEvaluator asks random goals in random theories of a branching
// history: with and without loops through negation, eviction, replay, short rounds and cancellation.
func TestTreeAgreesWithNaiveEvaluator(t *testing.T) {
	t.Parallel()
	for seed := range seeds() {
		x := newTrial(t, seed)
		goals := make([]term.Term, 5)
		for i := range goals {
			goals[i] = parse(t, x.goal())
		}
		for range 10 {
			for range x.IntN(5) {
				x.ask(pick(x.generator, goals))
			}
			x.change()
		}
		for _, again := range x.views {
			again()
		}
	}
}

// TestCyclesDoNotSupportThemselves changes only the edges of a graph, many times, under recursive rules.
func TestCyclesDoNotSupportThemselves(t *testing.T) {
	t.Parallel()
	for seed := range seeds() / 10 {
		x := newTrial(t, 4*seed)
		x.negation, x.constants = true, []string{"a", "b", "c", "d", "e"}
		x.universe = nil
		for _, name := range x.constants {
			x.universe = append(x.universe, term.NewAtom(name))
		}
		rules := []phrase{same("reach(X, Y) :- e(X, Y)"), x.reachRule(), x.reachRule(), same(`p(X) :- reach(a, X), \+ reach(X, a)`)}
		w := x.derive(&world{context: x.worlds[0].context.Empty(), clauses: map[string]phrase{}}, nil, rules)
		goals := []term.Term{parse(t, "reach(X, Y)"), parse(t, "reach(b, Y)"), parse(t, "p(X)")}
		for range 40 {
			var gone, come []phrase
			for range 1 + x.IntN(8) {
				edge := same("e(%s, %s)", pick(x.generator, x.constants), pick(x.generator, x.constants))
				if x.IntN(4) == 0 {
					come = append(come, edge)
				} else {
					gone = append(gone, edge)
				}
			}
			w = x.derive(w, gone, come)
			x.worlds = []*world{w}
			x.ask(pick(x.generator, goals))
		}
	}
}

// TestClosedLabelsAgreeWithNaiveEvaluator closes the tree over all the facts of a
// history, and reads the answers in each of its theories off the labels alone.
func TestClosedLabelsAgreeWithNaiveEvaluator(t *testing.T) {
	t.Parallel()
	closed := uint64(0)
	for seed := range seeds() / 4 {
		x := newTrial(t, seed)
		var fluents []term.Indicator
		for _, s := range signatures {
			fluents = append(fluents, term.Indicator{Name: term.NewAtom(s.name), Arity: s.arity})
		}
		closure := x.worlds[0].context.Close(fluents, 0)
		goal := parse(t, x.goal())
		var err error
		for i := 0; i < 4 && err == nil; i++ {
			x.change()
			_, clauses := x.worlds[0].context.Diff(x.worlds[i+1].context)
			x.must(closure.Add(clauses...))
			_, err = closure.Demo(t.Context(), goal)
		}
		if errors.Is(err, ErrOpen) {
			continue
		}
		labels, err := closure.Labels(t.Context(), goal)
		x.must(err)
		closed++
		for _, w := range x.worlds {
			draft := atms.Set{}.Edit()
			for i, clause := range labels.Clauses {
				draft.Put(atms.Assumption(i), w.context.Has(clause))
			}
			model := labels.Network.Model(draft.Set())
			var answers []term.Term
			for _, answer := range labels.Answers[0] {
				if model.Truth[answer.Node] == atms.True {
					answers = append(answers, answer.Answer)
				}
			}
			if want, _ := x.expected(w, goal); !maps.Equal(x.ground(answers), want) {
				t.Fatalf("seed %d: the labels of %s give %v, want %v", seed, syntax.Format(goal), x.ground(answers), want)
			}
		}
	}
	if closed < seeds()/8 {
		t.Errorf("only %d trees closed", closed)
	}
}

// check verifies what must hold of a tree between goals.
func (tr *tree) check() error {
	for t := range tr.tables.All() {
		if err := tr.checkTable(t); err != nil {
			return fmt.Errorf("%s: %w", syntax.Format(tr.goalOf(t)), err)
		}
	}
	return nil
}

func (tr *tree) checkTable(t *table) error {
	if t.state == open || t.state == complete && t.agenda.first != nil {
		return errors.New("it is open, or complete with work to do")
	}
	if t.inNegativeLoop {
		return nil
	}
	supports, wellFounded := map[nodeID]int32{}, map[nodeID]int32{}
	for r := range tr.resolvents(t) {
		if source := r.source(); source != nil && !r.queued && (!subscribes(r, source) || r.callee != nil && r.callee.state != complete) {
			return errors.New("a resolvent would miss a change")
		}
		for _, e := range r.edges {
			if e.on() {
				supports[e.to]++
			}
			if tr.isWellFounded(&e) {
				wellFounded[e.to]++
			}
		}
	}
	for _, id := range slices.AppendSeq(slices.Collect(t.nodes.All()), maps.Keys(supports)) {
		n := tr.node(id)
		if id == noNode {
			continue
		}
		if n.supports != supports[id] || n.in != (supports[id] > 0) || n.in && (n.wellFounded != wellFounded[id] || n.wellFounded == 0) {
			return fmt.Errorf("a node that is in: %v counts %d and %d supports, not %d and %d", n.in, n.supports, n.wellFounded, supports[id], wellFounded[id])
		}
	}
	return nil
}

func subscribes(r *resolvent, f *deltaLog) bool {
	waiting := f.waiting
	for waiting != nil && waiting != r {
		waiting = waiting.nextWaiting
	}
	return waiting == r
}

func parse(t testing.TB, text string) term.Term {
	t.Helper()
	s, err := syntax.Parse(text, syntax.Pos{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s.Term
}
