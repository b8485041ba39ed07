package pddl_test

// Random plans for the random tasks of property_test.go are judged twice: by Cairn, and by the book.

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/term"
)

// A tolledModel has a cost for go, which reads a function that some objects lack.
type tolledModel struct {
	model
	tolls           map[string]float64
	divides, metric bool
}

func (g generator) tolledModel() tolledModel {
	m := tolledModel{g.model(), map[string]float64{}, g.IntN(2) == 0, g.IntN(2) == 0}
	m.goal = g.condition(1, nil, true, true)
	for i := range m.actions { // more steps are possible than in the model
		m.actions[i].xKind, m.actions[i].precondition = "object", g.condition(g.IntN(3), []string{"?x", "?y"}, true, true)
	}
	for _, object := range objectsOf["object"] {
		if g.IntN(5) > 0 {
			m.tolls[object] = float64(g.IntN(4))
		}
	}
	return m
}

func (m tolledModel) text() (domain, problem string) {
	cost, values := "(toll ?x)", ""
	if m.divides {
		cost = "(/ 6 (toll ?x))"
	}
	for _, object := range slices.Sorted(maps.Keys(m.tolls)) {
		values += fmt.Sprintf("(= (toll %s) %v) ", object, m.tolls[object])
	}
	m.actions = slices.Clone(m.actions)
	m.actions[0].effect.text = fmt.Sprintf("(and %s (increase (total-cost) %s))", m.actions[0].effect.text, cost)
	domain, problem = m.model.text()
	if m.metric {
		problem += " (:metric minimize (total-cost))"
	}
	return strings.Replace(domain, "(:derived", "(:functions (total-cost) (toll ?x))\n(:derived", 1),
		strings.Replace(problem, "(:init ", "(:init (= (total-cost) 0) "+values, 1)
}

type modelStep struct {
	time, action int
	x, y         string
}

// try returns the footprint and the cost of a step, and whether it is possible.
func (m tolledModel) try(s state, step modelStep) (f footprint, cost float64, ok bool) {
	a, env, full := m.actions[step.action], environment{"?x": step.x, "?y": step.y}, m.derive(s)
	if !slices.Contains(objectsOf[a.xKind], step.x) || !slices.Contains(objectsOf[a.yKind], step.y) || !a.precondition.holds(full, env) {
		return f, 0, false
	}
	if step.action == 0 {
		cost, ok = m.tolls[step.x]
		if !ok || m.divides && cost == 0 {
			return f, 0, false
		}
		if m.divides {
			cost = 6 / cost
		}
	}
	if !m.metric {
		cost = 1
	}
	f = footprint{state{}, state{}, state{}}
	a.precondition.mentions(env, f.read)
	a.effect.apply(full, env, f)
	for range 3 {
		for _, object := range objectsOf[m.dKind] {
			if f.read["(d "+object+")"] {
				m.d.mentions(environment{"?x": object}, f.read)
			}
		}
	}
	return f, cost, true
}

func (s state) meets(other state) bool {
	return slices.ContainsFunc(slices.Collect(maps.Keys(s)), func(fact string) bool { return other[fact] })
}

// judge returns "valid" and the cost, or else what is wrong.
func (m tolledModel) judge(plan []modelStep) (verdict string, total float64) {
	s := maps.Clone(m.start)
	for time := range 2 * len(plan) {
		var prints []footprint
		for _, step := range plan {
			if step.time != time {
				continue
			}
			f, cost, ok := m.try(s, step)
			if !ok {
				return "impossible", 0
			}
			prints, total = append(prints, f), total+cost
		}
		for i, f := range prints {
			for j, other := range prints {
				if i != j && (f.added.meets(other.read) || f.deleted.meets(other.read) || f.added.meets(other.deleted)) {
					return "interfering", 0
				}
			}
			f.applyTo(s)
		}
	}
	if !m.goal.holds(m.derive(s), nil) {
		return "short", 0
	}
	return "valid", total
}

// plan makes steps that are mostly possible, gives some the time of the one before, and shuffles them.
func (g generator) plan(m tolledModel) (plan []modelStep) {
	s, time := maps.Clone(m.start), 0
	for range 1 + g.IntN(4) {
		time += g.IntN(3)
		step := modelStep{time: max(time-1, 0)}
		for range 12 {
			step.action, step.x, step.y = g.IntN(2), g.pick("a", "b", "c"), g.pick("a", "b", "c")
			if f, _, ok := m.try(s, step); ok {
				f.applyTo(s)
				break
			}
		}
		if g.IntN(10) == 0 {
			step.x = g.pick("a", "b", "c", "stranger")
		}
		plan = append(plan, step)
	}
	g.Shuffle(len(plan), func(i, j int) { plan[i], plan[j] = plan[j], plan[i] })
	return plan
}

func (m tolledModel) planText(plan []modelStep) (text string) {
	for _, step := range plan {
		text += fmt.Sprintf("%.1f: (%s %s %s)\n", 2.5*float64(step.time), m.actions[step.action].name, step.x, step.y)
	}
	return text
}

