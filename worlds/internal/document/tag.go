package document

import (
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cairn/cairn/prover/syntax"
)

// This file reads the tags that libraries write. Any other ! is likely a "not".

// tags has the names that may follow !!.
var tags = []string{
	"str", "int", "float", "bool", "null", "timestamp", "merge", "seq", "map", "omap", "set",
	"python/str", "python/unicode", "python/tuple",
}

var (
	namedTag = regexp.MustCompile(`^!(?:!([\w/:.]+)|<tag:yaml\.org,2002:([\w/:.]+)>)(?:[\s,\]}]|$)`)
	// libyaml marks a number, a boolean or a null with a lone ! if it is told to quote everything.
	loneTag = regexp.MustCompile(`^!\s+(?:['"]|[|>]-\s+)(?:[-+.]?[0-9][-+.0-9e]*|true|false|null|~|)['"\n]`)
)

// tag passes a tag.
func (s *scanner) tag() error {
	if loneTag.MatchString(s.rest()) {
		s.bare = true // the library would lose this tag
		s.keep(1, property)
		return nil
	}
	match := namedTag.FindStringSubmatch(s.rest())
	if match == nil {
		return errorAt(s.pos, `for "not", write \+ as in \+ clear(a)`, "YAML takes this ! for a tag")
	}
	if name := match[1] + match[2]; !slices.Contains(tags, name) {
		return errorAt(s.pos, `write only mappings, lists, text and numbers; for "not", write \+`, "a scenario has no use for the tag !!%.60s", name)
	}
	s.keep(len(strings.TrimRight(match[0], " \t\n\r\f,]}")), property)
	return nil
}

// tagged returns a node as the tag of its skeleton has it.
func tagged(node *Node, y *yaml.Node) *Node {
	if y.Style&yaml.TaggedStyle == 0 {
		return node
	}
	switch name := strings.TrimPrefix(y.ShortTag(), "!!"); {
	case name == "set" && node.Kind == Mapping:
		set := &Node{Kind: List, Pos: node.Pos}
		for _, entry := range node.Entries {
			set.Items = append(set.Items, entry.Key)
		}
		return set
	case node.Kind == List || node.Kind == Mapping || name == "seq" || name == "map":
	case name == "str" || strings.HasPrefix(name, "python/"):
		node.Kind, node.Style = Scalar, Quoted
		if node.start == (syntax.Pos{}) {
			node.start = node.Pos
		}
	case node.Kind == Scalar:
		node.makeBare()
	}
	return node
}

// makeBare turns a scalar that is tagged as a number, a boolean or a null into the plain one that means the same.
func (n *Node) makeBare() {
	n.Style = Plain
	if n.Text == "" {
		n.Text, n.source = "null", ""
	}
}

// orderedEntries returns the keys and values of an !!omap, which is a list of mappings, in turn.
func orderedEntries(y *yaml.Node) (content []*yaml.Node, ok bool) {
	if y.Kind != yaml.SequenceNode || y.ShortTag() != "!!omap" {
		return nil, false
	}
	for _, pair := range y.Content {
		if pair.Kind != yaml.MappingNode {
			return nil, false
		}
		content = append(content, pair.Content...)
	}
	return content, true
}
