package worlds

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/internal/document"
)

// A key is a word that a mapping may have as a key, with the function that reads its value.
type key struct {
	name string
	read func(*document.Node) error
}

// synonyms maps the words of other planners to ours.
var synonyms = map[string]string{
	"domain": "world", "types": "objects", "init": "start", "initial": "start", "state": "start", "facts": "start",
	"operators": "actions", "pre": "if", "precondition": "if", "preconditions": "if", "when": "if", "if": "when",
	"del": "delete", "remove": "delete", "stacks": "towers",
}

// readKeys reads a mapping in the order of keys, whatever the file's order.
// A key with nothing or null after it counts as absent.
func readKeys(n *document.Node, what string, keys ...key) error {
	var names []string
	for _, k := range keys {
		names = append(names, k.name)
	}
	choice := fmt.Sprintf("the keys of %s are %s", what, strings.Join(names, ", "))
	given, err := entries(n, what, choice)
	if err != nil {
		return err
	}
	values := make([]*document.Node, len(keys))
	for _, entry := range given {
		word := entry.Key.Text
		i := slices.Index(names, word)
		if i < 0 {
			return cmp.Or(entry.Key.Lookalike(), entry.Key.Errorf(suggestKey(word, names, choice), "unknown key %.40q in %s", word, what))
		}
		values[i] = entry.Value
	}
	for i, value := range values {
		if value == nil || value.Null() {
			continue
		}
		if err := keys[i].read(value); err != nil {
			return err
		}
	}
	return nil
}

// suggestKey returns the hint for a word that is none of a mapping's keys.
func suggestKey(word string, names []string, otherwise string) string {
	if before, _, ok := strings.Cut(word, ":"); ok && slices.Contains(names, before) {
		return colonHint
	}
	if ours := synonyms[word]; slices.Contains(names, ours) {
		word = ours
	}
	return didYouMean(word, names, otherwise)
}

const colonHint = "put a space after the colon of a key"

// entries returns the entries of a value that must be a mapping. What and hint are for the error.
func entries(n *document.Node, what, hint string) ([]document.Entry, error) {
	if n.Kind != document.Mapping && !n.Null() && (n.Kind != document.List || len(n.Items) > 0) {
		if strings.Contains(n.Text, ":") && !strings.Contains(n.Text, ":-") {
			hint = colonHint
		}
		return nil, cmp.Or(n.Lookalike(), n.Errorf(hint, "%s must be a mapping, with lines of the form key: value, not %v", what, n.Kind))
	}
	return n.Entries, nil
}

// items returns the items of a list. Any other value stands for a list of one.
func items(n *document.Node) []*document.Node {
	switch {
	case n.Kind == document.List:
		return n.Items
	case n.Null():
		return nil
	default:
		return []*document.Node{n}
	}
}

// nonNull returns the items of a list, but for the empty ones.
func nonNull(n *document.Node) []*document.Node {
	return slices.DeleteFunc(slices.Clone(items(n)), (*document.Node).Null)
}

// words returns a scalar as one line of prose.
func words(n *document.Node) string { return strings.Join(strings.Fields(n.Text), " ") }

// didYouMean is [syntax.DidYouMean] for a word that may be a candidate itself.
func didYouMean(word string, candidates []string, otherwise string) string {
	if slices.Contains(candidates, word) {
		return "did you mean " + word + "?"
	}
	return syntax.DidYouMean(word, candidates, otherwise)
}

func errorAt(pos syntax.Pos, hint, format string, args ...any) *syntax.Error {
	return syntax.Errorf(pos, format, args...).WithHint(hint)
}
