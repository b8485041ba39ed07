// Package sexpr reads and writes the bracketed notation of PDDL, in which both
// tasks and competition plans are written.
package sexpr

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
)

// maxDepth is the depth to which brackets may nest.
const maxDepth = 1000

// An Expr is a word or a list.
type Expr struct {
	Word string // empty for a list
	// Spelling is the word as it was typed, if [ReadFolded] read it.
	Spelling string
	Items    []Expr
	Pos      syntax.Pos
}

// IsList reports whether the expression is a list.
func (e Expr) IsList() bool { return e.Word == "" }

// Head returns the word with which a list starts, or "".
func (e Expr) Head() string {
	if len(e.Items) == 0 {
		return ""
	}
	return e.Items[0].Word
}

// Args returns the items of a list that follow its head.
func (e Expr) Args() []Expr { return e.Items[min(1, len(e.Items)):] }

// String gives the start of the expression, for messages.
func (e Expr) String() string {
	switch {
	case !e.IsList():
		return fmt.Sprintf("%.60s", e.Word)
	case len(e.Items) == 0:
		return "()"
	case len(e.Items) == 1:
		return fmt.Sprintf("(%.60v)", e.Items[0])
	default:
		return fmt.Sprintf("(%.60v ...)", e.Items[0])
	}
}

// Errorf returns an error at the expression.
func (e Expr) Errorf(hint, format string, args ...any) *syntax.Error {
	return syntax.Errorf(e.Pos, format, args...).WithHint(hint)
}

// A reader keeps the items of all open lists on one stack.
type reader struct {
	fold  bool
	rest  string
	pos   syntax.Pos
	items []Expr
	open  []bracket
	// imbalance is the first sign of a missing or extra bracket. It counts only if they do not balance.
	imbalance *syntax.Error
}

type bracket struct {
	pos   syntax.Pos
	first int // the index of its first item
}

// ReadFolded returns the expressions of a text whose first character stands at start. Their words are in lower case.
func ReadFolded(ctx context.Context, text string, start syntax.Pos) ([]Expr, error) {
	r := reader{fold: true, rest: text, pos: start}
	err := r.read(ctx, math.MaxInt)
	return r.items, err
}

// First returns the expression with which a text starts, and its length in bytes.
func First(ctx context.Context, text string, start syntax.Pos) (Expr, int, error) {
	r := reader{rest: text, pos: start}
	if err := r.read(ctx, 1); err != nil {
		return Expr{}, 0, err
	}
	if len(r.items) == 0 {
		return Expr{}, 0, syntax.Errorf(start, "expected a name or a list")
	}
	return r.items[0], len(text) - len(r.rest), nil
}

// read takes tokens until it has so many whole expressions, or the text ends.
func (r *reader) read(ctx context.Context, wanted int) error {
	const pollInterval = 64
	for n := 0; r.rest != "" && (len(r.open) > 0 || len(r.items) < wanted); n++ {
		if n%pollInterval == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if err := r.token(); err != nil {
			return err
		}
	}
	if n := len(r.open); n > 0 {
		return cmp.Or(r.imbalance, Expr{Pos: r.open[n-1].pos}.Errorf("add the missing )", "this ( is never closed"))
	}
	return nil
}

// word returns the next bytes as a word.
func (r *reader) word(size int) Expr {
	if text := r.rest[:size]; r.fold {
		return Expr{Word: strings.ToLower(text), Spelling: text, Pos: r.pos}
	}
	return Expr{Word: r.rest[:size], Pos: r.pos}
}

func (r *reader) token() error {
	c, size := utf8.DecodeRuneInString(r.rest)
	here := Expr{Pos: r.pos}
	switch {
	case unicode.IsSpace(c):
	case c == ';':
		comment, _, _ := strings.Cut(r.rest, "\n")
		size = len(comment)
	case c == '(':
		if len(r.open) == maxDepth {
			return here.Errorf("", "brackets are nested more than %d deep", maxDepth)
		}
		r.open = append(r.open, bracket{r.pos, len(r.items)})
	case c == ')':
		if len(r.open) == 0 {
			return cmp.Or(r.imbalance, here.Errorf("remove it, or an earlier one", "this ) closes nothing"))
		}
		b := r.open[len(r.open)-1]
		list := Expr{Items: slices.Clone(r.items[b.first:]), Pos: b.pos}
		r.open, r.items = r.open[:len(r.open)-1], append(r.items[:b.first], list)
	case c == '\'' || c == '"':
		size = syntax.QuotedLen(r.rest)
		if size == 0 {
			return here.Errorf("end it with "+string(c), "this quote is not closed on its line")
		}
		r.items = append(r.items, r.word(size))
	default:
		size = wordSize(r.rest)
		here = r.word(size)
		if err := syntax.Lookalike(here.Word, r.pos); err != nil {
			return err
		}
		r.items = append(r.items, here)
		if c == ':' && r.imbalance == nil {
			r.imbalance = r.misplaced(here)
		}
	}
	r.pos, r.rest = r.pos.After(r.rest[:size]), r.rest[size:]
	return nil
}

// misplaced returns an error unless a keyword is two brackets deep, as it is in any section of a definition.
func (r *reader) misplaced(keyword Expr) *syntax.Error {
	switch depth := len(r.open); {
	case depth < 2:
		return keyword.Errorf("remove one from the lines above", "there is a ) too many before %v", keyword)
	case depth > 2:
		inner := r.open[depth-1]
		if inner.first == len(r.items)-1 { // that bracket is the keyword's own
			inner = r.open[depth-2]
		}
		return keyword.Errorf(fmt.Sprintf("the ( at line %d, column %d is still open", inner.pos.Line, inner.pos.Column),
			"a ) is missing before %v", keyword)
	}
	return nil
}

// wordSize measures the word with which text starts. A ? begins a new one.
func wordSize(text string) int {
	_, first := utf8.DecodeRuneInString(text)
	if i := strings.IndexFunc(text[first:], endsWord); i >= 0 {
		return first + i
	}
	return len(text)
}

func endsWord(c rune) bool { return c == '(' || c == ')' || c == ';' || c == '?' || unicode.IsSpace(c) }
