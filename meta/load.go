package meta

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Read reads a Prolog text, obeys its directives, and returns the first theory of a
// new family. The name is for messages, and places the files that the text includes.
// The text may be in any encoding that [syntax.DecodeString] knows.
func Read(ctx context.Context, name, text string, options ...Option) (Theory, error) {
	text, err := syntax.DecodeString(name, text)
	if err != nil {
		return Theory{}, err
	}
	l := newLoader(ctx, options)
	if err := l.read(name, text); err != nil {
		return Theory{}, err
	}
	return l.finish()
}

// New is [Read] for clauses and directives that have been read already.
func New(ctx context.Context, sentences []syntax.Sentence, options ...Option) (Theory, error) {
	l := newLoader(ctx, options)
	l.clauses = make([]syntax.Sentence, 0, len(sentences))
	for _, s := range sentences {
		if err := l.sentence(s); err != nil {
			return Theory{}, err
		}
	}
	return l.finish()
}

// A loader gathers the clauses of a program, and obeys its directives as it meets them.
type loader struct {
	settings
	ctx      context.Context
	clauses  []syntax.Sentence
	warnings []*syntax.Error
	last     []syntax.Sentence // the goals of initialization/1
	includes syntax.Includes

	// Once a directive has run, the program is in database, but for its constraints.
	database    *sld.Database
	constraints []syntax.Sentence
	snapshot    *program // the program of the clauses so far, if a directive has needed their theory
}

func newLoader(ctx context.Context, options []Option) *loader {
	l := &loader{ctx: ctx}
	l.config = prover.Config{Declared: map[term.Indicator]bool{}, Tabled: map[term.Indicator]bool{}}
	for _, option := range options {
		option(&l.settings)
	}
	return l
}

func (l *loader) read(name, text string) error {
	reader := syntax.NewReader(text, syntax.Pos{File: name, Line: 1, Column: 1})
	reader.SetContext(l.ctx)
	for {
		reader.SetOperators(l.config.Operators)
		s, err := reader.Next()
		if errors.Is(err, io.EOF) || s.Term == term.Term(atomEndOfFile) {
			return nil
		}
		if err == nil {
			l.checkCapitals(s)
			err = l.sentence(s)
		}
		if err != nil {
			return err
		}
	}
}

var (
	atomQuery     = term.NewAtom("?-")
	atomEndOfFile = term.NewAtom("end_of_file")
)

// checkCapitals warns of a fact such as parent(Tom, bob), all of whose variables look like names and match anything.
func (l *loader) checkCapitals(s syntax.Sentence) {
	if term.IsGround(s.Term) || len(l.warnings) >= maxHints {
		return
	}
	_, args, _ := term.Callable(s.Term)
	variables := slices.DeleteFunc(slices.Clone(args), term.IsGround)
	isName := func(t term.Term) bool {
		slot, ok := t.(term.Slot)
		return ok && len(s.Variables[slot]) > 2 && s.Variables[slot][0] != '_'
	}
	if len(variables) == len(s.Variables) && !slices.ContainsFunc(variables, func(t term.Term) bool { return !isName(t) }) {
		name := s.Variables[0]
		l.warnings = append(l.warnings, syntax.Errorf(s.Pos, "%s is a variable, so this fact holds whatever stands there", name).
			WithHint("write '"+name+"' for a name, or _"+name+" if that is meant"))
	}
}

// checkChoice looks for a choice rule, such as {a ; b} or {a ; b} = 1. The first is also a lawful clause of {}/1.
func (l *loader) checkChoice(s syntax.Sentence) error {
	head, _ := term.HeadAndBody(s.Term)
	pred, args, _ := term.Callable(head)
	counted := pred.Arity == 2 && sld.Reserved(pred)
	if counted {
		head = args[0]
	}
	inside, ok := term.ArgsOf(head, term.Curly, 1)
	if !ok {
		return nil
	}
	err := syntax.Errorf(s.Pos, "Cairn does not have choice rules, as answer set programming has them").
		WithHint("declare what may be chosen with assumable/1, and ask with --label")
	if counted {
		return err
	}
	if _, _, chosen := term.Callable(inside[0]); chosen && len(l.warnings) < maxHints {
		err.Message += ", so this only defines {}/1"
		l.warnings = append(l.warnings, err)
	}
	return nil
}

