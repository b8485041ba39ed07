package worlds_test

import (
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/term"
)

func TestReadPlan(t *testing.T) {
	s := read(t, "objects: {block: [a, B, 7]}\nactions:\n  wait: {}\n  move(X, Y, Z): {}")
	const two = "move(a, table, 'B'); wait"
	for _, test := range []struct{ text, want string }{
		{"", ""},
		{"move(a, table, 'B')\nwait\n", two},
		{"% a comment\r\nmove(a, table, 'B').\r\n\r\n# another\r\n  wait.  % and this", two},
		{"1. move(a, table, 'B')\n2) wait", two},
		{"(move a table B)\n(wait )\n; cost = 2 (unit cost)", two},
		{"0.000: (MOVE A TABLE B) [1.000]\n1: (WAIT) ; done", two},
		{"(move a table B) (wait)", two},
		{"- move(a, table, 'B')\n- (wait)", two},
		{`{"status":"solved","plan":["move(a, table, 'B')","(wait)"],"stats":{"nodes":0}}`, two},
		{"[\n\t\"move(a, table, 'B')\",\n\t\"wait\"\n]", two},
		{`{"plan": []}`, ""},
		{"1. A title\n\nStart:\n  [a]\n\nPlan:\n  1. move(a, table, 'B')\n  2. (wait)\n\nEnd:\n  p(a)\n\n2 steps, cost 2, optimal.", two},
		{"Done\n\nStart:\n  p\n\nPlan:\n  (the goal holds already)\n\nEnd:\n  p\n", ""},
		{"(pick-up 7 007 (cell 1 2) 'a b')", "'pick-up'(7, '007', cell(1, 2), 'a b')"},
		{"2.5: (wait)\n0.5: (move a table B)", two},
		{"10: wait\n9: move(a, table, 'B') [2]", two},
		{`["1: (wait)", "0: (move a table B)"]`, two},
		{"3.:\n(wait) [ 1e-3 ] .5 : (move a ; from\n  table B) [D:1.00; C:0.10]", two},
		{"1: (move a table B)\n(wait)", two},
		{"1.(move a table B), 1.wait", two},
		{"Plan:\n```prolog\n+ `move(a, table, 'B')`\n• wait\n```", two},
		{"Step 1. move(a, table, 'B'),\nSTEP 2 - wait ; for a while", two},
		{"[move(a, table, 'B'), wait].", two},
		{"[move(a, table, 'B'),\n wait]\n", two},
		{"((move a table B)\n (wait))", two},
		{"0 (move a table B) (2.5)\n1 (wait) (1)", two},
		{"**Step 1:** move(a, table, 'B')\n**Step 2:** **(wait)**", two},
		{"SequentialPlan:\n    move(a, table, 'B')\n    wait", two},
		{"Begin plan\n1 (move a table B)\n2 (wait)\nEnd plan", two},
		{"step 0: MOVE A TABLE B\n     1: WAIT\nplan cost: 2.000000", two},
		{"move a table B (1)\nWAIT", two},
		{"ff: parsing domain file\nff: found legal plan as follows\n\nstep    0: MOVE A TABLE B\n        1: WAIT\n        2: REACH-GOAL\n\ntime spent:    0.00 seconds (total)\n 0.00 seconds", two},
		{"ff: goal can be simplified to TRUE. The empty plan solves it\n", ""},
		{"[t=0.01s, 9 KB] Actual search time: 0.00s\nmove a table B (1)\nwait  (1)\n[t=0.01s, 9 KB] Plan length: 2 step(s).\nSolution found.", two},

		{"Here is the plan\nwait", "p:1:13: unexpected"},
		{"1e999: wait", "p:1:1: this time stamp is too large"},
		{"wait\nmove(a b)", "p:2:8: "},
		{"wait\n 2. move(X, a)", "p:2:5: the step move(X, a) has a variable"},
		{"pick-up(a)", "p:1:1: Prolog takes the -"},
		{"(move a, b)", "p:1:7: in this notation, arguments take no commas"},
		{"(move ?x)", "p:1:7: expected a name, but found the variable ?x"},
		{"wait\n(move a", "p:2:1: this ( is never closed"},
		{"(move a) b", "p:1:10: expected a step"},
		{"()", "p:1:1: expected a name"},
		{"42", "p:1:1: expected a step"},
		{`["go(\u00e9 b)"]`, "p:1:13: unexpected"},
		{`["wait", "(go\n\n?x)"]`, "p:1:10: expected a name"},
		{`{"steps": []}`, `p:1:1: expected a list of steps`},
		{"{\"plan\": [\n  \"move(a b)\"]}", "p:2:11: "},
	} {
		steps, err := s.ReadPlan("p", strings.NewReader(test.text))
		var terms []term.Term
		for _, step := range steps {
			terms = append(terms, step.Term)
		}
		if err != nil && (test.want == "" || !strings.HasPrefix(err.Error(), test.want)) || err == nil && show(terms...) != test.want {
			t.Errorf("%q\ngot  %s, %v\nwant %s", test.text, show(terms...), err, test.want)
		}
	}
}

func TestStepsAtOneTimeInAScenario(t *testing.T) {
	s := read(t, `
actions:
  open(D): {add: [ajar(D)]}
  shut(D): {delete: [ajar(D)]}
  pass(D): {if: ajar(D), add: [through]}
constraints:
  no draught: ajar(front), ajar(back)
`)
	for plan, failing := range map[string]int{
		"0: open(front)\n0: open(side)\n1: pass(side)\n1: shut(front)": 0,
		"0: open(front)\n0: pass(front)":                               2,
		"0: open(front)\n1: pass(front)\n1: shut(front)":               2,
		"0: open(front)\n0: shut(front)":                               2,
		"0: open(front)\n0: open(back)":                                2,
	} {
		verdict, err := s.ValidatePlan(t.Context(), "p", strings.NewReader(plan))
		if err != nil || verdict.Step != failing || verdict.Valid != (failing == 0) {
			t.Errorf("%s\ngot %+v, %v, want step %d to fail", plan, verdict, err, failing)
		}
	}
}
