package fol_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/fol"
)

// These tests make random problems that have a model only if they have a
// small one, and compare each strategy with trying every interpretation.
// With a function symbol a small model is no longer sure, so the strategies must also agree.

var trials = flag.Int("trials", 150, "how many random problems of each kind to try")

// A model has a domain 0..size-1, a value for each constant and variable, and bits for the
// ground atoms and for the function f, which needs a domain of at most two.
type model struct {
	size   int
	values map[string]int
	atoms  uint
	f      uint
}

// A sentence is a formula's text, with its meaning.
type sentence struct {
	text  string
	holds func(*model) bool
}

// value returns what a constant or a variable stands for, under any number of applications of f.
func (m *model) value(t string) int {
	if inner, ok := strings.CutPrefix(t, "f("); ok {
		return int(m.f>>m.value(strings.TrimSuffix(inner, ")"))&1) % m.size
	}
	return m.values[t]
}

// A language is what a generator may use.
type language struct {
	*rand.Rand
	arities   []int // of the predicates
	constants []string
	equality  bool
	function  bool
	distinct  bool // some facts say that constants differ
	size      int  // of the largest model that needs trying
}

func (l language) bits() (offsets []int, total int) {
	for _, arity := range l.arities {
		offsets, total = append(offsets, total), total+[]int{1, l.size, l.size * l.size}[arity]
	}
	return offsets, total
}

func (l language) literal(variables []string) sentence {
	names := append(append([]string{}, variables...), l.constants...)
	pick := func() string {
		t := names[l.IntN(len(names))]
		for l.function && l.IntN(3) == 0 {
			t = "f(" + t + ")"
		}
		return t
	}
	var s sentence
	if p := l.IntN(len(l.arities)); l.equality && l.IntN(3) == 0 {
		a, b := pick(), pick()
		s = sentence{a + " = " + b, func(m *model) bool { return m.value(a) == m.value(b) }}
	} else {
		var args []string
		for range l.arities[p] {
			args = append(args, pick())
		}
		offsets, _ := l.bits()
		s.text = strings.TrimSuffix(fmt.Sprintf("p%d(%s)", p, strings.Join(args, ", ")), "()")
		s.holds = func(m *model) bool {
			bit := 0
			for _, arg := range args {
				bit = bit*l.size + m.value(arg)
			}
			return m.atoms>>(offsets[p]+bit)&1 == 1
		}
	}
	if l.IntN(2) == 0 {
		return join("~&", s, s)
	}
	return s
}

func join(connective string, a, b sentence) sentence {
	// The truth table, for a and b false and false, false and true, and so on.
	table := map[string]string{"&": "0001", "|": "0111", "=>": "1101", "<=": "1011", "<=>": "1001", "<~>": "0110", "~|": "1000", "~&": "1110"}[connective]
	return sentence{"(" + a.text + " " + connective + " " + b.text + ")", func(m *model) bool {
		row := 0
		if a.holds(m) {
			row += 2
		}
		if b.holds(m) {
			row++
		}
		return table[row] == '1'
	}}
}

func quantify(all bool, variable string, s sentence) sentence {
	return sentence{map[bool]string{true: "!", false: "?"}[all] + " [" + variable + "] : (" + s.text + ")", func(m *model) bool {
		outer := m.values[variable]
		defer func() { m.values[variable] = outer }()
		for m.values[variable] = 0; m.values[variable] < m.size; m.values[variable]++ {
			if s.holds(m) != all {
				return !all
			}
		}
		return all
	}}
}

func (l language) clause() sentence {
	variables := []string{"X", "Y"}
	s := l.literal(variables)
	for range []int{0, 1, 1, 2, 2}[l.IntN(5)] {
		s = join("|", s, l.literal(variables))
	}
	return quantify(true, "X", quantify(true, "Y", s))
}

func (l language) formula(depth int, variables []string) sentence {
	switch {
	case depth == 0:
		return l.literal(variables)
	case len(l.constants) > 0 && l.IntN(3) == 0:
		variable := []string{"X", "Y"}[l.IntN(2)]
		return quantify(l.IntN(2) == 0, variable, l.formula(depth-1, append(variables, variable, variable)))
	}
	connective := []string{"&", "|", "=>", "<=", "<=>", "<~>", "~|", "~&"}[l.IntN(8)]
	return join(connective, l.formula(depth-1, variables), l.formula(l.IntN(depth), variables))
}

// allDifferent says that two or three constants differ.
func (l language) allDifferent() sentence {
	var names []string
	for _, i := range l.Perm(len(l.constants))[:2+l.IntN(4)/3] {
		names = append(names, l.constants[i])
	}
	return sentence{"$distinct(" + strings.Join(names, ", ") + ")", func(m *model) bool {
		values := map[int]bool{}
		for _, name := range names {
			values[m.value(name)] = true
		}
		return len(values) == len(names)
	}}
}

