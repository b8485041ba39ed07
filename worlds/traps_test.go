package worlds_test

import (
	"fmt"
	"strings"
	"testing"
)

// Each of these is misread by a plain use of the YAML library, or is a slip that people make.
// It must be read as meant, or refused or warned of at the right place.
func TestYAMLTraps(t *testing.T) {
	bomb := "start:\n  - &a0 [p(1), p(2), p(3), p(4)]\n"
	for i := range 30 {
		bomb += fmt.Sprintf("  - &a%d [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]\n", i+1, i)
	}
	for _, test := range []struct{ trap, text, want string }{
		{"a comma in a term", "start: [on(a, b), on(b, c)]", "on(a, b); on(b, c)"},
		{"a lost !", "goal:\n  - p\n  - ! clear(a)", "f:3:5: YAML takes this !"},
		{"a tag", "goal:\n  - !clear(a)", "f:2:5: YAML takes this !"},
		{"null in a list", "objects: {b: [null, ~x, no, on]}", "b(null); b('~x'); b(no); b(on)"},
		{"numbers", "objects: {b: [007, 0x1f, 1_0, 12:30, 2001-01-01]}", "b('007'); b('0x1f'); b('1_0'); b('12:30'); b('2001-01-01')"},
		{"a second document", "start: p\n---\nstart: q", "f:2:1: a second document"},
		{"an unknown key deep down", "actions:\n  a:\n    effects:\n      - wen: p", `f:4:9: unknown key "wen"`},
		{"a key twice", "start: p\ngoal: p\nstart: q", `f:3:1: the key "start" was already given on line 1`},
		{"an alias in itself", "start: &a [p, *a]", "f:1:15: *a is inside"},
		{"aliases that blow up", bomb, "f:11:15: aliases stand for more"},
		{"an error a line early", "start:\n  - p\n  - q\n goal: p", "f:4:2: this line does not fit"},
		{"a place under |", "rules: |\n  p.\n  q(a b).", "f:3:7: unexpected"},
		{"a comment under >", "rules: >\n  p. % one\n  q.", "p; warning f:3:3: YAML joins this line to the one before, which makes it part of the % comment there"},
		{"a comment that a library wrapped", "rules: >\n  p. % one\n  more word\n\n  q.", "p; q"},
		{"two comments under >", "rules: >\n  % one\n  % two\n\n  p.", "p"},
		{"a comment in a wrapped goal", "start: p, q\ngoal: p, % one\n  q", "p; q; goal p, q; warning f:3:3: YAML joins this line to the one before, " +
			"which makes it part of the % comment there; that is no Prolog, so the text is read as it was typed"},
		{"a comment beside a # comment", "start: p, q\ngoal: p % one\n  # why\n  , q", "p; q; goal p, q"},
		{"a percentage in an atom", "start: p('5% of\n  all')", "p('5% of all')"},
		{"an escaped slash", `start: "p(6 \/ 3)"`, `p(6/3); warning f:1:13: in double quotes, YAML reads \/ as /`},
		{"an escaped slash in JSON", `{"start": "p(6 \/ 3, 'a\/b')"}`, "p(6/3, 'a/b')"},
		{"a dash indented too far", "goal:\n  - on(a, b)\n    - on(b, c)", "f:3:5: this dash is indented"},
		{"the same after a test", "start: p(a)\ngoal:\n  - a \\= b\n    - p(a)", `p(a); goal a \= b-p(a); warning f:4:5: this dash is indented so that it continues the text on line 3`},
		{"the same among names", "objects:\n  room:\n    - hall\n      - lab", "f:4:7: this dash is indented"},
		{"a place after escapes", `{"rules": "p(\u0439\u043e\u0434\u0439).\nn(\u00e9 n)."}`, "f:1:51: unexpected"},
		{"a place after folding", "rules: 'p(''a\n  b'').\n\n  q(a\n  b).'", "f:5:3: unexpected"},
		{"a compound name in quotes", `objects: {c: ["cell(1, 2)", "Lab (north)", "f(X)"]}`, "c(cell(1, 2)); c('Lab (north)'); c('f(X)')"},
		{"the same, used as an atom", "objects: {c: [\"bay(2)\"]}\nstart: at('bay(2)')", "c('bay(2)'); at('bay(2)')"},
		{"odd names that the facts quote", "objects:\n  c:\n  - Acme Inc.\n  - Lab (north)\nstart: p('Acme Inc.', 'Lab (north)')",
			"c('Acme Inc.'); c('Lab (north)'); p('Acme Inc.', 'Lab (north)')"},
		{"a fact after a rule in brackets", "rules: [p :- q, q]", "p :- q; q; warning f:1:17: this is read as the next item, and not as more of the rule before it"},
		{`\+ in double quotes`, "start: p\ngoal: \"\\+ p, a \\= b\"", `p; goal \+ p, a \= b`},
		{"a tab that indents", "start:\n\t- p", "f:2:1: this line is indented with a tab"},
		{"other tabs", "start:\t[p,\tq]\nrules: |\n\tr.", "r; p; q"},
		{"Latin-1", "start: caf\xe9", "café"},
		{"a version", "%YAML 1.2\n---\nstart: p", "p"},

		{"no space after a dash", "start:\n  -p\n  -q", "f:2:3: this dash touches"},
		{"no space after a later dash", "start:\n  - p\n  -q", "f:3:3: this dash touches"},
		{"no space after a colon", "start:\n  towers:[[a, b]]", "f:2:3: YAML takes this for text, not for a key (put a space"},
		{"the same in an action", "actions:\n  go:\n    add:p", "f:3:5: an action must be a mapping, with lines of the form key: value, not text (put a space"},
		{"the same in braces", "actions:\n  go: {add:p}", `f:2:8: unknown key "add:p" in an action (put a space`},
		{"a key indented too far", "actions:\n  go: {add: p}\n  goal: p", `f:3:3: "goal" stands where the name of an action should`},
		{"a key inside a block", "actions:\n  go:\n    if: |\n      p,\n      add: q", "f:5:7: Prolog takes the : in this text for a module"},
		{"a key inside the rules", "rules: |\n  p.\n  goal: p.", "f:3:3: a clause cannot have : in its head"},
		{"a key not indented", "actions:\n  go:\n  add: p", `f:3:3: "add" stands where the name of an action should`},
		{"a minus for not", "goal: p, -q", `f:1:10: Prolog takes this - for a minus (for "not"`},
		{"a minus for delete", "actions: {go: {add: -p}}", "f:1:21: a fact cannot be negated"},
		{"a hyphen in a goal", "goal: robot-at(a)", "f:1:7: Prolog takes the - in this name"},
		{"a prompt", "goal: ?- p", "f:1:7: ?- is a prompt"},
		{"a // comment", "start: p // first", "f:1:8: Prolog takes the //"},
		{"a % comment after a name", "objects:\n  room:\n    - hall % big", "f:3:7: this name runs on into a comment"},
		{"a # comment in rules", "rules: |\n  p. # one\n  q.", "f:2:6: unexpected \"one\" after \"#\" (in place of #, write %"},
		{"PDDL's notation", "goal: (on a b)", `f:1:11: unexpected "a" after "on" (write the name before`},
		{"a decimal comma", "actions:\n  go: {cost: 1,5}", "f:2:14: a cost is one number"},
		{"names without commas", "objects: {room: [hall\u00a0lab]}", "room('hall lab'); warning f:1:18: 'hall lab' is read as one name"},
		{"a range", "objects: {n: [1..3]}", "f:1:15: 1..3 is not read as a range"},
		{"a full stop after a name", "objects:\n  room:\n    - hall.", "f:3:7: this name ends in a full stop"},
		{"a type with arguments", "objects:\n  room(R): [hall]", "f:2:3: expected the name of a type"},
		{"odd characters in quotes", `objects: {n: ["O’Neil", 'a–b', "e\u0301"]}`, "n('O’Neil'); n('a–b'); n(é)"},
		{"a numeric escape in a list", `start: [p('\x41\', 'b'), q]`, "p('A', b); q"},
		{"dashes from a word processor", "start:\n  - p\n  – q", "f:3:3: – is a typographic dash"},
		{"a full-width colon", "start: p\ngoal：p", "f:2:5: ： is a full-width character"},
		{"a full-width colon alone", "goal：p", "f:1:5: ： is a full-width character"},
		{"a zero-width space in a key", "goal\u200b: p", "f:1:5: there is a zero-width space"},
		{"a world in typographic quotes", "world: “blocks”", "f:1:8: “ is a typographic quote"},
		{"a long key", "constraints:\n  " + strings.Repeat("k", 1025) + ": p", "f:2:3: this key is longer than 1024"},
		{"the longest key", "start: p\nconstraints:\n  " + strings.Repeat("k", 1024) + ": \\+ p", "p"},
	} {
		got := outcome(t, "yaml", "f", test.text)
		if got != test.want && (!strings.HasPrefix(test.want, "f:") || !strings.HasPrefix(got, test.want)) {
			t.Errorf("%s\ngot  %s\nwant %s", test.trap, got, test.want)
		}
	}
}
