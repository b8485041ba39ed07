package syntax

import (
	"cmp"
	"context"
	"io"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/cairn/cairn/prover/term"
)

// A Reader reads the sentences of a text, one at a time, so that a directive can
// change the operators for the sentences after it.
type Reader struct{ parser }

// NewReader returns a reader of a text whose first character stands at start.
// If start has no line, positions will have none either.
func NewReader(text string, start Pos) *Reader {
	r := new(Reader)
	r.begin(text, start)
	return r
}

// begin is a function of its own so that NewReader is inlined, and a reader that is not kept stays on the stack.
func (p *parser) begin(text string, start Pos) {
	text = norm.NFC.String(text) // a goal that was typed must have the names of a file that was decoded
	p.text, p.locator, p.next = text, locator{text: text, start: start}, scan(text, 0)
	p.items = make([]term.Term, 0, 4) // enough for most terms
	p.atoms = newAtomCache(len(text))
}

// SetOperators sets the operators for the sentences still to be read.
func (r *Reader) SetOperators(ops *Operators) { r.operators = ops }

// SetContext has the reader stop when a context ends, even within a sentence. It then returns that context's error.
func (r *Reader) SetContext(ctx context.Context) { r.meter.Interrupted = ctx.Err }

// SetSource says that the text is not a plain slice of its file, but was taken out
// of it with indentation, line breaks, quotes or escapes changed, as any kind of
// YAML scalar is. The source is the file itself from the start position on, and
// may run past the end of the text. Positions then refer to the source.
func (r *Reader) SetSource(source string) {
	r.locator = locator{text: r.text, source: source, start: r.locator.start}
}

// Next returns the next sentence, or [io.EOF] if there is none. After an [*Error]
// it goes on behind the next full stop.
func (r *Reader) Next() (Sentence, error) {
	if r.next.kind == tokenEOF {
		return Sentence{}, cmp.Or(r.meter.Err(), io.EOF)
	}
	first := r.next
	whole, err := r.sentence()
	if err == nil && r.next.kind != tokenStop {
		err = r.unexpectedAfterTerm(token{})
	}
	if err != nil {
		err = r.withFeature(first, err)
	}
	for r.next.kind != tokenStop && r.next.kind != tokenEOF {
		r.advance()
	}
	r.advance()
	if err := cmp.Or(r.meter.Err(), err); err != nil {
		return Sentence{}, err
	}
	if whole.priority == 0 { // a fact has no goals to point at
		r.parts = r.parts[:0]
	}
	return r.finish(whole), nil
}

// Only reads the rest of the text as one term, whose full stop is optional.
func (r *Reader) Only() (Sentence, error) {
	first := r.next
	s, err := r.only()
	if r.meter.Stopped() {
		return Sentence{}, r.meter.Err()
	}
	if err != nil {
		err = r.withFeature(first, err)
	}
	return s, err
}

func (r *Reader) only() (Sentence, error) {
	if r.next.kind == tokenEOF {
		return Sentence{}, r.errorAt(r.last.end, "expected a term, but there is nothing here", "")
	}
	whole, err := r.sentence()
	if err != nil {
		return Sentence{}, err
	}
	if r.next.kind == tokenStop {
		r.advance()
		if r.next.kind != tokenEOF {
			return Sentence{}, r.errorAt(r.next.start, "expected one term, but there is more after the full stop",
				"join goals with a comma")
		}
	}
	switch {
	case r.next.kind != tokenEOF:
		return Sentence{}, r.unexpectedAfterTerm(token{})
	case len(r.args) > 0:
		return Sentence{}, r.errorAt(whole.start, "there are more arguments than ? placeholders", "")
	}
	return r.finish(whole), nil
}

// Parse reads a text that holds one term, whose full stop is optional.
func Parse(text string, start Pos, ops *Operators) (Sentence, error) {
	r := NewReader(text, start)
	r.operators = ops
	return r.Only()
}

// Fill is [Parse] for a text in which each bare ? stands for the next of args, so that
// data is never spliced into text. Too few or too many is an error. The atom is written '?'.
func Fill(text string, start Pos, ops *Operators, args ...term.Term) (Sentence, error) {
	return FillContext(context.Background(), text, start, ops, args...)
}

// FillContext is [Fill], but gives up on a long text once a context has ended.
func FillContext(ctx context.Context, text string, start Pos, ops *Operators, args ...term.Term) (Sentence, error) {
	r := NewReader(text, start)
	r.operators, r.filling, r.args = ops, true, args
	if len(text) > 1<<10 { // a shorter text is read at once
		r.SetContext(ctx)
	}
	return r.Only()
}

// finish gives a parsed term its variables and positions.
func (r *Reader) finish(whole operand) Sentence {
	s := Sentence{Term: whole.term, Variables: r.variables, Pos: r.locator.locate(whole.start)}
	if len(r.parts) < 2 {
		return s
	}
	s.outline = &outline{parts: slices.Clone(r.parts)}
	inOrder := make([]*part, len(r.parts))
	for i := range inOrder {
		inOrder[i] = &s.outline.parts[i]
	}
	slices.SortFunc(inOrder, func(a, b *part) int { return cmp.Compare(a.offset, b.offset) })
	for _, p := range inOrder {
		pos := r.locator.locate(p.offset)
		p.line, p.column = pos.Line, pos.Column
	}
	return s
}
