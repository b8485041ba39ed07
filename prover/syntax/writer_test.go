package syntax_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

func TestTermsPrintAsPeopleWriteThem(t *testing.T) {
	for _, text := range []string{
		"move(c, a, table)", `\+ clear(a)`, `\+ (a, b)`, "a :- b, c", "X is Y+1", `a \= b`,
		"- 1", "-1", "-a", "- -1", "1- -1", "(- 1)^2", "1-(2-3)", "(1+2)*3", "7 mod 2",
		"[a, b|T]", "{a, b}", "f((a, b), (c :- d))", "a -> b ; c", "on/2", "a:b",
		"X = table", `To \= table, foo`, "table = X", "table-1", "table(t1)", ":- dynamic(on/2)",
		"f(+, -)", "(+) = (-)", "f(',', '|', '.', '', [], {}, !, ;)", "on(_, a)",
		`'A b'('\n', '\\n', "\"'", '\x1\', '\xA0\')`, "'/*'", "'007'", "été", "'$VAR'(1)",
		"f(1.0, 0.001, 1.0e-7, 1.0e+15)",
	} {
		s := parse(t, text)
		if got := (syntax.Writer{Variables: s.Variables}).Format(s.Term); got != text {
			t.Errorf("got %s, want %s", got, text)
		}
	}
}

