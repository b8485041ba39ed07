package worlds_test

import (
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds"
)

// Each scenario has a ¶ where it must get its one warning, or error, which has the given words in its message or hint.
// One without a ¶ must get none.
func TestSlips(t *testing.T) {
	const (
		shelves = "objects: {shelf: [top, low]}\nstart: [has(top, jam), weighs(jam, 2), fresh(jam)]\n"
		full    = shelves + "rules: 'full(S) :- aggregate_all(count, has(S, _), N), N > 3.'\n"
		unbound = "S is unbound in"
	)
	marked := strings.Replace(full, "agg", "¶agg", 1)
	for _, test := range []struct{ text, want string }{
		{marked + "constraints: {c: full(S)}", unbound},
		{marked + "goal: \\+ full(_)", unbound},
		{marked + "reactions: {when: 'full(S), S \\= low', add: alarm}", unbound},
		{marked + "actions: {ring: {effects: {when: full(_), add: alarm}}}", unbound},
		{full + "constraints: {c: 'full(S), shelf(S)'}", ""},
		{full + "actions: {ring(S): {if: shelf(S), effects: {when: full(S), add: alarm}}}", ""},
		{shelves + "rules: |\n  light(S) :- ¶findall(J, has(S, J), []), shelf(S).\n  any :- light(_).\ngoal: any", unbound},
		{shelves + "rules: |\n  good(S) :- ¶forall(has(S, J), fresh(J)).\n  any :- good(_).\ngoal: any", unbound},
		{shelves + "rules: |\n  load(S, T) :- ¶aggregate_all(sum(W), (has(S, J), weighs(J, W)), T).\ngoal: load(S, 2)", unbound},
		{shelves + "constraints:\n  c: ¶aggregate_all(count, has(S, _), N), N > 3", "write _S"},
		{shelves + "goal: ¶findall(J, has(S, J), [_]), S \\== low", unbound},
		{shelves + "goal: aggregate_all(count, has(S, J), 1), aggregate_all(sum(W), weighs(K, W), 2)", ""},
		{shelves + "goal: findall(J, has(_, J), L), forall(has(S, J), fresh(J)), L = [_]", ""},
		{shelves + "rules: 'load(S, L) :- setof(J, has(S, J), L).'\ngoal: load(S, _)", ""},

		{"objects: {dock: [\"Bay 1\"]}\nstart: ¶at(\"Bay 1\")", "write 'Bay 1'"},
		{"start: at(pier)\nrules: |\n  home :- at(X), ¶X == \"pier\".", "write pier"},
		{"start: at(pier)\nactions:\n  go: {add: ¶was(\"pier\")}", "write pier"},
		{"start: at(pier)\nactions:\n  go(P): {if: at(P)}\nstory:\n  - do: ¶go(\"pier\")", "write pier"},
		{"start: at(pier), label(pier, \"pier\")\nrules: |\n  n(L) :- string_length(\"pier\", L).", ""},
		{"objects: {dock: [¶bay(1)]}\nstart: at('bay(1)')", "has the atom 'bay(1)'"},

		{"start: wet\ngoal: ¶wet == true", "write wet"},
		{"start: wet\nconstraints:\n  c: ¶wet = false", `write \+ wet`},
		{"start: open(gate)\nrules: |\n  shut(G) :- ¶open(G) \\= true.", `write \+ open(G)`},
		{"start: wet\nreactions: {when: ¶false \\== wet, add: slick}", "write wet"},
		{"start: mode(idle)\ngoal: ¶mode == busy", "write mode(busy)"},
		{"start: lamp(true)\ngoal: lamp(On), On == true", ""},
		{"start: ¶wet = false", "leave it out"},
		{"actions:\n  dry: {add: ¶wet = false}", `put it under "delete"`},
		{"actions:\n  rain: {add: ¶wet = true}", "write wet alone"},
		{"start: {¶wet: true}", "write wet"},
		{"start: wet\ngoal:\n  - ¶wet: false", `write \+ wet`},
		{"start: wet\ngoal: '¶wet: false'", `write \+ wet`},
		{"actions:\n  dry: {add: {¶wet: false}}", `put it under "delete"`},
		{"actions:\n  go: {if: ¶{mode: idle}}", "write mode(idle)"},

		{"start: p\nrules: |\n  q :- r.\n  r :- ¶theory(T), demo(T, p).\nconstraints: {c: \\+ q}", "theory/1 gives the start"},
		{"start: p\nactions:\n  go:\n    if: ¶theory(T), demo(T, p)", "theory/1 gives the start"},
		{"start: p\nrules: |\n  q :- theory(T), demo(T, p).\ngoal: p", ""},

		{"actions: {go: {add: p}}\nconstraints: {c: ¶doing(go)}\ngoal: p", `under the "if"`},
		{"rules: |\n  :- dynamic doing/1.\n  loud :- ¶doing(go).\nactions: {go: {add: p}}\nreactions: {when: loud, add: q}\ngoal: p\nstory: {do: go}", "in a plan doing(go)"},
		{"actions: {go: {add: p}}\nconstraints: {c: 'p, doing(go)'}\nstory: {do: go}", ""},
		{"actions: {go: {add: doing(go)}}\ngoal: doing(go)", ""},
	} {
		got := complaints(t, strings.Replace(test.text, "¶", "", 1))
		if test.want == "" && len(got) > 0 ||
			test.want != "" && (len(got) != 1 || !strings.HasPrefix(got[0], mark(test.text)) || !strings.Contains(got[0], test.want)) {
			t.Errorf("%s\ngot  %q\nwant %s", test.text, got, test.want)
		}
	}
}

