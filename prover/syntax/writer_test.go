package syntax_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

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
		if ops, err = ops.With(op.priority, op.kind, term.NewAtom(op.name)); err != nil {
			t.Fatal(err)
		}
	}
	return ops
}

var awkwardNames = []string{
	"a", "table", "dynamic", "mod", "is", "and", "not", "done", "Is a", "é", "É", "→", "", " ", "\n", "\x00", "'", "0",
	"-", "-", "+", "*", "/", "^", "**", "=", `\+`, `\`, ":-", "?-", "->", "@", "!", ";", ",", "|", ".", "..", "/*", "%", "#!", "#",
	"[]", "{}", "[|]", "[|]", "(", "?",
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
	switch r.IntN(8) {
	case 0:
		return term.Int([]int64{0, 1, -1, 16, math.MinInt64, math.MaxInt64}[r.IntN(6)])
	case 1:
		return term.Float(r.NormFloat64() * math.Pow10(r.IntN(50)-25))
	case 2:
		return term.Slot(r.IntN(3))
	case 3:
		return term.String(name)
	}
	return term.NewAtom(name)
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	r, tables := rand.New(rand.NewPCG(1988, 1)), []*syntax.Operators{nil, awkward(t)}
	for range 50_000 {
		w := syntax.Writer{Operators: tables[r.IntN(2)], Compact: r.IntN(2) == 0, IgnoreOps: r.IntN(10) == 0}
		want := term.Freeze(randomTerm(r, r.IntN(5)))
		text := w.Format(want)
		if got, err := syntax.Parse(text, top, w.Operators); err != nil || !term.Equal(got.Term, want) {
			plain := syntax.Writer{IgnoreOps: true}
			t.Fatalf("%s was written %s and read as %s, %v", plain.Format(want), text, plain.Format(got.Term), err)
		}
	}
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
