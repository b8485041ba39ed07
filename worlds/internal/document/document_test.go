package document

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gopkg.in/yaml.v3"

	"github.com/cairn/cairn/prover/syntax"
)

// show writes a tree on one line, with each scalar in angle brackets.
func show(n *Node) string {
	var parts []string
	switch n.Kind {
	case Scalar:
		return "<" + n.Text + ">"
	case List:
		for _, item := range n.Items {
			parts = append(parts, show(item))
		}
		return "[" + strings.Join(parts, " ") + "]"
	case Mapping:
		for _, entry := range n.Entries {
			parts = append(parts, show(entry.Key)+"="+show(entry.Value))
		}
		return "{" + strings.Join(parts, " ") + "}"
	default:
		return "_"
	}
}

func TestReadsAsMeant(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		{"nothing", "# only a comment\n", "_"},
		{"commas in terms", "[on(a, b), on(b, c)]", "[<on(a, b)> <on(b, c)>]"},
		{"lists in terms", "[p([a, [b]], {c}), X = [H|T]]", "[<p([a, [b]], {c})> <X = [H|T]>]"},
		{"quoted atoms", "[p('a, b: c #d', ')'), X = 'y, z']", "[<p('a, b: c #d', ')')> <X = 'y, z'>]"},
		{"character codes", "[p(0'(, 0',), q]", "[<p(0'(, 0',)> <q>]"},
		{"a term over two lines", "[on(a,  # first\n  b), c]", "[<on(a, b)> <c>]"},
		{"a Prolog comment in brackets", "[a % one, two\n, b]", "[<a % one, two> <b>]"},
		{"terms as keys", "{go(A, B): {if: at(A, B)}}", "{<go(A, B)>={<if>=<at(A, B)>}}"},
		{"conjunctions in braces", "{if: a(X), \\+ b, add: c, d}", "{<if>=<a(X), \\+ b> <add>=<c, d>}"},
		{"a comma at the end", "{if: a, }", "{<if>=<a>}"},
		{"JSON", `{"a":1,"b":["c",{"d":null}]}`, "{<a>=<1> <b>=[<c> {<d>=<null>}]}"},
		{"words stay words", "[null, on, no, 007, 1e3, ~]", "[<null> <on> <no> <007> <1e3> <~>]"},
		{"a rule", "- a :- b, c\n- :- dynamic p/1", "[<a :- b, c> <:- dynamic p/1>]"},
		{"a colon in a term", "if: p(a: b)", "{<if>=<p(a: b)>}"},
		{"a quoted atom first", "if: 'A' = X, 'p q'(X)", "{<if>=<'A' = X, 'p q'(X)>}"},
		{"prose", "name: Sam's errand (hard # really\nx: it's", "{<name>=<Sam's errand (hard> <x>=<it's>}"},
		{"a hash in a word", "- a#b # c", "[<a#b>]"},
		{"a continued line", "if: a,  # why\n    b\nadd: c", "{<if>=<a, b> <add>=<c>}"},
		{"a folded block", "r: >\n  a. % one\n  b.\nx: y", "{<r>=<a. % one b.\n> <x>=<y>}"},
		{"a ragged block", "r: |- # c\n    a.\n  b.\n\tc.\n# d\nx: y", "{<r>=<a.\nb.\n\tc.> <x>=<y>}"},
		{"an empty block", "r: |\nx: |", "{<r>=<> <x>=<>}"},
		{"a block in a list", "- a: |\n    p.\n  b: q\n- |\n r.", "[{<a>=<p.\n> <b>=<q>} <r.>]"},
		{"operators in double quotes", `- "\+ a, X \= Y, Z is A /\ B \/ C"`, `[<\+ a, X \= Y, Z is A /\ B \/ C>]`},
		{"escapes", `- "\\+ \"\u00e9\ud83d\ude00\x41\n"`, "[<\\+ \"é😀A\n>]"},
		{"folding in quotes", "- 'it''s\n  a % c\n  b'", "[<it's a % c b>]"},
		{"tabs between tokens", "a:\t[b,\n\tc]\t# d\n\t\ne:\n-\tf", "{<a>=[<b> <c>] <e>=[<f>]}"},
		{"no-break spaces", "a:\n\u00a0\u00a0b:\u00a0[c,\u00a0d]", "{<a>={<b>=[<c> <d>]}}"},
		{"a version and markers", "%YAML 1.2\n---\na: b\n...\n---\n", "{<a>=<b>}"},
		{"aliases", "a: &x [p(1, 2)]\nb: *x", "{<a>=[<p(1, 2)>] <b>=[<p(1, 2)>]}"},
		{"merges", "- &x {a: 1, b: 2}\n- &y {c: 3, a: 0}\n- {<<: [*x, *y], b: 4}",
			"[{<a>=<1> <b>=<2>} {<c>=<3> <a>=<0>} {<b>=<4> <a>=<1> <c>=<3>}]"},
		{"an explicit key over two lines", "{? go(A)\n    now : a, ? b\n : c}", "{<go(A) now>=<a> <b>=<c>}"},
		{"a comment between items", "[a % one, b % two (, c]", "[<a % one> <b % two (> <c>]"},
		{"a comment inside a term", "[p(a, % one, two\n  b), c]", "[<p(a, % one, two\nb)> <c>]"},
		{"a comment among conjuncts", "{if: a, % one, two\n  b, add: c}", "{<if>=<a, % one, two\nb> <add>=<c>}"},
		{"prose in braces", "{the '90s: 'p(a, b)', name: Errand (hard, x: y}", "{<the '90s>=<p(a, b)> <name>=<Errand (hard> <x>=<y>}"},
		{"an atom over two lines", "[p('a (\n  b!'), 'c, d']", "[<p('a ( b!')> <c, d>]"},
		{"a minus that starts a line", "- X is Y\n  - Z", "[<X is Y - Z>]"},
		{"an escaped line break", "- \"a \\\n  \\ b\\\n\n  c\\/\"", "[<a  b\nc/>]"},
		{"indicators", "- |2+\n    a\n\n- >-\n a\n  b\n c\n d\n\n e\n", "[<  a\n\n> <a\n b\nc d\ne>]"},
		{"tags", "!!map {!!str a: !!python/tuple [!!int '1', ! \"2\", !!str , !!null '']}", "{<a>=[<1> <2> <> <null>]}"},
		{"ordered mappings and sets", "!!omap\n- a: !!set {b: null}\n- c: d", "{<a>=[<b>] <c>=<d>}"},
		{"a fence", "Try this:\n\n```yaml title=\"x\"\na: b\n```\n\nThen:\n```sh\nrun\n```", "{<a>=<b>}"},
		{"an indented fence", "1. Save:\n   ~~~\n   a: b\n   ~~~\n", "{<a>=<b>}"},
		{"a fence inside a scalar", "a: |\n  ```\n  b\n  ```\n", "{<a>=<```\nb\n```\n>}"},
		{"an explicit key", "? go(A, B)\n: if: a\n  add: b", "{<go(A, B)>={<if>=<a> <add>=<b>}}"},
	} {
		t.Run(test.name, func(t *testing.T) {
			root, err := Parse(t.Context(), "f", test.text)
			if err != nil {
				t.Fatal(err)
			}
			if got := show(root); got != test.want {
				t.Errorf("got  %q\nwant %q", got, test.want)
			}
		})
	}
}

