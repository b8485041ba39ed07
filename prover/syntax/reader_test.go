package syntax_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

var top = syntax.Pos{File: "f.pl", Line: 1, Column: 1}

func parse(t *testing.T, text string) syntax.Sentence {
	t.Helper()
	s, err := syntax.Parse(text, top, nil)
	if err != nil {
		t.Fatalf("%.60s: %v", text, err)
	}
	return s
}

// readAll returns every sentence and every error of a text.
func readAll(r *syntax.Reader) (sentences []syntax.Sentence, faults []*syntax.Error) {
	for {
		s, err := r.Next()
		if errors.Is(err, io.EOF) {
			return sentences, faults
		}
		if fault, ok := errors.AsType[*syntax.Error](err); ok {
			faults = append(faults, fault)
		} else {
			sentences = append(sentences, s)
		}
	}
}

// smallStack makes recursion over a long input fatal for the rest of the test.
func smallStack(t *testing.T) {
	before := debug.SetMaxStack(1 << 20)
	t.Cleanup(func() { debug.SetMaxStack(before) })
}

func TestStructure(t *testing.T) {
	for _, c := range [][2]string{
		{"a :- b, c ; d -> e", ":-(a,;(','(b,c),->(d,e)))"},
		{"1 - 2 - 3 * 4 ^ 5 ^ 6", "-(-(1,2),*(3,^(4,^(5,6))))"},
		{"s --> [a], {b}, !", "-->(s,','([a],','({}(b),!)))"},
		{"(a | b)", "'|'(a,b)"},
		{"f(a :- b, c ; d)", "f(:-(a,b),;(c,d))"},
		{"[a, b | T]", "[a,b|_A]"},
		{"f(X, _, Y, _, X)", "f(_A,_B,_C,_D,_A)"},
		{"f([ ], { }, '[]', [](a), {}(a, b))", "f([],{},[],[](a),{}(a,b))"},

		{"f(-1, - 1, -(1), -(-1), - a, +1)", "f(-1,-(1),-(1),-(-1),-(a),+(1))"},
		{"f(1-1, 1 -1, 1 - -1, -1^2, - 1^2)", "f(-(1,1),-(1,1),-(1,-1),^(-1,2),-(^(1,2)))"},
		{`\+ a, \+ (b, c), \+(d), \+ \+ e`, `','(\+(a),','(\+(','(b,c)),','(\+(d),\+(\+(e)))))`},
		{`f(X = \+ a, 2 ** - b * c)`, `f(=(_A,\+(a)),*(**(2,-(b)),c))`},
		{"a-(b, c)", "-(a,','(b,c))"},

		{"f(+, :-, [-|-], mod, (;), - = -)", "f(+,:-,[-|-],mod,;,=(-,-))"},
		{`on(a, table), To \= table, foo`, `','(on(a,table),','(\=(_A,table),foo))`},
		{"[table = X, table-1, table - a, table mod 2, table|table]", "[=(table,_A),-(table,1),-(table,a),mod(table,2),table|table]"},
		{"X = table -> a ; table", ";(->(=(_A,table),a),table)"},
		{":- table above/2, div/3", ":-(table(','(/(above,2),/(div,3))))"},
		{":- dynamic mod/2", ":-(dynamic(/(mod,2)))"},
		{":- table mod(_, min)", ":-(table(mod(_A,min)))"},

		{`f(0'a, 0' , 0''', 0'\n, 0'é, -0'a)`, "f(97,32,39,10,233,-97)"},
		{"f(0xFF, 0o17, 0b101, 36'z, 1_000_000, 007)", "f(255,15,5,35,1000000,7)"},
		{"f(9223372036854775807, -9223372036854775808)", "f(9223372036854775807,-9223372036854775808)"},
		{"f(1.5, 1e3, 2.5E-7, 1.0e+22, -0.5)", "f(1.5,1000.0,2.5e-7,1.0e+22,-0.5)"},
		{`f('it''s', 'a\'b', '\x41\\101\\u00e9\s', "say ""hi""")`, `f('it\'s','a\'b','AAé ',"say \"hi\"")`},
		{"f('a\\\nb', 'a\\c \n  b', \"a\nb\", `ab`)", `f(ab,ab,"a\nb",[97,98])`},
		{"été(Œuf, 积木, e\u0301, →)", "été(_A,积木,é,→)"},
		{"f(a,\u00a0b,\u3000'\u00a0', می\u200cروم, 'e\\u0301').\u202f", "f(a,b,'\\xA0\\',می\u200cروم,'e\\x301\\')"},

		{"#!/usr/bin/env cairn\na /* b. */ = % c.\n d.% e", "=(a,d)"},
		{"a =/* b */ c./* d */", "=(a,c)"},
		{"X =.. Y.", "=..(_A,_B)"},
	} {
		if got := (syntax.Writer{IgnoreOps: true, Compact: true}).Format(parse(t, c[0]).Term); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, error, hint string }{
		{"a.\nb", "2:2: missing full stop", "end the clause"},
		{"on(a, b)\non(b, c).", "1:9: missing full stop or comma", "end the clause"},
		{"a :- b, c,\nd :- e.", `2:3: ":-" cannot follow ":-" without brackets`, "full stop"},
		{"a(1).b(2).", `1:5: unexpected "." after ")"`, "needs a space"},
		{"a :- b. , c.", `1:9: expected a term, but found ","`, "has ended the clause"},
		{"a = b = c.", `1:7: "=" cannot follow "=" without brackets`, "add brackets"},
		{"on(a, f(b).", `1:3: this "(" is never closed`, `")"`},
		{"on(a, b)).", `1:9: this ")" closes nothing`, "remove it"},
		{"p([a, b)).", `1:8: ")" does not match the "[" before it`, `"]"`},
		{"p([a|b, c]).", `1:7: expected "]" after the tail of the list`, "only one"},
		{"on (a, b).", `1:3: unexpected "(" after "on"`, "remove the space"},
		{"On(a, b).", `1:1: unexpected "(" after "On"`, "is a variable"},
		{"on(a b).", `1:6: unexpected "b" after "a"`, "put a comma"},
		{"on(a, ).", `1:5: expected a term after ",", but found ")"`, "remove the comma"},
		{"go().", `1:4: expected a term after "(", but found ")"`, "no brackets"},
		{"on(2b, a).", `1:4: unexpected "b" after "2"`, "single quotes"},
		{"p :- X != Y.", `1:8: unexpected "!" after "X"`, `write \=`},
		{"p :- X <= Y.", `1:8: unexpected "<=" after "X"`, "write =<"},
		{"p :- not q.", `1:6: unexpected "q" after "not"`, `write \+`},
		{"p :- not (q, r).", `1:6: unexpected "(" after "not"`, `write \+`},
		{`p:-\+q.`, `1:2: unexpected ":-\+" after "p"`, "put a space"},
		{"# a comment\np.", `1:1: unexpected "a" after "#"`, "write %"},
		{"é(‘a’).", "1:3: ‘ is a typographic quote", "plain '"},
		{"p :- X is 3 − 1.", "1:13: − is a typographic dash", "plain -"},
		{"p :- X is .5.", `1:11: unexpected "5" after "."`, "put a 0"},
		{"p :- (on a b).", `1:10: unexpected "a" after "on"`, "as in on(a, b)"},
		{"a.\u200b", "1:3: there is a zero-width space here (U+200B)", "delete"},
		{"on(a，b).", "1:5: ， is a full-width character", "plain ,"},
		{"a\u200cb.", "1:2: there is a zero-width space here (U+200C)", "delete"},
		{"p('abc).\nq('d').", "1:3: this quote is never closed", "end the text with '"},
		{`p('C:\dir').`, `1:6: \d is not an escape`, `\\`},
		{`p('\x110000\').`, `1:4: \x110000\ is not an escape`, `\\`},
		{"a. /* b", "1:4: this comment is never closed", "*/"},
		{"p(9223372036854775808).", "1:3: the number 9223372036854775808 is out of range", "64 bits"},
		{"p(-1e999).", "1:3: the number -1e999 is out of range", "largest float"},
		{"p(0'", "1:3: 0' needs a character after it", "0'a"},
	} {
		_, faults := readAll(syntax.NewReader(c.text, top))
		if len(faults) == 0 {
			t.Errorf("%s: no error", c.text)
		} else if got := faults[0]; got.Error() != "f.pl:"+c.error || !strings.Contains(got.Hint, c.hint) {
			t.Errorf("%s\n got %v (%s)\nwant f.pl:%s (%s)", c.text, got, got.Hint, c.error, c.hint)
		}
	}
}

