package pddl_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/pddl"
)

func readFiles(t *testing.T, domain, problem string) (*worlds.Scenario, error) {
	return pddl.Read(t.Context(), pddl.File{Name: "d", Reader: strings.NewReader(domain)}, pddl.File{Name: "p", Reader: strings.NewReader(problem)})
}

// readSections puts the sections on the second line of their files.
func readSections(t *testing.T, domain, problem string) (*worlds.Scenario, error) {
	return readFiles(t, "(define (domain d)\n"+domain+")", "(define (problem p) (:domain d)\n"+problem+")")
}

// cheapest returns the cost of a cheapest plan, or -1 if there is none. The plan goes through a file and is validated.
func cheapest(t *testing.T, s *worlds.Scenario) float64 {
	t.Helper()
	result, err := s.Plan(t.Context(), planner.Options{Optimal: true})
	switch {
	case err != nil || result.Status == planner.Limit:
		t.Fatal(err, result.Stopped)
	case result.Status == planner.Unsolvable:
		return -1
	}
	var file strings.Builder
	if err := pddl.WritePlan(&file, result.Plan, result.Cost); err != nil {
		t.Fatal(err)
	}
	sentences, err := s.ReadPlan("plan", strings.NewReader(strings.ToUpper(file.String())))
	if err != nil {
		t.Fatal(err)
	}
	var steps []term.Term
	for _, step := range sentences {
		steps = append(steps, step.Term)
	}
	if verdict, err := s.Validate(t.Context(), steps); err != nil || !verdict.Valid || verdict.Cost != result.Cost {
		t.Errorf("%s reads back as %+v, %v", &file, verdict, err)
	}
	return result.Cost
}