// problem returns up to about so many formulas of some depth, or clauses if that is zero.
func (l language) problem(most, depth int) (sentences []sentence, text string) {
	for range 2 + l.IntN(most) {
		s := l.clause()
		if depth > 0 {
			s = l.formula(depth, nil)
		}
		if l.distinct && (len(sentences) == 0 || l.IntN(6) == 0) {
			s = l.allDifferent()
		}
		role := []string{"axiom", "axiom", "negated_conjecture"}[l.IntN(3)]
		sentences, text = append(sentences, s), text+"fof(f, "+role+", "+s.text+").\n"
	}
	return sentences, text
}

func (l language) satisfiable(sentences []sentence) bool {
	_, bits := l.bits()
	m := &model{values: map[string]int{}}
	var try func(constants []string) bool
	try = func(constants []string) bool {
		if len(constants) > 0 {
			for value := range min(m.size, len(l.constants)-len(constants)+1) {
				m.values[constants[0]] = value
				if try(constants[1:]) {
					return true
				}
			}
			return false
		}
	interpretations:
		for m.atoms = 0; m.atoms < 1<<bits; m.atoms++ {
			for _, s := range sentences {
				if !s.holds(m) {
					continue interpretations
				}
			}
			return true
		}
		return false
	}
	for m.size = 1; m.size <= l.size; m.size++ {
		for m.f = 0; m.f == 0 || l.function && m.f < 4; m.f++ {
			if try(l.constants) {
				return true
			}
		}
	}
	return false
}

func TestAgainstBruteForce(t *testing.T) {
	for name, kind := range map[string]struct {
		language
		most, depth int // sentences, and their depth unless they are clauses
	}{
		"propositional clauses":  {language{arities: []int{0, 0, 0, 0, 0, 0}, size: 1}, 24, 0},
		"propositional formulas": {language{arities: []int{0, 0, 0, 0}, size: 1}, 5, 4},
		"function-free clauses":  {language{arities: []int{0, 1, 1, 2}, constants: []string{"a", "b"}, size: 2}, 14, 0},
		"clauses with equality":  {language{arities: []int{1, 1}, constants: []string{"a", "b", "c"}, equality: true, size: 3}, 12, 0},
		"distinct constants":     {language{arities: []int{1}, constants: []string{"a", "b", "c", "d"}, equality: true, distinct: true, size: 4}, 7, 0},
		"monadic formulas":       {language{arities: []int{0, 1, 1}, constants: []string{"a"}, size: 4}, 5, 3},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			verdicts := map[fol.Status]int{}
			for seed := range *trials {
				kind.Rand = rand.New(rand.NewPCG(uint64(seed), 1))
				sentences, text := kind.problem(kind.most, kind.depth)
				want := map[bool]fol.Status{true: fol.Satisfiable, false: fol.Unsatisfiable}[kind.satisfiable(sentences)]
				verdicts[want]++
				if !settles(t, text, want) {
					verdicts[fol.GaveUp]++
				}
			}
			if verdicts[fol.GaveUp] > *trials/30 {
				t.Errorf("too many problems are left open: %v", verdicts)
			}
			if min(verdicts[fol.Satisfiable], verdicts[fol.Unsatisfiable]) < *trials/10 {
				t.Errorf("the problems are lopsided: %v", verdicts)
			}
		})
	}
}

func TestStrategiesAgreeWithFunctionsAndEquality(t *testing.T) {
	l := language{arities: []int{1, 1, 2}, constants: []string{"a", "b"}, equality: true, function: true, size: 2}
	verdicts := map[fol.Status]int{}
	for seed := range *trials {
		l.Rand = rand.New(rand.NewPCG(uint64(seed), 2))
		sentences, text := l.problem(10-6*(seed%2), 3*(seed%2))
		witnesses := map[fol.Status]string{}
		if l.satisfiable(sentences) {
			witnesses[fol.Satisfiable] = "brute force"
		}
		for _, strategy := range fol.Strategies() {
			got := prove(t, text, fol.Options{Strategy: strategy, Inferences: 100}).Status
			witnesses[got] = strategy
			verdicts[got]++
		}
		if witnesses[fol.Satisfiable] != "" && witnesses[fol.Unsatisfiable] != "" {
			t.Fatalf("%v for\n%s", witnesses, text)
		}
	}
	if min(verdicts[fol.Satisfiable], verdicts[fol.Unsatisfiable]) < *trials {
		t.Errorf("the problems are lopsided: %v", verdicts)
	}
}

// settles reports whether some strategy finds a problem's status. None may find another.
func settles(t *testing.T, text string, want fol.Status) (settled bool) {
	for _, strategy := range fol.Strategies() {
		got := prove(t, text, fol.Options{Strategy: strategy, Inferences: 1000}).Status
		settled = settled || got == want
		if got != want && got != fol.GaveUp {
			t.Fatalf("%s says %s, want %s, for\n%s", strategy, got, want, text)
		}
	}
	if !settled && want == fol.Unsatisfiable {
		t.Fatalf("no strategy refutes\n%s", text)
	}
	return settled
}
