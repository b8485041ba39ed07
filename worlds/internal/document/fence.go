package document

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
)

// This file finds a document inside a Markdown fence, as it is copied from a page or a chat.

var (
	fenceLine = regexp.MustCompile("^ *(```+|~~~+)[ \t]*([\\w+-]*)")
	keyLine   = regexp.MustCompile(`^[a-z]+:(\s|$)`)
)

// A fenced is a block of code in Markdown.
type fenced struct {
	fence, language string
	pos             syntax.Pos // where the opening fence is
	start, stop     int        // the offsets of its content
}

// unfence returns the content of the fence that holds the document, after as many line breaks
// as stand before it, so that positions are those of the file. Text without a fence is returned as it is.
func unfence(ctx context.Context, file, text string) (string, error) {
	if !strings.Contains(text, "```") && !strings.Contains(text, "~~~") {
		return text, nil
	}
	blocks, strayKey := fences(ctx, file, text)
	if len(blocks) == 0 {
		return text, nil
	}
	if strayKey.Line > 0 {
		return "", errorAt(blocks[0].pos, "remove the fences, or put the whole scenario between them",
			"this is a Markdown fence, but the key on line %d stands outside it", strayKey.Line)
	}
	found := inLanguage(blocks, "yaml", "yml", "json")
	if len(found) == 0 {
		found = inLanguage(blocks, "")
	}
	switch {
	case len(found) == 0:
		return "", errorAt(blocks[0].pos, "a scenario is YAML or JSON", "this Markdown fence holds %.40s", blocks[0].language)
	case len(found) > 1:
		return "", errorAt(found[1].pos, "keep only the one that is meant", "a second Markdown fence starts here, but a file holds only one scenario")
	case found[0].stop == 0:
		return "", errorAt(found[0].pos, "if the text is complete, close the fence or remove it", "this Markdown fence is never closed")
	}
	return strings.Repeat("\n", found[0].pos.Line) + text[found[0].start:found[0].stop], nil
}

// fences returns the blocks of code, and the place of the first line outside them that starts like a key.
// After such a line an indented fence does not count, since it may be inside a scalar.
func fences(ctx context.Context, file, text string) (blocks []fenced, key syntax.Pos) {
	pos, offset, inside, prose := syntax.Pos{File: file, Column: 1}, 0, false, true
	for line := range strings.Lines(text) {
		pos.Line, offset = pos.Line+1, offset+len(line)
		switch match := fenceLine.FindStringSubmatch(line); {
		case ctx.Err() != nil:
			return nil, key
		case inside:
			if last := &blocks[len(blocks)-1]; match != nil && match[2] == "" && strings.HasPrefix(match[1], last.fence) {
				last.stop, inside = offset-len(line), false
			}
		case match != nil && (prose || line[0] != ' '):
			blocks, inside = append(blocks, fenced{fence: match[1], language: strings.ToLower(match[2]), pos: pos, start: offset}), true
		case keyLine.MatchString(line) && key.Line == 0:
			key, prose = pos, false
		case strings.ContainsAny(line[:1], `{"'?`):
			prose = false
		}
	}
	return blocks, key
}

func inLanguage(blocks []fenced, languages ...string) []fenced {
	return slices.DeleteFunc(slices.Clone(blocks), func(b fenced) bool { return !slices.Contains(languages, b.language) })
}