func TestAsPeopleWriteIt(t *testing.T) {
	const (
		mark   = "(:predicates (marked ?x)) (:action mark :parameters (?x - %s) :effect (marked ?x))"
		metric = "(:metric minimize (total-cost))"
		tolls  = `(:predicates (at ?x)) (:functions (total-cost) (toll ?x ?y) (fee) - number)
			(:action drive :parameters (?x ?y) :precondition (at ?x) :effect (and (not (at ?x)) (at ?y) (increase (total-cost) %s)))`
		roads = "(:objects a b c) (:init (at a) (= (total-cost) 0) (= (fee) 0.25) (= (toll a c) 9) (= (toll a b) 2.0) (= (toll b c) 0)) (:goal (at c))"
		safe  = `(:predicates (needs ?x ?y) (safe ?x)) (:derived (safe ?x) (forall (?y) (imply (needs ?x ?y) (safe ?y))))
			(:action cut :parameters (?x ?y) :effect (not (needs ?x ?y)))`
	)
	for _, test := range []struct {
		name, domain, problem string
		want                  float64
	}{
		{"any case and order", "(:ACTION Go :Effect (P?X) ; not (here\n :Parameters (?X)) (:Predicates (p ?x))", "(:GOAL (p A)) (:Objects a)", 1},
		{"empty parts", "(:predicates (p)) (:action a :parameters () :precondition () :effect ()) (:action b :precondition :effect (and (p) (and)))", "(:init) (:goal (p))", 1},
		{"a goal that is true", "(:predicates (p) (q))", "(:init (and (p) (not (q)) (p))) (:goal (p))", 0},
		{"an empty goal", "", "(:goal (and))", 0},
		{"an empty disjunction", "", "(:goal (or))", -1},
		{"added and deleted", "(:predicates (p)) (:action a :effect (and (p) (not (p))))", "(:goal (p))", 1},
		{"objects called or and at", "(:predicates (at ?x ?y)) (:action go :parameters (?x) :effect (at at ?x))", "(:objects or at 7 not) (:goal (and (at at or) (at at 7)))", 2},
		{"a predicate called or", "(:predicates (or ?x ?y) (p)) (:action a :parameters (?x) :precondition (or (p) (or ?x ?x)) :effect (p))", "(:objects a) (:init (or a a)) (:goal (p))", 1},
		{"built-in names", `(:types number atom) (:functions (succ ?x))
			(:predicates (number ?x) (length ?x ?y) (succ ?x ?y) (atom ?x) (is ?x ?y) (true) (false) (fail) (add ?x ?y ?z) (call ?x) (member ?x ?y) (halt))
			(:action true :parameters (?x - number ?y - atom) :precondition (and (not (true)) (not (number ?x)) (succ ?x ?y) (not (add ?x ?x ?x)) (fail))
				:effect (and (true) (false) (halt) (length ?x ?y) (atom ?x) (is ?x ?y) (call ?y) (member ?x ?y)))`,
			"(:objects n - number a - atom) (:init (succ n a) (succ a n) (fail) (= (succ n) 1)) (:goal (and (true) (false) (halt) (is n a) (member n a)))", 1},
		{"the names of the meta level", "(:predicates (entails ?x ?y ?z) (resolutions ?x ?y))",
			"(:objects a) (:goal (or (entails a a a) (exists (?x ?y) (resolutions ?x ?y))))", -1},
		{"a type and a predicate of one name", "(:types marked)" + fmt.Sprintf(mark, "marked"), "(:objects a - marked) (:goal (marked a))", 1},
		{"a subtype", "(:types a - b b - c)" + fmt.Sprintf(mark, "c"), "(:objects x -a) (:goal (marked x))", 1},
		{"the wrong type", "(:types a - b)" + fmt.Sprintf(mark, "a"), "(:objects x - b) (:goal (marked x))", -1},
		{"two parents", "(:types a - b a - c)" + fmt.Sprintf(mark, "b"), "(:objects x - a) (:goal (exists (?y - c) (marked ?y)))", 1},
		{"a type under itself", "(:types a - a b - a a - b object - object)" + fmt.Sprintf(mark, "b"), "(:objects x - a) (:goal (marked x))", 1},
		{"either", "(:types a b c)" + fmt.Sprintf(mark, "(either a b)"), "(:objects x - a y - b z - c) (:goal (forall (?v) (or (= ?v z) (marked ?v))))", 2},
		{"a constant declared again", "(:types a) (:constants x - a)" + fmt.Sprintf(mark, "a"), "(:objects x - a) (:goal (forall (?v) (marked ?v)))", 1},
		{"a type without objects", "(:types a) (:predicates (p ?x))", "(:goal (and (forall (?v - a) (p ?v)) (not (exists (?v - a) (and)))))", 0},
		{"a function as a cost", fmt.Sprintf(tolls, "(toll ?x ?y)"), roads + metric, 2},
		{"an expression as a cost", fmt.Sprintf(tolls, "(+ (* 2 (toll ?x ?y)) fee)) (increase total-cost 1"), roads + metric, 6.5},
		{"costs without a metric", fmt.Sprintf(tolls, "(toll ?x ?y)"), roads, 1},
		{"time as the metric", fmt.Sprintf(tolls, "5"), roads + "(:metric minimize (total-time))", 1},
		{"an action without a cost", "(:predicates (p)) (:action a :effect (p))", "(:goal (p))" + metric, 0},
		{"recursion through forall", safe, "(:objects a b c) (:init (needs a b) (needs b c)) (:goal (safe a))", 0},
		{"a cycle is not safe", safe, "(:objects a b c) (:init (needs a b) (needs b c) (needs c b)) (:goal (safe a))", 1},
	} {
		t.Run(test.name, func(t *testing.T) {
			s, err := readSections(t, test.domain, test.problem)
			if err != nil {
				t.Fatal(err)
			}
			if got := cheapest(t, s); got != test.want {
				t.Errorf("the cheapest plan costs %v, want %v", got, test.want)
			}
		})
	}
}

