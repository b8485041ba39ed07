package pddl

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// A File is PDDL text, and its name for messages.
type File struct {
	Name string
	io.Reader
}

// Load reads a domain and a problem, each from a file or, if there is no such
// file, from the bundled example of that name. The options are those of the start theory.
func Load(ctx context.Context, domain, problem string, opts ...meta.Option) (*worlds.Scenario, error) {
	var files []File
	for _, path := range []string{domain, problem} {
		text, err := syntax.ReadFile(path)
		if example, ok := worlds.Find(path); ok && errors.Is(err, fs.ErrNotExist) {
			text, err = example.Text, nil
		}
		if err != nil {
			return nil, err
		}
		files = append(files, File{path, strings.NewReader(text)})
	}
	return Read(ctx, files[0], files[1], opts...)
}

// Read reads a domain and a problem. The options are those of the start theory.
func Read(ctx context.Context, domain, problem File, opts ...meta.Option) (*worlds.Scenario, error) {
	t := newTask(ctx)
	var err error
	t.domain, err = readDefinition(ctx, domain, "domain", domainSections)
	if err != nil {
		return nil, err
	}
	t.problem, err = readDefinition(ctx, problem, "problem", problemSections)
	if err != nil {
		return nil, err
	}
	if err := t.read(); err != nil {
		return nil, err
	}
	return t.translate(opts)
}

// A task gathers what a domain and a problem say. It is read whole before any of it is
// translated, because the form of a condition depends on all that a predicate may hold of.
type task struct {
	// mu guards what is worked out on demand once the task has been read: the objects of kinds, and formulas that are read again.
	mu              sync.Mutex
	ctx             context.Context // the context of the call that is at work on the task
	domain, problem definition

	types      map[string]*kind
	kinds      []*kind             // the types in order of appearance
	tested     map[term.Atom]*kind // the types by the name of the predicate that tests for them
	objects    map[string]object
	declared   []term.Term         // the objects in order of declaration, with repeats
	listed     []int               // the indexes of declared, in a preorder of the types
	listedAt   map[term.Term][]int // where each object is in listed
	predicates map[string]*predicate
	functions  map[string]*predicate
	taken      map[term.Indicator]bool      // the names that predicates, functions and types have been given
	claimed    map[term.Indicator]term.Atom // the first name that was given for each PDDL word

	metric  *sexpr.Expr
	costed  bool // whether the metric is total-cost
	rules   []*rule
	actions []*action
	// definitions has the actions that each name may stand for.
	definitions map[term.Indicator][]*action
	facts       []syntax.Sentence
	absent      []syntax.Sentence    // the facts that :init negates
	values      map[string]term.Term // the values of functions, by the text of the call

	goal           syntax.Sentence
	goalFormula    *formula
	goalScope      scope
	quantifiedGoal bool
	// instances counts the copies of a "for all" body that have been written out in the goal, or in the latest rule.
	instances int

	warnings []*syntax.Error
	warned   map[string]bool
}

func newTask(ctx context.Context) *task {
	t := &task{
		ctx: ctx, types: map[string]*kind{}, tested: map[term.Atom]*kind{}, objects: map[string]object{}, listedAt: map[term.Term][]int{},
		predicates: map[string]*predicate{}, functions: map[string]*predicate{}, definitions: map[term.Indicator][]*action{},
		taken: map[term.Indicator]bool{}, claimed: map[term.Indicator]term.Atom{}, values: map[string]term.Term{}, warned: map[string]bool{},
	}
	t.declareType(universal)
	return t
}

// A stage reads all the sections that have one keyword.
type stage struct {
	sections []sexpr.Expr
	read     func(section sexpr.Expr) error
}

// read takes the sections in the order in which they depend on one another, whatever the files' order.
func (t *task) read() error {
	err := t.readStages(
		stage{t.problem.sections[":domain"], t.checkDomainName},
		stage{t.domain.sections[":types"], t.readTypes},
		stage{t.domain.sections[":constants"], t.readObjects},
		stage{t.problem.sections[":objects"], t.readObjects},
	)
	if err != nil {
		return err
	}
	t.listObjects()
	err = t.readStages(
		stage{t.domain.sections[":predicates"], t.readPredicates},
		stage{t.domain.sections[":functions"], t.readFunctions},
		stage{t.problem.sections[":metric"], t.readMetric},
		stage{t.domain.sections[":derived"], t.readRule},
		stage{t.domain.sections[":action"], t.readAction},
		stage{t.problem.sections[":init"], t.readInit},
		stage{t.problem.sections[":goal"], t.readGoal},
	)
	if err != nil {
		return err
	}
	return t.stratify()
}

func (t *task) readStages(stages ...stage) error {
	for _, s := range stages {
		for _, section := range s.sections {
			if err := cmp.Or(t.ctx.Err(), s.read(section)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *task) translate(opts []meta.Option) (*worlds.Scenario, error) {
	var problem planner.Problem
	for _, a := range t.actions {
		problem.Actions = append(problem.Actions, t.translateAction(a, fixedObjects))
	}
	if t.goalFormula != nil {
		t.goal = t.translateGoal(&t.goalScope, t.goalFormula, fixedObjects)
	}
	clauses := t.facts
	for _, r := range t.rules {
		clauses = append(clauses, t.translateRule(r, fixedObjects))
	}
	clauses = append(clauses, t.typeFacts(slices.DeleteFunc(slices.Clone(t.kinds), func(k *kind) bool { return k.test == nil }))...)
	for _, k := range t.kinds { // a tracker tests them all
		t.nameTest(k)
	}
	if err := t.ctx.Err(); err != nil {
		return nil, err
	}

	declared := meta.WithDeclared(slices.Collect(maps.Keys(t.taken))...)
	var err error
	problem.Start, err = meta.New(t.ctx, clauses, append(slices.Clip(opts), declared)...)
	if err != nil {
		return nil, err
	}
	for _, fact := range t.absent {
		if problem.Start.Has(fact.Term) {
			return nil, sexpr.Expr{Pos: fact.Pos}.Errorf("remove one of the two", "%s is given as both true and false", Format(fact.Term))
		}
	}
	if err := problem.Check(); err != nil {
		return nil, err
	}
	problem.Goal = t.goal
	// The scenario keeps the task, but has no more need of its largest parts.
	t.facts, t.absent, t.values, t.goalFormula, t.problem.sections[":init"] = nil, nil, nil, nil, nil
	return &worlds.Scenario{Name: t.problem.name.Word, Problem: problem, Warnings: slices.Clip(t.warnings), Dialect: t}, nil
}