func TestReadingGoesOnAfterAnError(t *testing.T) {
	sentences, faults := readAll(syntax.NewReader("a. b c. d(. e.", top))
	if len(sentences) != 2 || len(faults) != 2 || sentences[1].Pos.Column != 13 {
		t.Errorf("got %v and %v", sentences, faults)
	}
}

func TestFillGivesUpOnALongText(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := syntax.FillContext(ended, "["+strings.Repeat("a, ", 100_000)+"a]", syntax.Pos{}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a long text gets %v", err)
	}
	if _, err := syntax.FillContext(ended, "on(a, b)", syntax.Pos{}, nil); err != nil {
		t.Errorf("a short text gets %v", err)
	}
}

func TestParseWantsOneTerm(t *testing.T) {
	for _, text := range []string{"", " % nothing", "a. b.", "a b", "."} {
		if s, err := syntax.Parse(text, top, nil); err == nil {
			t.Errorf("%q read as %s", text, syntax.Format(s.Term))
		}
	}
}

func TestPlaceholders(t *testing.T) {
	pair := parse(t, "A-A").Term
	s, err := syntax.Fill("p(X, ?, '?', ?, Y)", top, nil, term.NewAtom("a), halt"), pair)
	if got, want := syntax.Format(s.Term), "p(_A, 'a), halt', '?', _B-_B, _C)"; err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
	if want := []string{"X", "_", "Y"}; !slices.Equal(s.Variables, want) {
		t.Errorf("got variables %v, want %v", s.Variables, want)
	}
	for _, args := range [][]term.Term{nil, {pair}, {pair, nil}, {pair, pair, pair}} {
		if _, err := syntax.Fill("p(?, ?)", top, nil, args...); err == nil {
			t.Errorf("two placeholders took %v", args)
		}
	}
}