func TestOneFileFromTheDaysOfLisp(t *testing.T) {
	const both = "(in-package \"PDDL\")\n(define (domain d) (:predicates (Prêt)) (:action a :effect (PRÊT)))\n(define (problem p) (:goal (prêt)))"
	s, err := readFiles(t, both, both)
	if err != nil {
		t.Fatal(err)
	}
	if got := cheapest(t, s); got != 1 {
		t.Errorf("the cheapest plan costs %v", got)
	}
}

func TestBundledExample(t *testing.T) {
	s, err := pddl.Load(t.Context(), "greenhouse-domain", "greenhouse-problem")
	if err != nil {
		t.Fatal(err)
	}
	if got := cheapest(t, s); got != 14 || len(s.Warnings) > 0 {
		t.Errorf("the cheapest plan costs %v, with warnings %v", got, s.Warnings)
	}
}

// The form of a condition decides how much work the tree does.
func TestConditions(t *testing.T) {
	for precondition, want := range map[string]string{
		"(and (at ?t ?p) (open ?p))":                             "at(T, P), truck(T), open(P)",
		"(and (not (open ?p)) (parked ?t ?p))":                   `parked(T, P), \+ open(P)`,
		"(not (at ?t ?p))":                                       `truck(T), place(P), \+ at(T, P)`,
		"(and (parked ?t ?p) (forall (?x) (not (at ?x ?p))))":    `parked(T, P), \+ at(X, P)`,
		"(and (= ?p dock) (or (parked ?t ?p) (not (open ?p))))":  `P = dock, (parked(T, P) ; \+ open(P), truck(T))`,
		"(forall (?q - place) (imply (parked ?t ?q) (= ?q ?p)))": `truck(T), place(P), \+ (parked(T, Q), Q \= P)`,
	} {
		s, err := readSections(t, `(:types truck crate place) (:predicates (at ?x ?p) (parked ?t ?p) (open ?p))
			(:action a :parameters (?t - truck ?p - place) :precondition `+precondition+")",
			"(:objects t - truck c - crate dock - place) (:init (at t dock) (at c dock) (parked t dock) (open dock))")
		if err != nil {
			t.Fatal(err)
		}
		if got := (syntax.Writer{Variables: s.Actions[0].Variables}).Format(s.Actions[0].If); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", precondition, got, want)
		}
	}
}

