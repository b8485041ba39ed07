package document_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"gopkg.in/yaml.v3"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/internal/document"
)

// This test is of package worlds, and stands here because it needs the YAML library.
func TestAScenarioMeansTheSameHoweverItIsWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var scenarios []any
	for _, example := range worlds.Examples() {
		if strings.HasSuffix(example.File, ".yaml") {
			root, err := document.Parse(t.Context(), example.File, example.Text)
			if err != nil {
				t.Fatal(err)
			}
			scenarios = append(scenarios, valueOf(root))
		}
	}
	for range 60 {
		scenarios = append(scenarios, randomScenario(random))
	}
	for _, scenario := range scenarios {
		compact, _ := json.Marshal(scenario)
		marshalled, _ := yaml.Marshal(scenario)
		texts := []string{string(marshalled), restyled(t, random, scenario), cautiousJSON(scenario)}
		for range 8 {
			text := writeYAML(random, scenario)
			var back any
			if err := yaml.Unmarshal([]byte(text), &back); err != nil || !reflect.DeepEqual(back, scenario) {
				t.Fatalf("the writer is at fault (%v):\n%s", err, text)
			}
			texts = append(texts, text)
		}
		want := meaning(t, string(compact))
		for _, text := range texts {
			if got := meaning(t, text); got != want {
				t.Fatalf("%s\nmeans\n%s\nand not\n%s", text, got, want)
			}
		}
	}
}

func valueOf(n *document.Node) any {
	switch n.Kind {
	case document.List:
		items := []any{}
		for _, item := range n.Items {
			items = append(items, valueOf(item))
		}
		return items
	case document.Mapping:
		entries := map[string]any{}
		for _, entry := range n.Entries {
			entries[entry.Key.Text] = valueOf(entry.Value)
		}
		return entries
	case document.Empty:
		return nil
	default:
		if number, err := strconv.Atoi(n.Text); err == nil && n.Style == document.Plain {
			return number
		}
		return n.Text
	}
}

// randomScenario makes one whose prose, comments and atoms are full of the punctuation of both languages.
func randomScenario(random *rand.Rand) map[string]any {
	pick := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	prose := func() string {
		words := []string{"the"}
		for range random.IntN(9) {
			words = append(words, pick("old", "shelf", "p(x).", "q.", "-", "(or", "so)", "50%", "%", "a/b", "é", "😀", "so,", "note:", "#1", "[x", "!", " wide"))
		}
		return strings.Join(words, " ")
	}
	comment := func() string { return pick("", "", " % "+prose(), " % it's \"so") }
	fact := func() string {
		return pick("p(a)", "on(a, b)", "says('"+prose()+"')", `says("`+prose()+`")`, `says('it''s \\ so')`, "n(4/2)")
	}
	goals := func() string {
		return pick("p(X)", `p(X), \+ on(X, _)`, "p(X), Y is 7 - abs(2) - 1, Y > 6 / 2", `p(X), 4 =:= 12 /\ 5 \/ 0`) + comment()
	}
	var rules strings.Builder
	for range random.IntN(5) {
		rules.WriteString(pick("% "+prose(), "  % "+prose(), fact()+"."+comment(), "r(X) :-\n  "+goals()+"\n  , true.") + pick("\n", "\n", "\n\n"))
	}
	odd := pick("Acme Inc.", "Lab (north)", "Smith, J", "O’Neil", "1..3")
	return map[string]any{
		"name":    prose() + pick("", " of the '90s"),
		"rules":   rules.String() + "r(b).\n",
		"objects": map[string]any{"thing": []any{"a", 7, 2.5, "7", "007", "null", "Lab 2", "arm/left", "cell(1, 2)", "the long way round", odd}},
		"start":   []any{"p(b)" + comment(), fact() + comment(), "near('" + odd + "')"},
		"actions": map[string]any{
			"go(X)": map[string]any{"if": goals(), "add": []any{"at(X)", fact()}, "cost": pick("8 / 2", "9 - abs(2) - 1")},
			"wait":  nil,
		},
		"constraints": map[string]any{prose(): "at(nowhere)" + comment()},
		"goal":        goals(),
		"story":       []any{map[string]any{"do": "wait"}, map[string]any{"ask": goals(), "at": 0, "expect": true}},
	}
}

// restyled has the library write each node in a style of chance.
func restyled(t *testing.T, random *rand.Rand, value any) string {
	styles := []yaml.Style{0, yaml.FlowStyle, yaml.SingleQuotedStyle, yaml.DoubleQuotedStyle, yaml.LiteralStyle, yaml.TaggedStyle}
	var root yaml.Node
	if err := root.Encode(value); err != nil {
		t.Fatal(err)
	}
	for pending := []*yaml.Node{&root}; len(pending) > 0; pending = pending[1:] {
		n := pending[0]
		if n.Kind != yaml.ScalarNode || n.Tag == "!!str" {
			n.Style = styles[random.IntN(len(styles))]
		}
		pending = append(pending, n.Content...)
	}
	text, err := yaml.Marshal(&root)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// cautiousJSON escapes slashes and all but ASCII, as PHP does.
func cautiousJSON(value any) string {
	indented, _ := json.MarshalIndent(value, "", "\t")
	var text strings.Builder
	for _, unit := range utf16.Encode([]rune(string(indented))) {
		switch {
		case unit == '/':
			text.WriteString(`\/`)
		case unit > '~':
			fmt.Fprintf(&text, `\u%04x`, unit)
		default:
			text.WriteByte(byte(unit))
		}
	}
	return text.String()
}

// meaning lists all that a scenario says, in an order that does not depend on that of its keys.
func meaning(t *testing.T, text string) string {
	s, err := worlds.Read(t.Context(), "f", strings.NewReader(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	lines := []string{s.Name}
	say := func(what string, parts ...term.Term) {
		for _, part := range parts {
			what += " | "
			if part != nil {
				what += syntax.Format(part)
			}
		}
		lines = append(lines, what)
	}
	effects := func(effects ...planner.Effect) (parts []term.Term) {
		for _, e := range effects {
			parts = append(parts, e.When, term.List(e.Delete...), term.List(e.Add...))
		}
		return parts
	}
	for _, clause := range s.Start.Clauses() {
		say("clause", clause)
	}
	for _, a := range s.Actions {
		say("action", append(effects(a.Effects...), a.Name, a.If, a.Cost)...)
	}
	for _, c := range s.Constraints {
		say("constraint "+c.Name, c.Goal.Term)
	}
	for i, hint := range s.Advice {
		say(fmt.Sprint("advice ", i), hint.Do, hint.When)
	}
	say("reactions", effects(s.Reactions...)...)
	say("goal", s.Goal.Term)
	if s.Story != nil {
		for _, fact := range s.Story.Unknown {
			say("unknown", fact.Term)
		}
		for i, line := range s.Story.Lines {
			say(fmt.Sprint(i, line.Kind, line.Event, line.At, line.Expect), line.Goal.Term)
		}
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}
