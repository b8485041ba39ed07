package document

import (
	"regexp"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
)

var blockHeader = regexp.MustCompile(`^([|>][-+1-9]{0,2})[\pZ\t]*([\pZ\t]#.*)?$`)

// A block is a scalar under a | or a >.
type block struct {
	indicators string // the | or >, with any digit, + or -
	margin     int    // the indentation that is no part of the text
	ragged     bool   // whether a line stands left of the margin, which YAML forbids
}

// blockScalar passes the lines under a | or a >.
func (s *scanner) blockScalar() error {
	if s.inFlow() {
		return s.plainScalar()
	}
	header := s.line(s.at)
	match := blockHeader.FindStringSubmatch(header)
	if match == nil {
		return errorAt(s.pos, "start the text on the next line, or put it in quotes",
			"YAML takes this %c for the start of a block of lines", s.peek())
	}
	b := block{indicators: match[1], margin: -1}
	if i := strings.IndexAny(b.indicators, "123456789"); i >= 0 {
		b.margin = max(s.ownerColumn-1, 0) + int(b.indicators[i]-'0')
	}
	start := min(s.at+len(header)+1, len(s.source))
	stop := start + b.measure(s, s.source[start:])
	node := &Node{Style: Block, source: s.source[start:stop], start: s.pos.After(s.source[s.at:start])}
	s.scalar(stop-s.at, b.read(s, node))
	return nil
}

// measure returns the length of the block with which text starts, and finds its margin.
func (b *block) measure(s *scanner, text string) (size int) {
	for line := range strings.Lines(text) {
		if content := strings.TrimSpace(line); content != "" {
			indent := len(line) - len(strings.TrimLeft(line, " "))
			// A # line that stands left of the text is YAML's comment, as usual.
			if indentation(line) < s.ownerColumn && line[0] != '\t' || isMarker(line) || content[0] == '#' && indentation(line) < b.margin {
				break
			}
			if b.margin < 0 {
				b.margin = indent
			}
			b.ragged = b.ragged || indent < max(b.margin, s.ownerColumn)
		}
		size += len(line)
		if s.cancelled() {
			break
		}
	}
	return size
}

// read gives a node the text of its source. Under >, a line that is indented further is not folded.
func (b *block) read(s *scanner, node *Node) *Node {
	var f folder
	breaks, joinable, pos := 0, false, node.start
	for line := range strings.Lines(node.source) {
		line, ended := strings.CutSuffix(line, "\n")
		indent := len(line) - len(strings.TrimLeft(line, " "))
		if b.margin >= 0 {
			indent = min(indent, b.margin)
		}
		if text := line[indent:]; text != "" {
			folds := b.indicators[0] == '>' && !strings.ContainsAny(text[:1], spaces)
			if joinable && folds {
				f.fold(breaks, text, func() syntax.Pos { return pos.After(line[:indent]) })
			} else {
				f.write(strings.Repeat("\n", breaks))
			}
			f.write(text)
			breaks, joinable = 0, folds
		}
		if ended {
			breaks++
		}
		pos.Line++
		if s.cancelled() {
			break
		}
	}
	switch {
	case strings.Contains(b.indicators, "+"):
		f.write(strings.Repeat("\n", breaks))
	case !strings.Contains(b.indicators, "-") && f.text.Len() > 0 && breaks > 0:
		f.write("\n")
	}
	return f.finish(node, b.ragged)
}