func TestAPromptIsNoPartOfAGoal(t *testing.T) {
	for _, text := range []string{"?- p, q.", "p, q"} {
		if got := syntax.Format(parse(t, text).AsGoal().Term); got != "p, q" {
			t.Errorf("%s: got %s", text, got)
		}
	}
}

func TestPositionsOfGoals(t *testing.T) {
	sentences, _ := readAll(syntax.NewReader("é. p(X) :-\n  q(X),\n  \\+ r(X), findall(Y, q(Y), _), s.", top))
	rule := sentences[1]
	_, body := term.HeadAndBody(rule.Term)
	_, findall, _ := term.Callable(term.Conjuncts(body)[2])
	for _, c := range []struct {
		goal term.Term
		want string
	}{
		{findall[1], "f.pl:3:23"},
		{parse(t, "r(other)").Term, "f.pl:3:6"},
		{term.NewAtom("s"), "f.pl:3:33"},
		{term.NewAtom("absent"), "f.pl:1:4"},
	} {
		if got := rule.PosOf(c.goal).String(); got != c.want {
			t.Errorf("%s is at %s, want %s", syntax.Format(c.goal), got, c.want)
		}
	}
}

func TestPositionsInsideAnotherFormat(t *testing.T) {
	for _, c := range []struct{ name, text, source, want string }{
		{"slice", "x = a, a,\n b", "", "5:7 5:14 6:2"},
		{"plain", "a(1), b, c", "a(1),\n    b, c\nnext: d", "5:7 6:5 6:8"},
		{"single quotes", "'A', b", "'''A'', b'", "5:7 5:15"},
		{"double quotes", "\\+ é,\n\"b\" = c", `"\\+ \u00e9,\n\"b\" = c"`, "5:8 5:22"},
		{"block", "a,\n% é\n  b\n", "| # a comment\n    a,\n    % é\n      b\n", "6:5 8:7"},
	} {
		r := syntax.NewReader(c.text, syntax.Pos{Line: 5, Column: 7})
		r.SetSource(c.source)
		s, err := r.Only()
		var places []string
		for _, goal := range s.Conjuncts() {
			places = append(places, goal.Pos.String())
		}
		if got := strings.Join(places, " "); err != nil || got != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.name, got, err, c.want)
		}
	}
}

