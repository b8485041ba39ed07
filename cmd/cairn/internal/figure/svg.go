package figure

import (
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover"
)

// This file draws the tree from left to right, as the page does. A node is level
// with its first child, so the layout is one pass that counts the leaves. The font
// is monospaced, so a text's width is known without the font.

// Measures, in pixels.
const (
	margin    = 20
	lineStep  = 20
	boxHeight = 38
	rowStep   = 46
	gap       = 28
	blockSize = 26
	cell      = 7.9 // the width of a character
)

// A canvas is an image that grows to hold what is drawn on it.
type canvas struct {
	strings.Builder
	width, y int // y is where the next thing goes
}

// SVG returns the tree as an image. Above it go the towers of the moments, if they are few and small.
func (t *Tree) SVG(moments []Moment) string {
	c := &canvas{y: margin}
	c.towers(moments)
	c.lines(t.summaries())
	if len(t.Theories) > 1 {
		c.legend(t)
	}
	for _, goal := range t.forest() {
		c.y += lineStep / 2
		c.branch(goal, margin)
	}
	c.lines(append(t.numberedRules(), t.caveats()...))
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13">`+"\n"+
		"<title>%s</title>\n"+`<rect width="100%%" height="100%%" rx="8" fill="#ffffff"/>`+"\n%s</svg>\n",
		c.width+margin, c.y+margin, escape("The search tree of "+t.Goal), c.String())
}

func (c *canvas) lines(texts []string) {
	for _, text := range texts {
		c.text(margin, c.y+14, Grown.palette().text, "", text)
		c.y += lineStep
	}
}

func (c *canvas) text(x, y int, colour, attributes, text string) {
	c.width = max(c.width, x+textWidth(text))
	fmt.Fprintf(c, `<text x="%d" y="%d" fill="%s"%s>%s</text>`+"\n", x, y, colour, attributes, escape(text))
}

func (c *canvas) box(x, y, width, height, radius int, with palette) {
	c.width = max(c.width, x+width)
	fmt.Fprintf(c, `<rect x="%d" y="%d" width="%d" height="%d" rx="%d" fill="%s" %s/>`+"\n", x, y, width, height, radius, with.fill, with.stroke())
}

func (p palette) stroke() string {
	if p.dashed {
		return `stroke="` + p.line + `" stroke-dasharray="4 3"`
	}
	return `stroke="` + p.line + `"`
}

func (c *canvas) legend(t *Tree) {
	used := map[Status]bool{}
	for _, n := range t.Nodes {
		used[n.Status] = true
	}
	x := margin
	for _, s := range []Status{Grown, Reused, BackOn, SwitchedOff, StillOff} {
		if used[s] {
			c.box(x, c.y+8, 22, 14, 3, s.palette())
			c.text(x+28, c.y+19, s.palette().text, "", s.String())
			x += 28 + textWidth(s.String()) + margin
		}
	}
	c.y += 8 + lineStep
}

// branch draws a box with its condition above its text, and then all that lies below it.
func (c *canvas) branch(b *branch, x int) {
	palette, radius, top, above, text := b.Status.palette(), 4, c.y, "", screen.Shorten(b.Text, 44)
	if b.Edge != nil {
		above = screen.Shorten(b.Edge.Condition, 44)
	}
	if n := b.Node; n != nil {
		above = strings.TrimSpace(fmt.Sprintf("#%d %s", n.ID, above))
		if n.Subgoal > 0 {
			above += fmt.Sprintf(" · calls #%d", n.Subgoal)
		}
		if n.Kind == prover.AnswerNode {
			radius = 14
		}
	}
	width := max(textWidth(text), textWidth(above)*11/13) + 20
	c.box(x, top, width, boxHeight, radius, palette)
	c.text(x+10, top+14, "#57606a", ` font-size="11"`, above)
	c.text(x+10, top+30, palette.text, "", text)
	for i, child := range b.Children {
		palette := child.Status.palette()
		if child.Edge != nil {
			palette = child.Edge.Status.palette()
		}
		if i == 0 {
			fmt.Fprintf(c, `<path d="M%d %dh%d" %s/>`+"\n", x+width, top+boxHeight/2, gap, palette.stroke())
		} else {
			fmt.Fprintf(c, `<path d="M%d %dV%dh%d" fill="none" %s/>`+"\n", x+width+gap/2, top+boxHeight/2, c.y+boxHeight/2, gap/2, palette.stroke())
		}
		top = c.y
		c.branch(child, x+width+gap)
	}
	if len(b.Children) == 0 {
		c.y += rowStep
	}
}

// towers draws each moment's towers, side by side, with the change that leads from one to the next.
func (c *canvas) towers(moments []Moment) {
	height := 0
	for _, m := range moments {
		if len(moments) > 4 || len(m.Towers) == 0 || len(m.Towers) > 6 || m.Held != "" {
			return
		}
		for _, tower := range m.Towers {
			height = max(height, len(tower))
		}
	}
	if height > 8 {
		return
	}
	wood := palette{"#f6e7c8", "#8a6a2f", "#1f2328", false}
	x, table := margin, c.y+height*blockSize
	for i, m := range moments {
		if i > 0 {
			arrow := "─ " + m.Title + " →"
			c.text(x+margin, table-blockSize, wood.text, "", arrow)
			x += textWidth(arrow) + 2*margin
		}
		left := x
		for _, tower := range m.Towers {
			width := blockSize + 6
			for _, name := range tower {
				width = max(width, textWidth(name)+12)
			}
			for level, name := range tower {
				c.box(x+8, table-(level+1)*blockSize, width, blockSize, 3, wood)
				c.text(x+8+(width-textWidth(name))/2, table-level*blockSize-9, wood.text, "", name)
			}
			x += width + 8
		}
		x += 8
		c.box(left, table, x-left, 3, 0, palette{fill: wood.line, line: wood.line})
	}
	c.y = table + lineStep
}

func textWidth(text string) int { return int(float64(screen.Width(text)) * cell) }

func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder does not fail
	return out.String()
}
