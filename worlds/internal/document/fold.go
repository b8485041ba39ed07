package document

import (
	"strings"

	"github.com/cairn/cairn/prover/syntax"
)

// This file puts together the text of a scalar that has line breaks or escapes.
//
// YAML joins the lines of most scalars with a space, and a library breaks a line wherever
// it likes, even inside a % comment. A person who ends a line with a comment means it to end
// there. Both write the same bytes, so the text is what the standard says, and the other
// reading is kept beside it as a [Doubt].

// A Doubt says that a person may have meant a scalar otherwise than YAML reads it.
type Doubt struct {
	// Warning is at the first place in question.
	Warning *syntax.Error
	// Typed is the scalar as a person may have meant it. It is nil if that is not one scalar.
	Typed *Node
}

// A folder collects the text of a scalar in both readings.
type folder struct {
	text      strings.Builder
	typed     strings.Builder // unused until there is a warning
	warning   *syntax.Error
	lineStart int // the offset in text of the line that is being written
}

// write adds what both readings share.
func (f *folder) write(text string) {
	f.text.WriteString(text)
	if f.warning != nil {
		f.typed.WriteString(text)
	}
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		f.lineStart = f.text.Len() - len(text) + i + 1
	}
}

// differ adds text on which the two readings differ. It calls warning only for the first difference.
func (f *folder) differ(standard, typed string, warning func() *syntax.Error) {
	if f.warning == nil {
		f.warning = warning()
		f.typed.WriteString(f.text.String())
	}
	f.text.WriteString(standard)
	f.typed.WriteString(typed)
}

// fold adds some line breaks in a row. As YAML has it, a single one becomes a space, and of several one is dropped.
// The text of the next line is at the start of next, and where gives its position.
func (f *folder) fold(breaks int, next string, where func() syntax.Pos) {
	switch {
	case breaks > 1:
		f.write(strings.Repeat("\n", breaks-1))
	case hasComment(f.text.String()[f.lineStart:]) && !strings.HasPrefix(next, "%"):
		f.differ(" ", "\n", func() *syntax.Error {
			return syntax.Errorf(where(), "YAML joins this line to the one before, which makes it part of the %% comment there").
				WithHint("put the text under |, which keeps its lines apart, or leave an empty line after the comment")
		})
	default:
		f.write(" ")
	}
	f.lineStart = f.text.Len()
}

// finish gives a node its text. A scalar that no library could have written means what was typed.
func (f *folder) finish(node *Node, handWritten bool) *Node {
	node.Text = f.text.String()
	switch {
	case f.warning == nil:
	case handWritten:
		node.Text = f.typed.String()
	default:
		typed := *node
		typed.Text = f.typed.String()
		node.Doubt = &Doubt{f.warning, &typed}
	}
	return node
}

// hasComment reports whether a line of Prolog has a % outside its quotes.
func hasComment(line string) bool {
	for i := strings.IndexAny(line, `%'"`); i >= 0; i = strings.IndexAny(line, `%'"`) {
		if line[i] == '%' {
			return true
		}
		size := syntax.QuotedLen(line[i:])
		if size == 0 {
			return strings.Contains(line[i:], "%")
		}
		line = line[i+size:]
	}
	return false
}

// spaces are the only characters that YAML drops at the ends of a line that it folds.
const spaces = " \t"

// lineBreaks measures the line breaks with which text starts, and the spaces among and after them.
func lineBreaks(text string) (breaks, size int) {
	size = len(text) - len(strings.TrimLeft(text, spaces+"\n"))
	return strings.Count(text[:size], "\n"), size
}