func TestValidationAgreesWithTheBook(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(300) {
		g := generator{rand.New(rand.NewPCG(seed, 11))}
		m := g.tolledModel()
		domain, problem := m.text()
		s, err := readSections(t, domain, problem)
		if err != nil {
			t.Fatal(err)
		}
		for range 5 {
			plan := g.plan(m)
			text := m.planText(plan)
			want, cost := m.judge(plan)
			met[want]++
			got, err := s.ValidatePlan(t.Context(), "plan", strings.NewReader(text))
			if err != nil || got.Valid != (want == "valid") || got.Valid && got.Cost != cost ||
				strings.HasSuffix(got.Reason, "at the same time") != (want == "interfering") {
				t.Fatalf("%s%s\n%sgot %+v, %v\nwant %s at the cost %v", domain, problem, text, got, err, want, cost)
			}
			// A program that reads the steps and then validates them is not misled.
			sentences, err := s.ReadPlan("plan", strings.NewReader(text))
			var steps []term.Term
			for _, step := range sentences {
				steps = append(steps, step.Term)
			}
			if inTurn, _ := s.Validate(t.Context(), steps); err == nil && inTurn.Valid != got.Valid {
				t.Fatalf("%s%s\n%sgot %+v from the steps alone, want %s", domain, problem, text, inTurn, want)
			}
		}
	}
	for _, verdict := range []string{"valid", "impossible", "interfering", "short"} {
		if met[verdict] < 50 {
			t.Errorf("too few plans are %s: %v", verdict, met)
		}
	}
}

func TestWhyAStepFails(t *testing.T) {
	s, err := readSections(t, `(:types barge tug - boat island) (:predicates (moored ?b ?i) (foggy)) (:functions (total-cost) (miles ?i) (knots ?b) (fee ?i))
		(:action sail-to :parameters (?b - (either barge tug) ?i - island) :precondition (not (moored ?b ?i))
			:effect (and (moored ?b ?i) (increase (total-cost) (/ (miles ?i) (- (knots ?b) 1)))))
		(:action wait :effect (foggy))
		(:action pay :effect (forall (?i - island) (when (foggy) (increase (total-cost) (fee ?i)))))`,
		`(:objects old-one - barge nippy - tug skye mull - island buoy)
		(:init (= (miles skye) 8) (= (knots old-one) 1) (= (knots nippy) 5) (= (fee skye) 1)) (:goal (and))`)
	if err != nil {
		t.Fatal(err)
	}
	for plan, want := range map[string]string{
		"SAIL-TO NIPPY SKYE\n(pay)":       "",
		"sail-to(Nippy, skye) pay()":      "",
		"'Sail-To'(nippy, 'Skye')":        "",
		`["sail-to nippy skye", "pay"]`:   "",
		"(sail-to nippy iona)":            "iona is not an object",
		"(sail-to skye nippy)":            "skye is an island, not a barge or a tug",
		"(sail-to buoy skye)":             "buoy has no type, and so is not a barge or a tug",
		"(sail-to nippy mull)":            "(miles mull) has no value",
		"(sail-to old-one skye)":          "its cost divides by zero",
		"(wait) (pay)":                    "(fee mull) has no value",
		"0: (wait) 0: (sail-to tug skye)": "tug is not an object",
	} {
		verdict, err := s.ValidatePlan(t.Context(), "plan", strings.NewReader(plan))
		if err != nil || verdict.Valid != (want == "") || verdict.Reason != want {
			t.Errorf("%s\ngot  %+v, %v\nwant %s", plan, verdict, err, want)
		}
	}
}

func TestAStepMayBeAnyActionOfItsName(t *testing.T) {
	s, err := readSections(t, `(:predicates (left ?x) (right ?x))
		(:action turn :parameters (?x) :effect (and (left ?x) (increase (total-cost) 1)))
		(:action turn :parameters (?x) :effect (and (right ?x) (increase (total-cost) 5)))
		(:action turn :parameters (?y) :precondition (left ?y) :effect (and (right ?y) (increase (total-cost) 2)))`,
		"(:objects a b) (:goal (and (right a) (right b) (not (left b)))) (:metric minimize (total-cost))")
	if err != nil {
		t.Fatal(err)
	}
	if got := cheapest(t, s); got != 8 {
		t.Errorf("the cheapest plan costs %v", got)
	}
	for plan, want := range map[string]float64{
		"(turn a) (turn b)": 10, "0: (turn a) 0: (turn b) 1: (turn a)": 8, "(turn a)": -1, strings.Repeat("(turn a) (turn b) ", 50): 301,
	} {
		verdict, err := s.ValidatePlan(t.Context(), "plan", strings.NewReader(plan))
		if err != nil || verdict.Valid != (want >= 0) || verdict.Valid && verdict.Cost != want {
			t.Errorf("%s\ngot  %+v, %v\nwant %v", plan, verdict.Verdict, err, want)
		}
	}
}
