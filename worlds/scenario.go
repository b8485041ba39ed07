package worlds

import (
	"cmp"
	"context"
	"io"
	"path/filepath"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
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
	// Warnings point at what is allowed but likely a slip.
	Warnings []*syntax.Error
}

// Load reads the scenario in a file or, if there is no such file, the bundled
// one of that name. The options are those of the start theory.
func Load(ctx context.Context, nameOrPath string, opts ...meta.Option) (*Scenario, error) {
	src, err := openScenario(nameOrPath)
	if err != nil {
		return nil, err
	}
	return read(ctx, src, opts)
}

// Read reads a scenario from r. The name is for messages, and the path of a
// world is taken relative to its folder.
func Read(ctx context.Context, name string, r io.Reader, opts ...meta.Option) (*Scenario, error) {
	src, err := decode(name, r)
	if err != nil {
		return nil, err
	}
	return read(ctx, src, opts)
}

// A reader gathers a scenario from its file and the worlds beneath it.
type reader struct {
	ctx  context.Context
	opts []meta.Option
	ops  *syntax.Operators
	// files are being read, each the world of the one before.
	files []source

	Scenario
	rules        []syntax.Sentence
	declared     []term.Indicator // the types, and what effects add
	start, goal  arrangement
	setup        []planner.Action
	conditions   []syntax.Sentence // every goal, to be checked for slips
	needQuotes   map[string]bool   // names of objects
	actionsByKey map[string]syntax.Pos
}

func read(ctx context.Context, src source, opts []meta.Option) (*Scenario, error) {
	r := &reader{ctx: ctx, opts: opts, needQuotes: map[string]bool{}, actionsByKey: map[string]syntax.Pos{}}
	if err := r.declare(); err != nil {
		return nil, err
	}
	if err := r.file(src); err != nil {
		return nil, err
	}
	r.Name = cmp.Or(r.Name, stem(filepath.Base(src.name)))
	if err := r.finish(); err != nil {
		return nil, err
	}
	r.warn()
	scenario := r.Scenario // a copy, so that the reader can be collected
	return &scenario, nil
}

// file adds one file to the scenario. The world comes first and then the
// rules, wherever they stand, because they may declare operators for the rest.
func (r *reader) file(src source) error {
	root, err := document.Parse(src.name, src.text)
	if err != nil {
		return err
	}
	if root.Kind == document.Empty {
		return root.Errorf(`see one with "cairn examples sussman"`, "the scenario is empty")
	}
	r.files = append(r.files, src)
	defer func() { r.files = r.files[:len(r.files)-1] }()
	return readKeys(root, "a scenario",
		key{"name", r.name},
		key{"world", r.world},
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
	if len(r.files) == 1 {
		r.Name = words(n)
	}
	return nil
}
