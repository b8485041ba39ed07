package document_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// A writer spells a value as YAML, in a style that it chooses afresh for each node.
type writer struct {
	random *rand.Rand
	width  int
	out    strings.Builder
	column int
}

func writeYAML(random *rand.Rand, value any) string {
	w := writer{random: random, width: 1 + random.IntN(100)}
	w.put(w.oneOf("", "---\n", "%YAML 1.1\n---\n"))
	if w.oneIn(4) {
		w.flow(value, 1)
	} else {
		w.block(value, 0)
	}
	w.put(w.oneOf("\n", "\n...\n"))
	return w.out.String()
}

func (w *writer) oneIn(n int) bool { return w.random.IntN(n) == 0 }

func (w *writer) oneOf(texts ...string) string { return texts[w.random.IntN(len(texts))] }

func (w *writer) put(text string) {
	w.out.WriteString(text)
	w.column += utf8.RuneCountInString(text)
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		w.column = utf8.RuneCountInString(text[i+1:])
	}
}

func (w *writer) newLine(indent int) { w.put("\n" + strings.Repeat(" ", indent)) }

// gap writes a space or, past the width, a line break.
func (w *writer) gap(indent int) {
	if w.column > w.width {
		w.newLine(indent)
	} else {
		w.put(" ")
	}
}

func (w *writer) shuffledKeys(mapping map[string]any) []string {
	keys := slices.Sorted(maps.Keys(mapping))
	w.random.Shuffle(len(keys), func(i, j int) { keys[i], keys[j] = keys[j], keys[i] })
	return keys
}

// block writes a list or a mapping that is not empty, with a line for each entry.
func (w *writer) block(value any, indent int) {
	items, _ := value.([]any)
	for _, item := range items {
		w.newLine(indent)
		w.put("-")
		w.child(item, indent)
	}
	mapping, _ := value.(map[string]any)
	for _, key := range w.shuffledKeys(mapping) {
		w.newLine(indent)
		if w.oneIn(4) {
			w.put("?")
			w.child(key, indent)
			w.newLine(indent)
		} else {
			w.key(key, false)
		}
		w.put(":")
		w.child(mapping[key], indent)
	}
}

// child writes what follows a dash, a ? or a colon.
func (w *writer) child(value any, indent int) {
	step := 1 + w.random.IntN(4)
	items, _ := value.([]any)
	mapping, _ := value.(map[string]any)
	text, isText := value.(string)
	switch {
	case len(items)+len(mapping) > 0 && !w.oneIn(3):
		w.block(value, indent+step)
	case isText && strings.TrimSpace(text) != "" && w.oneIn(3):
		w.blockScalar(text, indent, step)
	case isText:
		w.put(" ")
		w.scalar(text, indent+step, false)
	default:
		w.put(" ")
		w.flow(value, indent+step)
	}
}

func (w *writer) flow(value any, indent int) {
	separate := func(i int) {
		if i > 0 {
			w.put(",")
			w.gap(indent)
		}
	}
	switch value := value.(type) {
	case []any:
		w.put(w.oneOf("[", "[", "!!seq ["))
		for i, item := range value {
			separate(i)
			w.flow(item, indent)
		}
		w.put("]")
	case map[string]any:
		w.put(w.oneOf("{", "{", "!!map {"))
		for i, key := range w.shuffledKeys(value) {
			separate(i)
			if w.oneIn(4) {
				w.put("? ")
				w.scalar(key, indent, true)
				w.gap(indent)
			} else {
				w.key(key, true)
			}
			w.put(":")
			w.gap(indent)
			w.flow(value[key], indent)
		}
		w.put("}")
	case string:
		w.scalar(value, indent, true)
	case nil:
		w.put(w.oneOf("null", "!!null ''"))
	case int:
		w.put(fmt.Sprintf(w.oneOf("%d", `!!int "%d"`), value))
	default:
		w.put(fmt.Sprint(value))
	}
}

// key writes a scalar on one line.
func (w *writer) key(text string, inFlow bool) {
	width := w.width
	w.width = 1 << 30
	w.scalar(text, 0, inFlow)
	w.width = width
}

// notPlain matches the texts that need quotes wherever they stand.
var notPlain = regexp.MustCompile("^([-+.0-9?:,\\[\\]{}#&*!|>'\"%@`~ ]|(null|true|false)?$)|: | #|[: ]$|[\n\t]")

func (w *writer) scalar(text string, indent int, inFlow bool) {
	w.put(w.oneOf("", "", "", "", "!!str ", "&a "))
	switch {
	case !notPlain.MatchString(text) && (!inFlow || !strings.ContainsAny(text, ",[]{}?")) && !w.oneIn(3):
		w.folded(text, indent)
	case !strings.Contains(text, " \n") && !strings.Contains(text, "\n ") && w.oneIn(2):
		w.put("'")
		w.folded(strings.ReplaceAll(text, "'", "''"), indent)
		w.put("'")
	default:
		w.escaped(text, indent)
	}
}

// canBreak reports whether there is a lone space at an index.
func canBreak(text string, i int) bool {
	return text[i] == ' ' && i > 0 && i+1 < len(text) && !strings.ContainsAny(text[i-1:i]+text[i+1:i+2], " \t\n")
}

// folded writes text in which a line break stands for a space, and an empty line for a line break.
func (w *writer) folded(text string, indent int) {
	for i, c := range text {
		switch {
		case canBreak(text, i):
			w.gap(indent)
		case c == '\n' && (i == 0 || text[i-1] != '\n'):
			w.put("\n")
			w.newLine(indent)
		case c == '\n':
			w.newLine(indent)
		default:
			w.put(string(c))
		}
	}
}

func (w *writer) escaped(text string, indent int) {
	w.put(`"`)
	for i, c := range text {
		switch {
		case canBreak(text, i) && w.oneIn(2):
			w.gap(indent)
			continue
		case w.column > w.width && w.oneIn(2):
			w.put(`\`)
			w.newLine(indent)
			if c == ' ' {
				w.put(`\`)
			}
		}
		switch {
		case c == '"' || c == '\\':
			w.put(`\` + string(c))
		case c == '\n':
			w.put(w.oneOf(`\n`, `\x0A`))
		case c >= utf8.RuneSelf && w.oneIn(2):
			w.put(fmt.Sprintf(`\U%08X`, c))
		default:
			w.put(string(c))
		}
	}
	w.put(`"`)
}

func (w *writer) blockScalar(text string, indent, step int) {
	style := w.oneOf("|", ">")
	text, ended := strings.CutSuffix(text, "\n")
	w.put(fmt.Sprint(" ", style, step))
	if !ended {
		w.put("-")
	}
	joinable := false
	for line := range strings.SplitSeq(text, "\n") {
		folds := style == ">" && line != "" && !strings.ContainsAny(line[:1], " \t")
		if joinable && folds {
			w.put("\n")
		}
		w.newLine(indent + step)
		if folds {
			w.folded(line, indent+step)
		} else {
			w.put(line)
		}
		joinable = folds || joinable && line == ""
	}
}