// complaints returns a scenario's error, or else its warnings and those of its story, each with its hint.
func complaints(t *testing.T, text string) (all []string) {
	s, err := worlds.Read(t.Context(), "f", strings.NewReader(text))
	if err != nil {
		return []string{outcome(t, "yaml", "f", text)}
	}
	warnings := s.Warnings
	if s.Story != nil {
		telling, err := s.Story.Tell(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		warnings = append(warnings, telling.Warnings...)
	}
	for _, warning := range warnings {
		all = append(all, warning.Error()+" ("+warning.Hint+")")
	}
	return all
}

func TestActionsThatDisagree(t *testing.T) {
	const world = `start: [level(5), at(a)]
actions:
  heat(R): {if: 'member(R, [hall, lab])', add: warm(R)}
  air(R): {if: 'member(R, [hall, lab])', delete: warm(R)}
  draught: {effects: {when: at(a), delete: warm(lab)}}
  polite: {effects: {when: \+ doing(heat(lab)), delete: warm(lab)}}
  renew: {delete: warm(lab), add: warm(lab)}
  pour(N): {if: 'member(N, [1, 2])', effects: {when: 'level(L), M is L + N', delete: level(L), add: level(M)}}
story:
  - do: `
	for event, want := range map[string]string{
		"{together: [heat(lab), air(lab)]}":                     "heat(lab) adds warm(lab) and air(lab) deletes it",
		"{together: [heat(lab), one_of: [air(hall), draught]]}": "draught deletes it",
		"{together: [pour(1), pour(2)]}":                        "they leave both level(6) and level(7)",
		"{together: [heat(lab), air(hall)]}":                    "",
		"{together: [heat(lab), polite]}":                       "",
		"{together: [heat(lab), renew]}":                        "",
		"{together: [air(lab), draught]}":                       "",
	} {
		got := strings.Join(complaints(t, world+event), "\n")
		if want == "" && got != "" || want != "" && (!strings.HasPrefix(got, "f:10:5: ") || !strings.Contains(got, want)) {
			t.Errorf("%s\ngot  %s\nwant %s", event, got, want)
		}
	}
}

func TestBundledScenariosGetNoWarning(t *testing.T) {
	for _, example := range worlds.Examples() {
		if strings.HasSuffix(example.File, ".yaml") {
			if got := complaints(t, example.Text); len(got) > 0 {
				t.Errorf("%s: %q", example.Name, got)
			}
		}
	}
}