func TestRefusesAtTheRightPlace(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x]\n"
	for i := range 12 {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 8))
	}
	for _, test := range []struct{ text, want string }{
		{"goal:\n  - ! clear(a)", "2:5: YAML takes this !"},
		{"goal: [a, !clear(a)]", "1:11: YAML takes this !"},
		{"a: b\n---\nc: d", "2:1: a second document"},
		{"a: 1\nb: 2\n'a': 3", `3:1: the key "a" was already given on line 1`},
		{"a: &x [b, *x]", "1:11: *x is inside"},
		{"a: b\nc: [d, *e]", "2:8: no anchor is named e"},
		{bomb, "7:35: aliases stand for more"},
		{"a:\n  <<: b", "2:3: << cannot merge text"},
		{"a:\n  b: c\n\td: e", "3:1: this line is indented with a tab"},
		{"a: b\nif: X = a: b", `2:10: YAML takes this ": "`},
		{"if: p(X), X #> 3", "1:13: YAML takes this #"},
		{"a: b\n% note\n", "2:1: a % comment"},
		{"a: !!binary aGk=", "1:4: a scenario has no use for the tag !!binary"},
		{"goal: ! 'clear(a)'", "1:7: YAML takes this !"},
		{"```yaml\na: b\n", "1:1: this Markdown fence is never closed"},
		{"a: b\n```\n", "2:1: this is a Markdown fence, but the key on line 1"},
		{"```yaml\na: b\n```\nor\n```yaml\na: c\n```", "5:1: a second Markdown fence"},
		{"```prolog\np.\n```", "1:1: this Markdown fence holds prolog"},
		{"Like so:\n\n```yaml\na: [b,, c]\n```", "4:7: there is nothing before this comma"},
		{"goal: - a", "1:7: a list of dashes"},
		{"a:\n  b: c\n   d: e", "3:4: this key is indented"},
		{"a:\n  b: c\n  d: e\n f: g", "4:2: this line does not fit"},
		{"a:\n  - b\n  - c\n  d: e", "4:3: this line does not fit"},
		{"  a: b\nc: d", "2:1: this line does not fit"},
		{"a: b\nworld blocks\nc: d", "2:1: expected a key"},
		{"start\n  towers: []", "1:1: this looks like a key"},
		{"world:blocks\nstart: a", "1:1: this looks like a key"},
		{"a:\n  towers: [[a, c], [b]\ngoal: x", "2:11: this [ is never closed"},
		{"a: [b, c\ngoal: x", "1:4: this [ is never closed"},
		{"a: [on(a, b, on(b, c)]", "1:7: this ( is never closed"},
		{"go(A, B:\n  if: a", "1:3: this ( is never closed"},
		{"a: [[b] [c]]", "1:9: a comma is missing"},
		{`a: ["b" "c"]`, "1:9: a comma is missing"},
		{"a: [b,, c]", "1:7: there is nothing before this comma"},
		{"a: [b], [c]", "1:7: the value has ended"},
		{"a: [b]]", "1:7: this ] closes nothing"},
		{"a: \"b\nc: \"d\"", "1:4: this quote is never closed"},
		{`a: "C:\users"`, "1:7: this escape names no character"},
		{"a: | b", "1:4: YAML takes this |"},
		{"[a]: b", "1:1: a key must be text"},
		{strings.Repeat("[", 1_000_000), "1:101: lists and mappings are nested"},
		{strings.Repeat("- ", 200) + "a", "1:203: lists and mappings are nested"},
		{strings.Repeat("- ", 20_000) + "a", "1:1: lists and mappings are nested"},
	} {
		_, err := Parse(t.Context(), "f", test.text)
		if err == nil || !strings.HasPrefix(err.Error(), "f:"+test.want) {
			t.Errorf("%.60q:\ngot  %v\nwant %s", test.text, err, test.want)
		}
	}
}

