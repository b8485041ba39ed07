package worlds_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds"
)

func TestWaysToWriteFacts(t *testing.T) {
	for _, start := range []string{
		"[on(a, b), on(b, table)]",
		"on(a, b), on(b, table)",
		"on(a, b), on(b, table).",
		"on(a, b). on(b, table).",
		`"on(a, b), on(b, table)"`,
		`["on(a, b)", 'on(b, table).']`,
		"\n  - on(a, b).\n  - on(b, table)  # a comment",
		"\n  on(a, b),\n  on(b, table)",
		"|\n  on(a, b).\n  on(b, table).",
		">\n  on(a, b).  % a comment\n\n  on(b, table).",
		"{towers: [[b, a]]}",
		"\n  towers:\n    - - b\n  facts: on(a, b)",
		"\n  towers: [[b, a], []]\n  facts: [on(a, b)]",
	} {
		if got, want := facts(read(t, "start: "+start).Start), "on(a, b); on(b, table)"; got != want {
			t.Errorf("start: %s\ngot  %s\nwant %s", start, got, want)
		}
	}
}

func TestNames(t *testing.T) {
	s := read(t, "objects:\n  n: [on, no, null, A, 7, 007, 2.5, 1e3, '8', red-1, é, cell(1, 2)]")
	want := "n(2.5); n(7); n('007'); n('1e3'); n('8'); n('A'); n(no); n(null); n(on); n('red-1'); n(é); n(cell(1, 2))"
	if got := facts(s.Start); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestCosts(t *testing.T) {
	const fetch = `
objects:
  room: [hall, lab, store]
  item: [sample, key]
rules: |
  joins(A, B) :- door(A, B) ; door(B, A).
start: [robot(hall), door(hall, lab), door(hall, store), locked(lab), at(sample, lab), at(key, store)]
actions:
  go(From, To):
    if: robot(From), joins(From, To), \+ locked(To)
    delete: robot(From)
    add: robot(To)
    cost: 2
    effects:
      - when: carrying(I)
        delete: at(I, From)
        add: at(I, To)
  take(I):
    if: robot(R), at(I, R), \+ carrying(I)
    add: carrying(I)
  unlock(R):
    if: carrying(key), robot(Here), joins(Here, R), locked(R)
    delete: locked(R)
constraints:
  one place: at(I, A), at(I, B), A \= B
goal: at(sample, hall)`
	for _, test := range []struct {
		name, text string
		want       float64
	}{
		{"the whole format", fetch, 11},
		{"goal towers stand on the table", "world: blocks\nstart: {towers: [[a, b, c]]}\ngoal: {towers: [[b, c]]}", 3},
		{"a variable runs through a list of goals", "world: blocks\nstart: {towers: [[a], [b], [c]]}\ngoal: [on(X, a), on(c, X)]", 2},
		{"a negation may come first", "world: blocks\nstart: {towers: [[a, b]]}\ngoal: [\"\\+ clear(X)\", on(X, table), X = b]", 2},
		{"a block in the hand", "world: blocks-arm\nstart: {towers: [[a]], facts: holding(b)}\ngoal: on(b, a)", 1},
		{"odd block names", "world: blocks\nstart: {towers: [[null, on, A, 7]]}\ngoal: on('A', 7)", 2},
		{"an expression", "start: w(3)\nactions:\n  go: {if: w(N), cost: N * 2 + 0.5, add: done}\ngoal: done", 6.5},
		{"a rule as an effect", "start: p(1)\nactions:\n  learn:\n    add: (q(X) :- p(X))\ngoal: q(1)", 1},
		{"deletes before adds", "actions:\n  both: {add: p, delete: p}\ngoal: p", 1},
		{"operators", "goal: a likes b\nactions:\n  meet: {add: a likes b}\nrules: ':- op(700, xfx, likes).'", 1},
		{"anchors", "actions:\n  a: &base {cost: 4, add: p}\n  b: {<<: *base, add: q}\ngoal: p, q", 8},
		{"JSON", `{"actions":{"a":{"if":"\\+ p","add":["p"]}},"goal":["p"],"rules":null}`, 1},
		{"null for nothing", "start: null\nactions:\n  a: {if: null, cost: ~, add: p}\ngoal: p", 1},
		{"a constraint among the rules", "rules: 'false :- p, \\+ q.'\nactions: {a: {add: p}, b: {add: q}}\ngoal: p", 2},
		{"a variable as a goal in a rule", "rules: 'p(G) :- q(G), G.'\nstart: q(true)\nactions: {a: {if: p(_), add: r}}\ngoal: r", 1},
		{"an empty goal", "start: p\ngoal: []", 0},
	} {
		t.Run(test.name, func(t *testing.T) {
			s := read(t, test.text)
			if got := cheapest(t, s); got.Status != planner.Solved || got.Cost != test.want || len(s.Warnings) > 0 {
				t.Errorf("%v at cost %v with warnings %v, want cost %v", got.Status, got.Cost, s.Warnings, test.want)
			}
		})
	}
}

func TestErrors(t *testing.T) {
	const blocks = "world: blocks\nstart:\n"
	for _, test := range []struct{ text, want, hint string }{
		{"", "1:1: the scenario is empty", "cairn examples"},
		{"- a", "1:1: a scenario must be a mapping", "world, name"},
		{"name: x\ngaol: p", `2:1: unknown key "gaol"`, "did you mean goal?"},
		{"init: p", `1:1: unknown key "init"`, "did you mean start?"},
		{"actions:\n  a:\n    pre: p", `3:5: unknown key "pre" in an action`, "did you mean if?"},
		{"start: {tower: [[a]]}", `1:9: unknown key "tower"`, "did you mean towers?"},
		{"world: blocs", "1:8: there is no file or bundled scenario", "did you mean blocks?"},
		{"goal:\n  - on(a, b)\n  - on(b c)", "3:10: ", ""},
		{"rules: |\n  a.\n  b :- c,, d.", "3:9: expected a term", ""},
		{"rules: \"a. b :- \\\\+ c d.\"", "1:23: ", ""},
		{"goal:\n  - ! clear(a)", "2:5: YAML takes this !", `\+`},
		{"goal: X", "1:7: expected a goal", "capital"},
		{"goal: p, (q ; 1)", "1:11: ", ""},
		{"actions: {a: {add: atom(b)}}", "1:20: atom/1 is built in", ""},
		{"goal: a :- b", "1:7: expected a goal, but found a rule", "rules"},
		{"start: on(A, b)", "1:8: the start fact on(A, b) has a variable", "capital"},
		{"start: [p, \\+ q]", "1:12: a fact cannot be negated", "leave it out"},
		{"start: robot-at(a)", "1:8: Prolog takes the -", "underscore"},
		{"start: [[a, b], [c]]", "1:9: expected Prolog text", "towers"},
		{"start: {towers: [a, b]}", "1:18: a tower must be a list", "[[a, c], [b]]"},
		{"start: {towers: [[table, a]]}", "1:19: a block cannot be called table", "leave it out"},
		{blocks + "  towers: [[a, b],\n           [c, a]]", "4:16: block a is placed twice: here and at f.yaml:3:13", "remove"},
		{blocks + "  towers: [[a], [b]]\n  facts: on(a, b)", "4:10: block a is placed twice", "remove"},
		{blocks + "  - on(a, table)\n  - on(b, table)\n  - on(a, b)", `5:5: the start breaks the constraint "a block is in one place"`, "blocks:"},
		{blocks + "  - on(a, b)", `3:5: the start breaks the constraint "every block is somewhere"`, "change the start"},
		{blocks + "  - on(a, b)\n  - on(b, a)", `3:5: the start breaks the constraint "every tower stands on the table"`, ""},
		{"actions:\n  go(X):\n    if: at(X)\n    add: at(Y)", "4:10: the effect at(Y) has the unbound variable Y", "bind it"},
		{"actions:\n  go:\n    if: at(X)\n    delete: at(X)", "4:13: at(X) uses X", "add X to the name"},
		{"actions:\n  go:\n    add: (false :- p)", "3:10: an effect cannot change the constraints", "tests a fact"},
		{"actions:\n  pick-up(X): {}", "2:3: Prolog takes the -", "underscore"},
		{"actions:\n  - go: {}", `2:3: "actions" must be a mapping`, "no dash"},
		{"actions:\n  go(X): {}\n  go(Y): {}", "3:3: the action go(Y) is already defined", "another name"},
		{"actions:\n  go: {cost: -1}", "2:3: the cost of go is negative", "zero or more"},
		{"actions:\n  go:\n    add: \\+ p", "3:10: a fact cannot be negated", "delete"},
		{"actions:\n  go:\n    effects:\n      - when: p\n      - add: q", `4:9: this "when" changes nothing`, "no dash"},
		{"reactions:\n  - when: p(X)\n    add: q(Y)", "2:5: the effect q(Y) has the unbound variable Y", ""},
		{"constraints:\n  empty:", "2:3: this constraint has no goal", "never hold"},
	} {
		_, err := worlds.Read(t.Context(), "f.yaml", strings.NewReader(test.text))
		fault, ok := errors.AsType[*syntax.Error](err)
		if !ok || !strings.HasPrefix(fault.Error(), "f.yaml:"+test.want) || !strings.Contains(fault.Hint, test.hint) {
			t.Errorf("%s\ngot  %#v\nwant %s (%s)", test.text, err, test.want, test.hint)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"world: blocks\ngoal:\n  - on(a, b)\n  - on(b, X), cleer(X)", "f.yaml:4:15: cleer/1 has no clauses, so it is always false (did you mean clear/1?)"},
		{"start: p\nactions:\n  a:\n    if: p, \\+ lokced(X)\n    add: locked(a)", "f.yaml:4:15: lokced/1 has no clauses, so it is always false (did you mean locked/1?)"},
		{"start: on(a, b)\nrules: 'free(X) :- \\+ on(_, X).'\ngoal: free(X)", "f.yaml:2:20: X is unbound in"},
		{"start: on(a, b)\nrules: 'free(X) :- \\+ on(_, X).'\ngoal: free(X), on(X, _)", ""},
		{"objects: {room: []}\nreactions: [{when: room(R), add: lit(R)}]\ngoal: lit(_)", ""},
		{"start: locked\nactions:\n  a: {delete: lokced}", "f.yaml:3:15: lokced/0 has no clauses, so it is always false (did you mean locked/0?)"},
		{"start: {towers: [[A, B]]}\ngoal: on('A', B)", "f.yaml:2:7: in Prolog text, B is not the object of that name (for the object, write 'B')"},
		{"start: {towers: [[red-1]], facts: heavy(red-1)}", "f.yaml:1:35: in Prolog text, red-1 is not"},
		{"start: {towers: [[A, red-1]]}\ngoal: on('red-1', X)", ""},
		{"start: n(0)\nactions:\n  up(N): {if: n(N), add: n(N+1)}", "f.yaml:3:26: N+1 is not evaluated in n(N+1)"},
		{"start: x(0), wall(1)\ngoal: x(X), \\+ wall(X-1)", "f.yaml:2:13: X-1 is not evaluated in wall(X-1)"},
		{"start: x(0)\nrules: 'big(N) :- N > 3.'\ngoal: x(X), big(X+1), _ is X+1", ""},
		{"start: has(nut-1), edge(a, b)\nactions:\n  a(X, Y): {if: 'has(X-1), edge(X, Y)', add: link(X-Y)}", ""},
		{"start: at(a), road(a, b)\nactions:\n  go(From, To): {if: 'at(From), road(Form, To)', add: at(To)}",
			"f.yaml:3:3: the variable Form occurs only once, so it matches anything (did you mean From? If not, write _Form)"},
		{"start: {towers: [[a, b]]}\ngoal: on(b, Table)", "f.yaml:2:7: the variable Table occurs only once, so it matches anything (did you mean table?"},
		{"start: {towers: [[a, b]]}\ngoal: on(A, b)", "f.yaml:2:7: the variable A occurs only once"},
		{"start: {towers: [[a, b]]}\nconstraints: {flat: 'on(B, B), on(A, Support)'}\ngoal: on(X, a), on(_B, Y), on(Top1, Top2)", ""},
		{"start: {towers: [[a b]]}", "f.yaml:1:19: 'a b' is read as one name"},
	} {
		var got string
		for _, warning := range read(t, test.text).Warnings {
			got += warning.Error() + " (" + warning.Hint + ")"
		}
		if !strings.HasPrefix(got, test.want) || test.want == "" && got != "" {
			t.Errorf("%s\ngot  %s\nwant %s", test.text, got, test.want)
		}
	}
}

// However a scenario is mangled, it is either read or refused with a position.
func TestMangledScenarios(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 9))
	for _, name := range []string{"errand", "lamp", "river", "sussman-arm"} {
		example, _ := worlds.Find(name)
		pieces := regexp.MustCompile(`\w+|\s+|.`).FindAllString(regexp.MustCompile("#.*").ReplaceAllString(example.Text, ""), -1)
		for range 500 {
			mangled := slices.Clone(pieces)
			for range 1 + random.IntN(2) {
				mangled[random.IntN(len(pieces))] = []string{"", "X", "1", "[]", pieces[random.IntN(len(pieces))]}[random.IntN(5)]
			}
			text := strings.Join(mangled, "")
			_, err := worlds.Read(t.Context(), "f.yaml", strings.NewReader(text))
			if fault, ok := errors.AsType[*syntax.Error](err); err != nil && (!ok || fault.Pos.Line == 0) {
				t.Fatalf("%s\n%v", text, err)
			}
		}
	}
}

func TestWorldsByPath(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"lib/painted.yaml": "name: Paint\nworld: blocks\nactions:\n  paint(B): {if: clear(B), add: red(B)}",
		"job.yaml":         "world: lib/painted.yaml\nstart: {towers: [[a, b]]}\ngoal: red(a)",
		"ring.yaml":        "world: lib/back.yaml",
		"lib/back.yaml":    "world: ../ring.yaml",
	} {
		path := filepath.Join(folder, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	s := load(t, filepath.Join(folder, "job.yaml"))
	if got, want := show(cheapest(t, s).Plan...), "move(b, a, table); paint(a)"; got != want || s.Name != "job" {
		t.Errorf("%s: got %s, want %s", s.Name, got, want)
	}
	for name, want := range map[string]string{
		filepath.Join(folder, "ring.yaml"): "back.yaml:1:8: " + filepath.Join(folder, "ring.yaml") + " includes itself",
		folder:                             "it is a folder",
		"family":                           "is a Prolog program",
		"greenhouse-domain":                "is PDDL",
	} {
		if _, err := worlds.Load(t.Context(), name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}
