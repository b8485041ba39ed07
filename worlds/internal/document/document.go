// Package document reads YAML whose scalars are Prolog text. It is the only
// package that imports the YAML library.
//
// The two languages fight over punctuation. To YAML, [on(a, b)] is the two
// items "on(a" and "b)", and "\+" is a bad escape. Mending such a tree afterwards
// means guessing what was typed, and the library does not say where a scalar ends.
//
// So reading takes two passes. The first finds each scalar in the source,
// taking brackets and quoted atoms as Prolog does, and writes a skeleton: the
// same file, line for line and column for column, with every scalar blanked to
// a run of x. The library then parses the skeleton, which gives the nesting,
// and each x is exchanged for the text that it stood for. No scalar is ever
// resolved to a null, a boolean or a number: that is left to the caller, who
// knows what belongs there.
//
// The reading departs from the standard only for text that no YAML library writes. All else means
// what the standard says, and has a [Doubt] if a person may have meant otherwise.
package document

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cairn/cairn/prover/syntax"
)

// A Kind is one of the shapes that a node can have.
type Kind int

// The kinds of node.
const (
	Empty Kind = iota // a key or a dash with nothing after it
	Scalar
	List
	Mapping
)

// A Style is the way in which a scalar is written.
type Style int

// The styles of scalar.
const (
	Plain  Style = iota
	Quoted       // in single or double quotes
	Block        // under | or >
)

// A Node is a value in a document. Aliases share nodes, so a node must not be changed.
type Node struct {
	Kind Kind
	Pos  syntax.Pos

	// Text is a scalar's content, with its lines folded and its escapes undone.
	Text   string
	Style  Style
	Doubt  *Doubt     // nil unless the scalar may have been meant otherwise
	start  syntax.Pos // where Text starts in the file
	source string     // the scalar as it is laid out in the file from start on, or empty if that is Text

	Items []*Node
	// Flow is true of a list in brackets.
	Flow bool

	// Entries are in the file's order, with merged ones last. No two have the same key.
	Entries []Entry
}

// An Entry is a key, which is a scalar, and its value.
type Entry struct {
	Key, Value *Node
}

// Parse reads the one document in a file's text, which may stand inside a Markdown fence.
func Parse(ctx context.Context, file, text string) (node *Node, err error) {
	defer func() {
		if ctx.Err() != nil { // any loop may have stopped short
			node, err = nil, ctx.Err()
		}
	}()
	text, err = unfence(ctx, file, text)
	if err != nil {
		return nil, err
	}
	s := newScanner(ctx, file, text)
	if err := s.scan(); err != nil {
		return nil, orLookalike(text, err)
	}
	root, err := parseSkeleton(ctx, s.skeleton)
	if err != nil {
		return nil, orLookalike(text, s.locate(err))
	}
	if root == nil {
		return &Node{Pos: syntax.Pos{File: file, Line: 1, Column: 1}}, nil
	}
	b := builder{ctx: ctx, file: file, scalars: s.scalars, anchored: map[*yaml.Node]anchored{}, spare: len(text) + maxAliased}
	return b.build(root, 0)
}

// orLookalike explains an error in the structure by a typographic dash, a full-width
// colon or the like, if there is one on its line before any key has ended.
func orLookalike(text string, err error) error {
	fault, placed := errors.AsType[*syntax.Error](err)
	if !placed {
		return err
	}
	start := syntax.Pos{File: fault.Pos.File, Line: 1, Column: 1}
	for line := range strings.Lines(text) {
		if start.Line == fault.Pos.Line {
			line, _, _ = strings.Cut(line, "#")
			line, _, _ = strings.Cut(line, ": ")
			return cmp.Or(syntax.Lookalike(line, start), err)
		}
		start.Line++
	}
	return err
}

// Lookalike returns an error if a scalar without quotes holds a typographic or invisible character.
func (n *Node) Lookalike() error {
	if n.Style != Plain {
		return nil
	}
	return syntax.Lookalike(cmp.Or(n.source, n.Text), n.start)
}

// Prolog returns a reader of a scalar's text that gives positions in the file.
func (n *Node) Prolog(ops *syntax.Operators) *syntax.Reader {
	r := syntax.NewReader(n.Text, n.start)
	r.SetOperators(ops)
	if n.source != "" {
		r.SetSource(n.source)
	}
	return r
}

// Errorf returns an error at the node.
func (n *Node) Errorf(hint, format string, args ...any) error {
	return errorAt(n.Pos, hint, format, args...)
}

func errorAt(pos syntax.Pos, hint, format string, args ...any) error {
	return syntax.Errorf(pos, format, args...).WithHint(hint)
}

// Is reports whether the node is one of the given words, written without quotes.
func (n *Node) Is(words ...string) bool {
	return n.Kind == Scalar && n.Style == Plain && slices.Contains(words, n.Text)
}

// Null reports whether the node says "nothing" in one of YAML's ways.
func (n *Node) Null() bool {
	return n.Kind == Empty || n.Is("~", "null", "Null", "NULL")
}

// String names the kind, for messages.
func (k Kind) String() string {
	return [...]string{Empty: "nothing", Scalar: "text", List: "a list", Mapping: "a mapping"}[k]
}