// Whatever the library writes must read as the library would read it.
func TestAgreesWithTheLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := []string{"a", "on(a, b)", `\+ p(X)`, "x: y", "it's", "é", "# no", "null", "- a", `"q"`, "[b]", "", " pad ", "p :- q", "!", "\x01"}
	var grow func(depth int) any
	grow = func(depth int) any {
		switch kind := random.IntN(3); {
		case depth == 0 || kind == 0:
			return words[random.IntN(len(words))]
		case kind == 1:
			return []any{grow(depth - 1), grow(depth - 1)}
		default:
			return map[string]any{grow(0).(string): grow(depth - 1), grow(0).(string): grow(depth - 1)}
		}
	}
	for range 2000 {
		want := grow(4)
		text, err := yaml.Marshal(want)
		if err != nil {
			t.Fatal(err)
		}
		root, err := Parse(t.Context(), "f", string(text))
		if err != nil || !reflect.DeepEqual(decoded(root), want) {
			t.Fatalf("misread, with error %v:\n%s", err, text)
		}
	}
}

func decoded(n *Node) any {
	switch n.Kind {
	case List:
		var items []any
		for _, item := range n.Items {
			items = append(items, decoded(item))
		}
		return items
	case Mapping:
		entries := map[string]any{}
		for _, entry := range n.Entries {
			entries[entry.Key.Text] = decoded(entry.Value)
		}
		return entries
	default:
		return n.Text
	}
}

// Any jumble of tokens is either read or refused with a position.
func TestJumbles(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	tokens := strings.Split("a~é~ ~  ~\n~\n  ~\t~: ~:~- ~? ~, ~[~]~{~}~(~)~'~\"~\\~#~ #~%~|~>~&a ~*a~<<~---~...~0'~\u2028~\\u", "~")
	for range 50_000 {
		var text strings.Builder
		for range 1 + random.IntN(10) {
			text.WriteString(tokens[random.IntN(len(tokens))])
		}
		var fault *syntax.Error
		if _, err := Parse(t.Context(), "f", text.String()); err != nil && (!errors.As(err, &fault) || fault.Pos.Line == 0) {
			t.Fatalf("%q: %v", text.String(), err)
		}
	}
}