func (l *loader) sentence(s syntax.Sentence) error {
	if err := l.ctx.Err(); err != nil {
		return err
	}
	if pred, args, _ := term.Callable(s.Term); pred.Arity == 1 && (pred.Name == term.Neck || pred.Name == atomQuery) {
		s.Term = args[0]
		return withPos(s.Pos, l.directive(s))
	}
	if err := l.checkChoice(s); err != nil {
		return err
	}
	if l.classical {
		s.Term = wrapFormula(s.Term)
	}
	clause, err := sld.Translate(s.Term)
	if err != nil {
		return withPos(s.Pos, err)
	}
	if clause != s.Term {
		s = syntax.Sentence{Term: term.Freeze(clause), Pos: s.Pos}
	}
	l.clauses = append(l.clauses, s)
	if l.database != nil {
		return l.store(s)
	}
	return nil
}

// withPos gives an error a position, unless it has one or is nil.
func withPos(pos syntax.Pos, err error) error {
	if placed, ok := errors.AsType[*syntax.Error](err); err == nil || ok && placed.Pos.Line > 0 {
		return err
	}
	if exception, ok := errors.AsType[*sld.Exception](err); ok && exception.Pos.Line > 0 {
		return err
	}
	located := syntax.Errorf(pos, "%w", err)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		located.Hint = fault.Hint
	}
	return located
}

func (l *loader) store(s syntax.Sentence) error {
	if err := l.ctx.Err(); err != nil {
		return err
	}
	l.snapshot = nil
	if head, _ := term.HeadAndBody(s.Term); head == term.Term(term.False) {
		l.constraints = append(l.constraints, s)
		return nil
	}
	clause, err := sld.Compile(s.Term, s.Pos)
	if err == nil {
		l.database.Append(clause)
	}
	return withPos(s.Pos, err)
}

// run proves the goal of a directive once, against the clauses so far.
func (l *loader) run(goal syntax.Sentence) error {
	if l.database == nil {
		l.database = sld.NewDatabase(nil, l.declared())
		for _, s := range l.clauses {
			if err := l.store(s); err != nil {
				return err
			}
		}
	}
	l.snapshot = nil
	config := sld.Config{Output: l.output, Operators: l.config.Operators, Memory: l.config.Memory / 2}
	m := depthFirstRun{database: l.database, tabled: l.config.Tabled, start: l.theorySoFar}
	for _, err := range m.solve(l.ctx, config, host{file: l.theorySoFar}, goal.Term) {
		if halted(err) {
			return nil
		}
		return withPos(goal.Pos, err)
	}
	failed := syntax.Errorf(goal.Pos, "the directive %s failed", brief(goal.Term, goal.Variables))
	if len(term.Conjuncts(goal.Term)) > 1 {
		failed.Hint = "if this is a constraint, write false :- before it in place of :-"
	}
	l.warnings = append(l.warnings, failed)
	return nil
}

func (l *loader) theorySoFar() (Theory, error) {
	if l.snapshot == nil {
		p, err := newProgram(l.ctx, l.settings, l.current())
		if err != nil {
			return Theory{}, err
		}
		l.snapshot = p
	}
	return l.snapshot.file, nil
}

// current returns the clauses so far, as directives have left them.
func (l *loader) current() []syntax.Sentence {
	if l.database == nil {
		return l.clauses
	}
	written := map[syntax.Pos]syntax.Sentence{}
	for _, s := range l.clauses {
		written[s.Pos] = s
	}
	var clauses []syntax.Sentence
	for c := range l.database.All() {
		if l.ctx.Err() != nil {
			break // whoever takes the clauses looks at the context too
		}
		s, ok := written[c.Pos()]
		if !ok || !term.Equal(s.Term, c.Term()) {
			s = syntax.Sentence{Term: c.Term(), Pos: c.Pos()}
		}
		clauses = append(clauses, s)
	}
	for _, pred := range l.database.Declared() {
		l.config.Declared[pred] = true
	}
	return append(clauses, l.constraints...)
}

func (l *loader) finish() (Theory, error) {
	for _, goal := range l.last {
		if err := l.run(goal); err != nil {
			return Theory{}, err
		}
	}
	p, err := newProgram(l.ctx, l.settings, l.current())
	if err != nil {
		return Theory{}, err
	}
	p.warnings = l.warnings
	return p.file, nil
}

// brief prints a term for a message.
func brief(t term.Term, variables []string) string {
	return syntax.Writer{Variables: variables, MaxBytes: 200}.Format(t)
}