func TestLongChainsNeedNoStack(t *testing.T) {
	smallStack(t)
	const n = 100_000
	for _, text := range []string{
		"[" + strings.Repeat("a, ", n) + "a]",
		strings.Repeat("a, ", n) + "a",
		strings.Repeat("1+", n) + "1",
		strings.Repeat(`\+ `, n) + "a",
	} {
		if got := syntax.Format(parse(t, text).Term); got != text {
			t.Errorf("%.20s... came back as %.20s...", text, got)
		}
	}
}

func TestNestingLimit(t *testing.T) {
	nested := func(n int) string { return strings.Repeat("s(", n) + "0" + strings.Repeat(")", n) }
	parse(t, nested(100_000))
	if _, err := syntax.Parse(nested(100_001), top, nil); err == nil || !strings.Contains(err.Error(), "limit of 100000") {
		t.Errorf("got %v", err)
	}
}

// A long text has a cache of atoms, which is too small for all these names. A short text has none.
func TestALongTextReadsAsItsLinesDo(t *testing.T) {
	var lines []string
	for i := range 3000 {
		lines = append(lines, fmt.Sprintf("e(n%d, '', 'n%d', é%d, - 1, [mod, -]).", i, i*7%100, i%9))
	}
	r := syntax.NewReader(strings.Join(lines, "\n"), top)
	for _, line := range lines {
		want, _ := syntax.Parse(line, top, nil)
		if got, err := r.Next(); err != nil || !term.Equal(got.Term, want.Term) {
			t.Fatalf("%s is read as %v, %v", line, got.Term, err)
		}
	}
}

func BenchmarkParseStep(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := syntax.Parse("move(b1, b2, b3)", top, nil); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkReadMillionFacts(b *testing.B) {
	benchmarkFacts(b, func(i int) string { return fmt.Sprintf("edge(n%d, n%d, %d).\n", i%10_000, i*7%10_000, i) })
}

// BenchmarkReadMillionEdges reads a random graph. The more nodes it has, the more of the time goes to making new atoms.
func BenchmarkReadMillionEdges(b *testing.B) {
	for _, nodes := range []int{1000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(nodes, " nodes"), func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 1))
			benchmarkFacts(b, func(int) string { return fmt.Sprintf("edge(n%d, n%d).\n", random.IntN(nodes), random.IntN(nodes)) })
		})
	}
}

// benchmarkFacts reads a text of a million facts, given a function that writes each.
func benchmarkFacts(b *testing.B, fact func(i int) string) {
	var text strings.Builder
	for i := range 1_000_000 {
		text.WriteString(fact(i))
	}
	b.SetBytes(int64(text.Len()))
	b.ReportAllocs()
	for b.Loop() {
		r := syntax.NewReader(text.String(), top)
		for _, err := r.Next(); !errors.Is(err, io.EOF); _, err = r.Next() {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