func TestErrors(t *testing.T) {
	const (
		known  = "(:types block) (:predicates (clear ?x) (done)) (:functions (fuel))\n"
		action = known + "(:action a :parameters (?block)\n"
	)
	for _, test := range []struct{ domain, problem, want, hint string }{
		{"(:predicate (p))", "", "d:2:1: expected a section", "did you mean :predicates?"},
		{"(:predicates p)", "", "d:2:14: expected a declaration", "(on ?x ?y)"},
		{"(:predicates (p x))", "", "d:2:17: expected a variable", "?name"},
		{"(:predicates (p) (p ?x))", "", "d:2:18: p is declared on line 2 with 0 arguments", "another name"},
		{"(:types a -)", "", "d:2:11: no type follows", ""},
		{"(:predicates (p ?x- a))", "", "d:2:17: the dash is part of the name ?x-", "?x - a"},
		{"(:predicates (p ?x)) (:derived (not (p ?x)) (and))", "", "d:2:32: the head of a derived predicate cannot be negated", ""},
		{"(:action :effect ())", "", "d:2:1: this action has no name", ""},
		{"(:action a :parameters (?x ?x))", "", "d:2:28: ?x is declared twice", ""},
		{known + "(:action a :parameters (?x - blok))", "", "d:3:30: the type blok is not declared", "did you mean block?"},
		{action + ":preconditions ())", "", "d:4:1: unknown keyword", "did you mean :precondition?"},
		{action + ":effect (done) (done))", "", "d:4:16: expected a keyword", "(and ...)"},
		{action + ":effect done)", "", "d:4:9: expected a list", "brackets"},
		{action + ":effect ((done) (done)))", "", "d:4:9: expected a fact", "(and ...)"},
		{action + ":effect (cleer ?block))", "", "d:4:10: cleer is not declared in :predicates", "did you mean clear?"},
		{action + ":effect (clear))", "", "d:4:9: clear takes 1 argument, but has 0", "d:2:29"},
		{action + ":effect (clear ?blokc))", "", "d:4:16: the variable ?blokc is not declared", "did you mean ?block?"},
		{action + ":effect (clear block))", "", "d:4:16: the object block is not declared", "starts with ?"},
		{action + ":effect (or (done) (done)))", "", "d:4:9: expected a fact, but found (or ...)", ""},
		{action + ":precondition (not (done) (done)))", "", "d:4:15: not takes 1 part, but has 2", ""},
		{action + ":precondition (forall ?x (done)))", "", "d:4:23: the variables of forall go in brackets", ""},
		{action + ":precondition (and (done) :effect (done))", "", "d:4:27: a ) is missing before :effect", "line 4, column 15"},
		{action + ":effect (increase (total-cost) -1))", "", "d:4:32: this cost is negative", ""},
		{action + ":effect (done)) (:derived (done) (and))", "", "d:4:9: done is derived", ""},
		{known + "(:derived (done) (not (done)))", "", "d:3:1: done depends on itself through the negation of done", ""},
		{"(:predicates (a) (b) (c) (d))\n(:derived (d) (not (a))) (:derived (a) (b)) (:derived (b) (or (a) (c)))\n(:derived (c) (not (a)))", "",
			"d:4:1: c depends on itself through the negation of a", ""},
		{known, "(:objects a, b)", "p:2:11: PDDL has no commas", ""},
		{known, "(:objects red) (:init (clear rde))", "p:2:30: the object rde is not declared", "did you mean red?"},
		{known, "(:init (done) (not (done)))", "p:2:15: (done) is given as both true and false", ""},
		{known, "(:init (= (fuel) 1) (= (fuel) 2))", "p:2:21: (fuel) already has the value 1", ""},
		{known, "(:goal (done) (done))", "p:2:1: :goal takes 1 part", "(and ...)"},

		{"(:durative-action a)", "", "d:2:1: durative actions are not supported", "classical"},
		{"(:functions (owner) - object)", "", "d:2:13: object fluents are not supported", ""},
		{action + ":precondition (> (fuel) 0))", "", "d:4:15: numeric fluents are not supported", ""},
		{action + ":precondition (= (fuel) 0))", "", "d:4:15: numeric fluents are not supported", ""},
		{action + ":effect (decrease (fuel) 1))", "", "d:4:9: numeric fluents are not supported", ""},
		{action + ":effect (increase (fuel) 1))", "", "d:4:9: numeric fluents are not supported", ""},
		{action + ":effect (oneof (done) ()))", "", "d:4:9: uncertain effects", ""},
		{action + ":effect (when (done) (increase (total-cost) 1)))", "(:metric minimize (total-cost))", "d:4:22: costs under when or forall", ""},
		{known, "(:init (at 10 (done)))", "p:2:8: timed literals", ""},
		{known, "(:goal (preference p (done)))", "p:2:8: preferences are not supported", ""},
		{known, "(:constraints (always (done)))", "p:2:1: trajectory constraints are not supported", ""},
		{known, "(:metric maximize (total-cost))", "p:2:1: metrics other than", ""},
	} {
		_, err := readSections(t, test.domain, test.problem)
		if fault, ok := errors.AsType[*syntax.Error](err); !ok || !strings.HasPrefix(fault.Error(), test.want) || !strings.Contains(fault.Hint, test.hint) {
			t.Errorf("%s\n%s\ngot  %#v\nwant %s (%s)", test.domain, test.problem, err, test.want, test.hint)
		}
	}
}

func TestWrongFiles(t *testing.T) {
	const domain, problem = "(define (domain d))", "(define (problem p))"
	for _, test := range [][3]string{
		{problem, domain, "d:1:9: expected a domain, but found (problem ...)"},
		{domain, "; nothing", "p:1:1: there is no problem in this file"},
		{"world: blocks", problem, "d:1:1: expected a definition, but found world:"},
		{domain, problem + problem, "p:1:21: a second problem starts here"},
	} {
		if _, err := readFiles(t, test[0], test[1]); err == nil || err.Error() != test[2] {
			t.Errorf("got %v, want %s", err, test[2])
		}
	}
}

