package meta

import (
	"cmp"
	"context"
	"io"
	"maps"
	"slices"
	"sync"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A program is what the theories of a family have from their file.
type program struct {
	settings
	file Theory
	// effectful returns the predicates that may write or assert.
	effectful func() map[term.Indicator]bool

	defined   map[term.Indicator]bool
	rules     map[uint64]syntax.Sentence     // the file's rules as they were written, by hash
	someFacts map[term.Indicator][]term.Term // the first few ground facts of each predicate
	warnings  []*syntax.Error
}

type settings struct {
	config    prover.Config
	output    io.Writer
	classical bool
}

// An Option is a setting for [Read] and [New].
type Option func(*settings)

// WithMemory limits the search tree to about so many bytes. The default is 2 GiB.
// A goal that needs more ends with [ErrLimit].
func WithMemory(bytes int64) Option { return func(s *settings) { s.config.Memory = bytes } }

// WithBudget sets how many bytes of the tree are kept between goals. The default is half the memory limit.
// Beyond it the theories visited longest ago are forgotten, and then the least recently asked goals. That changes no answer.
// That is done in sweeps, and between two of them the tree may grow by half the budget.
func WithBudget(bytes int64) Option { return func(s *settings) { s.config.Budget = bytes } }

// WithReplay has nodes keep no bindings, and get them back by replaying the path
// from the root. That saves memory only where bindings are many or large, and costs resolutions.
func WithReplay() Option { return func(s *settings) { s.config.Restore = prover.Replay } }

// WithOutput is where write/1 and its kin write. By default their output is dropped.
func WithOutput(w io.Writer) Option { return func(s *settings) { s.output = w } }

// WithOperators sets the operators to start from.
func WithOperators(ops *syntax.Operators) Option {
	return func(s *settings) { s.config.Operators = ops }
}

// WithDeclared declares predicates, as the directive dynamic does.
func WithDeclared(preds ...term.Indicator) Option {
	return func(s *settings) {
		for _, pred := range preds {
			s.config.Declared[pred] = true
		}
	}
}

// newProgram makes the first theory of a family.
func newProgram(ctx context.Context, s settings, clauses []syntax.Sentence) (*program, error) {
	p := &program{settings: s, defined: map[term.Indicator]bool{}, rules: map[uint64]syntax.Sentence{}}
	p.someFacts = map[term.Indicator][]term.Term{}
	p.config.Declared, p.config.Tabled = maps.Clone(s.config.Declared), maps.Clone(s.config.Tabled)
	p.config.Host = host{file: p.fileTheory, pure: true}.lookup
	file, err := prover.Load(ctx, p.config, clauses)
	if err != nil {
		return nil, err
	}
	p.file = p.theory(file)
	p.effectful = sync.OnceValue(p.findEffectful)
	for _, clause := range clauses {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		head, body := term.HeadAndBody(clause.Term)
		pred, _, _ := term.Callable(head)
		p.defined[pred] = true
		if body != term.Term(term.True) {
			p.rules[term.Hash(clause.Term)] = clause
		} else if facts := p.someFacts[pred]; len(facts) < maxCompared && term.IsGround(head) {
			p.someFacts[pred] = append(facts, head)
		}
	}
	return p, nil
}

func (p *program) theory(c *prover.Context) Theory { return Theory{context: c, program: p} }

func (p *program) fileTheory() (Theory, error) { return p.file, nil }

// asWritten returns a rule with its positions and the names of its variables, if the file has it.
func (p *program) asWritten(rule term.Term) syntax.Sentence {
	if written, ok := p.rules[term.Hash(rule)]; ok && term.Equal(written.Term, rule) {
		return written
	}
	return syntax.Sentence{Term: rule}
}

func (s settings) declared() []term.Indicator {
	return slices.SortedFunc(maps.Keys(s.config.Declared), compareIndicators)
}

func compareIndicators(a, b term.Indicator) int {
	return cmp.Or(term.Compare(a.Name, b.Name), a.Arity-b.Arity)
}