func TestWriterOptions(t *testing.T) {
	clause := parse(t, `p('A b', "c", [X, Y]) :- \+ q, X is 1+2 ; r`).Term
	for _, c := range []struct {
		writer syntax.Writer
		want   string
	}{
		{syntax.Writer{Compact: true, Unquoted: true}, `p(A b,c,[_A,_B]):- \+q,_A is 1+2;r`},
		{syntax.Writer{Variables: []string{"_B"}, Priority: 999}, `(p('A b', "c", [_B, _B_]) :- \+ q, _B is 1+2 ; r)`},
		{syntax.Writer{MaxBytes: 7}, `p('A b'...`},
	} {
		if got := c.writer.Format(clause); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

type handle struct{ term.Opaque }

func (handle) Kind() string        { return "theory" }
func (handle) Fingerprint() uint64 { return 0x1a2b3c4d }

func TestLiveTermsAndHandles(t *testing.T) {
	var trail term.Trail
	head, tail := trail.NewVar(), trail.NewVar()
	trail.Unify(tail, term.List(handle{}))
	if got, want := syntax.Format(term.New(term.Cons, head, tail)), "[_0, '<theory 1a2b3c4d>']"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDeepTermsNeedNoStack(t *testing.T) {
	smallStack(t)
	const n = 1_000_000
	s, deep := term.NewAtom("s"), term.Term(term.Int(0))
	for range n {
		deep = term.New(s, deep)
	}
	if syntax.Format(deep) != strings.Repeat("s(", n)+"0"+strings.Repeat(")", n) {
		t.Error("wrong text")
	}
}

func TestSharedPartsCannotBlowUpTheText(t *testing.T) {
	f, wide := term.NewAtom("f"), term.Term(term.NewAtom("é"))
	for range 100 {
		wide = term.New(f, wide, wide)
	}
	if got, want := (syntax.Writer{MaxBytes: 201}).Format(wide), strings.Repeat("f(", 100)+"..."; got != want {
		t.Errorf("got %s", got)
	}
}

// awkward returns operators of every kind, with priorities that collide.
func awkward(t *testing.T) *syntax.Operators {
	var ops *syntax.Operators
	for _, op := range []struct {
		priority   int
		kind, name string
	}{
		{200, "yfx", "@"}, {200, "yf", "!"}, {500, "xfy", "and"}, {500, "fy", "and"},
		{700, "fx", "not"}, {800, "xf", "done"}, {700, "xfx", "Is a"}, {0, "yfx", "mod"},
	} {
		var err error
		ops, err = ops.With(op.priority, op.kind, term.NewAtom(op.name))
		if err != nil {
			t.Fatal(err)
		}
	}
	return ops
}

var awkwardNames = []string{
	"a", "table", "dynamic", "mod", "is", "and", "not", "done", "Is a", "é", "É", "→", "", " ", "\n", "\x00", "'", "0",
	"-", "-", "+", "*", "/", "^", "**", "=", `\+`, `\`, ":-", "?-", "->", "@", "!", ";", ",", "|", ".", "..", "/*", "%", "#!", "#",
	"[]", "{}", "{}", "[|]", "[|]", "(", "?", "_", "_a", "e", "x1", "0'", `"`, "`", "*/", "$VAR", "|", "-->", "a b",
	"e\u0301", "\u0303", "\n\u0303", "\u0338", "\u212b", "\u1100\u1161", "\u00a0", "\u200b", "\ufeff", "\r", "\x1a", "\u2028",
	"’", "−", "＋", "積", "😀", "می\u200c", "\ufffd", "\U0010ffff",
}

func randomTerm(r *rand.Rand, depth int) term.Term {
	name := awkwardNames[r.IntN(len(awkwardNames))]
	if depth > 0 && r.IntN(5) > 0 {
		args := make([]term.Term, []int{1, 1, 2, 2, 2, 3}[r.IntN(6)])
		for i := range args {
			args[i] = randomTerm(r, depth-1)
		}
		return term.New(term.NewAtom(name), args...)
	}
	switch r.IntN(12) {
	case 0:
		return term.Int([]int64{0, 1, -1, 16, math.MinInt64, math.MaxInt64}[r.IntN(6)])
	case 1:
		return term.Float(r.NormFloat64() * math.Pow10(r.IntN(50)-25))
	case 2:
		return term.Slot(r.IntN(3))
	case 3:
		return term.String(name)
	case 4:
		return term.Float([]float64{0, math.Copysign(0, -1), 1e15, 1e-4, -1, math.MaxFloat64, math.SmallestNonzeroFloat64}[r.IntN(7)])
	case 5:
		return term.NewAtom(name + awkwardNames[r.IntN(len(awkwardNames))])
	}
	return term.NewAtom(name)
}

// randomOperators declares a few of the awkward names in any way that op/3 allows.
func randomOperators(r *rand.Rand) (ops *syntax.Operators) {
	for range 12 {
		priority := []int{0, 1, 200, 200, 400, 700, 999, 1000, 1150, 1200}[r.IntN(10)]
		kind := []string{"xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"}[r.IntN(7)]
		if more, err := ops.With(priority, kind, term.NewAtom(awkwardNames[r.IntN(len(awkwardNames))])); err == nil {
			ops = more
		}
	}
	return ops
}

// The text goes through a file, and so through the decoder.
func TestWhatIsWrittenReadsBack(t *testing.T) {
	r, tables := rand.New(rand.NewPCG(1988, 1)), []*syntax.Operators{nil, awkward(t), nil}
	for i := range 60_000 {
		if i%100 == 0 {
			tables[2] = randomOperators(r)
		}
		w := syntax.Writer{Operators: tables[r.IntN(3)], Compact: r.IntN(2) == 0, IgnoreOps: r.IntN(10) == 0}
		checkReadsBack(t, w, term.Freeze(randomTerm(r, r.IntN(5))))
	}
}

func checkReadsBack(t *testing.T, w syntax.Writer, want term.Term) {
	text, err := syntax.DecodeString("f.pl", w.Format(want))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := syntax.Parse(text, top, w.Operators); err != nil || !term.Equal(got.Term, want) {
		plain := syntax.Writer{IgnoreOps: true}
		t.Fatalf("%s was written %s and read as %s, %v", plain.Format(want), text, plain.Format(got.Term), err)
	}
}

// FuzzReader also writes back whatever it can read.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{
		`p(X, [a, "b"|T]) :- \+ q(X), X is -1 + 2.5e3 * 0'a ; {r}. % note`,
		"a --> `b`, 'c\\x41\\\\n', !. /* é */ :- dynamic on/2, table.",
		"f(- 1, -(1), - a, 0xff, 1_000, a:b:c, (x | y)). e\u0301(\u00a0_).",
	} {
		f.Add(seed, false)
	}
	f.Fuzz(func(t *testing.T, saved string, declared bool) {
		text, err := syntax.DecodeString("f.pl", saved)
		if err != nil {
			return
		}
		var w syntax.Writer
		if declared {
			w.Operators = awkward(t)
		}
		r := syntax.NewReader(text, top)
		r.SetOperators(w.Operators)
		sentences, faults := readAll(r)
		for _, s := range sentences {
			checkReadsBack(t, w, s.Term)
		}
		lines := strings.Split(text, "\n")
		for _, fault := range faults {
			if at := fault.Pos; at.Line < 1 || at.Line > len(lines) || at.Column < 1 || at.Column > utf8.RuneCountInString(lines[at.Line-1])+1 {
				t.Errorf("%v is outside the text", fault)
			}
		}
	})
}

// Any text, such as a file cut short or mistyped, gives sentences or errors with a place.
func TestDamagedTextIsRefusedWithAPosition(t *testing.T) {
	r := rand.New(rand.NewPCG(1988, 2))
	for range 20_000 {
		text := syntax.Format(randomTerm(r, 3)) + " ."
		from := r.IntN(len(text))
		text = text[:from] + text[from+1+r.IntN(len(text)-from):]
		reader := syntax.NewReader(text, top)
		if r.IntN(2) == 0 {
			reader.SetSource(text)
		}
		_, faults := readAll(reader)
		for _, fault := range faults {
			if fault.Pos.Line != 1 || fault.Pos.Column > len(text)+1 || fault.Message == "" {
				t.Fatalf("%q: %v", text, fault)
			}
		}
	}
}

func TestOperatorTablesArePersistent(t *testing.T) {
	var standard *syntax.Operators
	mod := syntax.Operator{Priority: 400, Kind: "yfx", Name: term.NewAtom("mod")}
	if slices.Contains(slices.Collect(awkward(t).All()), mod) || !slices.Contains(slices.Collect(standard.All()), mod) {
		t.Error("mod should be gone from the changed table, and from that alone")
	}
	for _, bad := range []syntax.Operator{
		{Priority: 1201, Kind: "xfx", Name: mod.Name},
		{Priority: 700, Kind: "yfy", Name: mod.Name},
		{Priority: 700, Kind: "xf", Name: mod.Name},
		{Priority: 700, Kind: "xfx", Name: term.Comma},
	} {
		if _, err := standard.With(bad.Priority, bad.Kind, bad.Name); err == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
}

func TestLimitOnOperators(t *testing.T) {
	var ops *syntax.Operators
	var err error
	n := 0
	for ; err == nil && n <= 1000; n++ {
		ops, err = ops.With(700, "xfx", term.NewAtom("op"+strconv.Itoa(n)))
	}
	if n < 900 || err == nil || err.Error() != "there are more than 1000 operators" {
		t.Errorf("operator %d gave %v", n, err)
	}
}