func TestWarnings(t *testing.T) {
	s, err := readFiles(t,
		"(define (domain d) (:types a b) (:predicates (p ?x - a) (q ?x - c)) (:action pay :effect (increase (total-cost) 1)))",
		"(define (problem p) (:domain e) (:objects x y - b) (:init (p x) (p y) (= (total-cost) 3)))")
	if err != nil {
		t.Fatal(err)
	}
	want := []string{"p:1:30: the problem is for the domain e", "d:1:65: the type c is not declared",
		"p:1:18: the domain has action costs", "p:1:62: p is declared with the type a", "p:1:71: the cost of a plan will not include"}
	if !slices.EqualFunc(s.Warnings, want, func(got *syntax.Error, want string) bool { return strings.HasPrefix(got.Error(), want) }) {
		t.Errorf("got  %v\nwant %v", s.Warnings, want)
	}
}

// However a task is mangled, it is either read or refused with a position.
func TestMangledTasks(t *testing.T) {
	domain, _ := worlds.Find("greenhouse-domain")
	problem, _ := worlds.Find("greenhouse-problem")
	// A piece is a word, a pair of brackets round one, or anything else by the character.
	pieces := regexp.MustCompile(`\([^()]*\)|[^\s()]+|(?s:.)`).FindAllString(regexp.MustCompile(";.*").ReplaceAllString(domain.Text+problem.Text, ""), -1)
	pieces = slices.DeleteFunc(pieces, func(piece string) bool { return strings.TrimSpace(piece) == "" })
	random := rand.New(rand.NewPCG(5, 6))
	for range 3000 {
		mangled := slices.Clone(pieces)
		for range 1 + random.IntN(2) {
			mangled[random.IntN(len(pieces))] = []string{"", "()", "?", "-", pieces[random.IntN(len(pieces))]}[random.IntN(5)]
		}
		text := strings.Join(mangled, " ")
		_, err := readFiles(t, text, text)
		if fault, ok := errors.AsType[*syntax.Error](err); err != nil && (!ok || fault.Pos.Line == 0) {
			t.Fatalf("%s\n%v", text, err)
		}
	}
}

func TestFormatSpellsATakenNameAsTheFileDid(t *testing.T) {
	s, err := readFiles(t, "(define (domain d) (:predicates (number ?n) (true)))",
		"(define (problem p) (:domain d) (:objects n1) (:goal (and (number n1) (not (true)))))")
	if err != nil {
		t.Fatal(err)
	}
	if got, want := pddl.Format(s.Goal.Term), "(and (number n1) (not (true)))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFormatAction(t *testing.T) {
	s, err := readSections(t, "(:action pick-up :parameters (?x ?From)) (:action wait)", "")
	if err != nil {
		t.Fatal(err)
	}
	if got := pddl.FormatAction(s.Actions[0]) + pddl.FormatAction(s.Actions[1]); got != "(pick-up ?x ?from)(wait)" {
		t.Errorf("got %s", got)
	}
}

func TestSwappedVariablesGetAWarning(t *testing.T) {
	s, err := readFiles(t,
		`(define (domain d) (:types robot room) (:predicates (at ?r - robot ?x - room) (lit ?x - room))
		(:action go :parameters (?r - robot ?x - room ?any) :precondition (lit ?any) :effect (at ?x ?r)))`,
		"(define (problem p) (:domain d) (:objects r - robot hall - room))")
	if err != nil {
		t.Fatal(err)
	}
	if want := "at is declared with the type robot here, which ?x does not have"; len(s.Warnings) != 1 || s.Warnings[0].Message != want {
		t.Errorf("got  %v\nwant %v", s.Warnings, want)
	}
}
