package term

import (
	"fmt"
	"strings"
)

// String shows a compound in a log or a debugger: without quotes or operators, and cut short
// if it is large. For a text that reads back, use Format in package syntax.
func (c *Compound) String() string {
	var text strings.Builder
	writePlain(&text, c)
	return text.String()
}

// maxStringBytes is the length at which the text is cut short. It also bounds the recursion, since each level writes a byte.
const maxStringBytes = 1000

func writePlain(text *strings.Builder, t Term) {
	switch t := Deref(t).(type) {
	case Slot:
		fmt.Fprint(text, "_", int(t))
	case *Var:
		fmt.Fprint(text, "_G", t.Age())
	case Handle:
		fmt.Fprintf(text, "<%s>", t.Kind())
	case *Compound:
		opening, parts, closing := t.name.String()+"(", t.args, ")"
		if items, tail := Items(t); tail == Term(Nil) {
			opening, parts, closing = "[", items, "]"
		}
		text.WriteString(opening)
		for i, part := range parts {
			if i > 0 {
				text.WriteString(", ")
			}
			if text.Len() > maxStringBytes {
				text.WriteString("...")
				break
			}
			writePlain(text, part)
		}
		text.WriteString(closing)
	default:
		fmt.Fprint(text, t)
	}
}
