package document

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"slices"
	"sort"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/internal/cancellable"
)

// maxAliased bounds what aliases stand for in all, beyond the length of the file
// itself. A byte of text counts one, and so does a node.
const maxAliased = 4 << 20

// parseSkeleton returns the skeleton's root, which is nil if it has no content.
func parseSkeleton(ctx context.Context, skeleton []byte) (*yaml.Node, error) {
	// The library stops at the end of the first value, so ask for a second to have it look at the rest.
	decoder := yaml.NewDecoder(cancellable.Reader(ctx, bytes.NewReader(skeleton)))
	var file, second yaml.Node
	err := decoder.Decode(&file)
	if err == nil {
		err = decoder.Decode(&second)
	}
	switch {
	case !errors.Is(err, io.EOF):
		return nil, cmp.Or(err, errors.New("a second value"))
	case len(file.Content) == 0:
		return nil, nil
	default:
		return file.Content[0], nil
	}
}

// A cut is a place at which the skeleton may be cut short and still be YAML:
// the first token of a line, outside brackets.
type cut struct {
	offset int
	pos    syntax.Pos
}

var (
	libraryPrefix = regexp.MustCompile(`^yaml: (line \d+: )?`)
	unknownAnchor = regexp.MustCompile(`^unknown anchor '(.*)' referenced`)
)

// locate finds the position of an error of the library, which may give only the line of the
// enclosing mapping. The fault is in the first line that cannot be added to
// those before it, and bisection finds that line.
func (s *scanner) locate(err error) error {
	i := sort.Search(len(s.cuts)-1, func(i int) bool {
		_, shorter := parseSkeleton(s.ctx, s.skeleton[:s.cuts[i+1].offset])
		if shorter != nil {
			err = shorter
		}
		return shorter != nil
	})
	pos, message := s.cuts[i].pos, libraryPrefix.ReplaceAllString(err.Error(), "")
	if name := unknownAnchor.FindStringSubmatch(message); name != nil {
		rest := string(s.skeleton[s.cuts[i].offset:])
		before, _, _ := strings.Cut(rest, "*"+name[1])
		return errorAt(pos.After(before), "mark an earlier value with &"+name[1], "no anchor is named %s", name[1])
	}
	switch {
	case strings.Contains(message, "max depth"):
		return tooDeep(pos)
	case strings.Contains(message, "expected ':'"):
		return errorAt(pos, "put a colon and a space after a key, and a dash and a space before an item", "expected a key or an item here")
	case strings.Contains(message, "expected ','"):
		return errorAt(pos, "put text that holds a colon in quotes", "the brackets that start on this line hold a misplaced colon")
	default:
		return errorAt(pos, "line up the keys of a mapping, and the dashes of a list", "this line does not fit the indentation of those before it")
	}
}

// A builder turns the skeleton's tree into the document's.
type builder struct {
	ctx      context.Context
	file     string
	scalars  []*Node // the scalars that are not yet in the tree, in the file's order
	anchored map[*yaml.Node]anchored
	size     int // the size of all that has been built, with aliases written out
	spare    int // how much more aliases may add to that
}

// An anchored is a node that has an anchor, with the size that each alias of it adds.
type anchored struct {
	node *Node
	size int
}

func (b *builder) build(y *yaml.Node, depth int) (node *Node, err error) {
	pos, before := syntax.Pos{File: b.file, Line: y.Line, Column: y.Column}, b.size
	b.size++
	if content, ok := orderedEntries(y); ok {
		y.Kind, y.Content = yaml.MappingNode, content
	}
	switch {
	case b.ctx.Err() != nil:
		return nil, b.ctx.Err()
	case depth > maxDepth:
		return nil, tooDeep(pos)
	case y.Kind == yaml.AliasNode:
		return b.alias(y, pos)
	case y.Kind == yaml.SequenceNode:
		node, err = b.list(y, pos, depth)
	case y.Kind == yaml.MappingNode:
		node, err = b.mapping(y, pos, depth)
	case y.Value == "":
		node = &Node{Pos: pos}
	case strings.Trim(y.Value, "x") != "": // the library has joined two scalars, or made one of punctuation
		return nil, errorAt(pos, "put the text in quotes, or under |", "YAML cannot tell where this text ends")
	default:
		node, b.scalars = b.scalars[0], b.scalars[1:]
		b.size += len(node.Text)
	}
	if err != nil {
		return nil, err
	}
	node = tagged(node, y)
	if y.Anchor != "" {
		b.anchored[y] = anchored{node, b.size - before}
	}
	return node, nil
}

func (b *builder) alias(y *yaml.Node, pos syntax.Pos) (*Node, error) {
	target, finished := b.anchored[y.Alias]
	if !finished {
		return nil, errorAt(pos, "remove the alias", "*%s is inside the value that it stands for", y.Value)
	}
	b.size += target.size
	b.spare -= target.size
	if b.spare < 0 {
		return nil, errorAt(pos, "write the values out, or derive them with a rule", "aliases stand for more than %d MiB beyond the file itself", maxAliased>>20)
	}
	return target.node, nil
}

func (b *builder) list(y *yaml.Node, pos syntax.Pos, depth int) (*Node, error) {
	node := &Node{Kind: List, Pos: pos, Flow: y.Style&yaml.FlowStyle != 0, Items: make([]*Node, len(y.Content))}
	for i, item := range y.Content {
		var err error
		node.Items[i], err = b.build(item, depth+1)
		if err != nil {
			return nil, err
		}
	}
	return node, nil
}

func (b *builder) mapping(y *yaml.Node, pos syntax.Pos, depth int) (*Node, error) {
	pairs, err := b.list(y, pos, depth)
	if err != nil {
		return nil, err
	}
	node := &Node{Kind: Mapping, Pos: pos}
	keys := make(map[string]*Node, len(pairs.Items)/2)
	var merged []*Node
	for pair := range slices.Chunk(pairs.Items, 2) {
		if err := b.ctx.Err(); err != nil {
			return nil, err
		}
		key, value := pair[0], pair[1]
		if key.Kind != Scalar {
			return nil, key.Errorf("write a name before the colon", "a key must be text, not %v", key.Kind)
		}
		if earlier := keys[key.Text]; earlier != nil {
			return nil, key.Errorf("join the two, or remove one", "the key %.60q was already given on line %d", key.Text, earlier.Pos.Line)
		}
		keys[key.Text] = key
		switch {
		case !key.Is("<<"):
			node.Entries = append(node.Entries, Entry{key, value})
		case value.Kind == List:
			merged = value.Items
		default:
			merged = []*Node{value}
		}
	}
	for _, source := range merged {
		if source.Kind != Mapping {
			return nil, keys["<<"].Errorf("give it the alias of a mapping", "<< cannot merge %v", source.Kind)
		}
		for _, entry := range source.Entries {
			if keys[entry.Key.Text] == nil {
				keys[entry.Key.Text] = entry.Key
				node.Entries = append(node.Entries, entry)
			}
		}
	}
	return node, nil
}
