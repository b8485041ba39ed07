package worlds

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"sync"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/cancellable"
	"github.com/cairn/cairn/worlds/internal/dialect"
	"github.com/cairn/cairn/worlds/internal/document"
	"github.com/cairn/cairn/worlds/story"
)

// A Scenario is a planning problem that was read from a file, together with its world.
type Scenario struct {
	// Name is the value of the name key, or else the file's name without its extension.
	Name string
	planner.Problem
	// Objects has the predicates that say what exists: the types under objects, and those that setup changes.
	Objects []term.Indicator
	// Story is nil if there is none, and no fact is unknown. Start takes no account of what is unknown.
	Story *story.Story
	// Warnings point at what is allowed but likely a mistake.
	Warnings []*syntax.Error
	// Dialect is nil unless the scenario was translated from PDDL. It is for this module's own use.
	Dialect dialect.Dialect
}

// Load reads the scenario in a file or, if there is no such file, the bundled
// one of that name. The options are those of the start theory.
func Load(ctx context.Context, nameOrPath string, opts ...meta.Option) (*Scenario, error) {
	return readPromptly(ctx, nameOrPath, func() (string, error) { return open(nameOrPath) }, opts)
}

// Read reads a scenario from r. The name is for messages, and the path of a world is taken
// relative to its folder. If the context ends, a call of r.Read that is blocked is left behind.
func Read(ctx context.Context, name string, r io.Reader, opts ...meta.Option) (*Scenario, error) {
	return readPromptly(ctx, name, func() (string, error) { return syntax.Decode(name, cancellable.Reader(ctx, r)) }, opts)
}

// grace is how long reading may take to stop by itself, once its context has ended.
const grace = 100 * time.Millisecond

// readPromptly returns soon after the context ends. Every loop of the reader heeds it, but
// one step may be long, such as parsing a term of many megabytes. That step is left to finish alone.
func readPromptly(ctx context.Context, name string, source func() (string, error), opts []meta.Option) (*Scenario, error) {
	return cancellable.Call(ctx, grace, func() (*Scenario, error) {
		text, err := source()
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		return read(ctx, name, text, opts)
	})
}

// A reader gathers a scenario from its file and the worlds beneath it.
type reader struct {
	ctx      context.Context
	opts     []meta.Option
	ops      *syntax.Operators
	includes syntax.Includes

	Scenario
	rules       []syntax.Sentence
	declared    []term.Indicator // the predicates that may have no clauses: the types, and what effects add
	start, goal arrangement
	setup       []planner.Action
	unknowns    term.Index                     // the facts of Story.Unknown
	defined     map[string]syntax.Pos          // where each action is defined, by its name as [syntax.Format] writes it
	schemas     map[term.Indicator][]term.Term // the names of actions that have variables

	// The other fields serve only to find likely mistakes.
	conditions []syntax.Sentence      // every goal of every condition
	queries    []query                // the same goals, grouped by condition
	steps      []syntax.Sentence      // the actions that the story names
	added      []syntax.Sentence      // the clauses that effects add
	needQuotes map[string]bool        // the names of objects that Prolog text must put in quotes
	quoted     func() map[string]bool // the atoms that the present file writes in single quotes
	compounds  []*document.Node       // the names of objects that are compounds, such as cell(1, 2)
}

func read(ctx context.Context, name, text string, opts []meta.Option) (*Scenario, error) {
	r := &reader{ctx: ctx, opts: opts, needQuotes: map[string]bool{}, defined: map[string]syntax.Pos{}, schemas: map[term.Indicator][]term.Term{}}
	if err := r.declare(); err != nil {
		return nil, err
	}
	if err := r.file(name, text); err != nil || ctx.Err() != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	r.Name = cmp.Or(r.Name, stem(filepath.Base(name)))
	if err := r.finish(); err != nil {
		return nil, err
	}
	r.warn()
	if err := ctx.Err(); err != nil { // the warnings may be incomplete
		return nil, err
	}
	scenario := r.Scenario // a copy, so that the reader can be collected
	return &scenario, nil
}

// file adds one file to the scenario. The world comes first and then the
// rules, wherever they stand, because they may declare operators for the rest.
func (r *reader) file(name, text string) error {
	root, err := document.Parse(r.ctx, name, text)
	if err != nil {
		return err
	}
	if root.Kind == document.Empty {
		return root.Errorf(`see one with "cairn examples sussman"`, "the scenario is empty")
	}
	quoted := sync.OnceValue(func() map[string]bool { return r.quotedAtoms(root) })
	r.quoted = quoted
	defer r.warnOfQuotedCompounds()
	return readKeys(root, "a scenario",
		key{"world", func(n *document.Node) error {
			defer func() { r.quoted = quoted }()
			return r.world(n)
		}},
		key{"name", r.name},
		key{"rules", r.readRules},
		key{"objects", r.objects},
		key{"start", r.readStart},
		key{"setup", r.readSetup},
		key{"actions", r.actions},
		key{"reactions", r.reactions},
		key{"constraints", r.constraints},
		key{"goal", r.readGoal},
		key{"advice", r.advice},
		key{"unknown", r.unknown},
		key{"story", r.readStory},
	)
}

func (r *reader) name(n *document.Node) error {
	if n.Kind != document.Scalar {
		return n.Errorf("put it in quotes", "the name must be text, not %v", n.Kind)
	}
	r.Name = words(n)
	return nil
}
