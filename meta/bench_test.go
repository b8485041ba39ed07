package meta_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// The benchmarks of docs/performance.md. Those with a peer do a fixed amount of work, so run them with -benchtime 1x.

// A workload is random legal moves among towers of ten, none of which grows past twelve.
type workload struct {
	blocks int
	moves  [][3]string // block, from, to
	pairs  int         // the answers of above/2 at the end
}

func newWorkload(blocks, moves int) workload {
	w := workload{blocks: blocks}
	piles := make([][]string, blocks/10)
	for i := range blocks {
		if i%10 == 0 {
			piles[i/10] = []string{"table"}
		}
		piles[i/10] = append(piles[i/10], fmt.Sprint("b", i))
	}
	for random := rand.New(rand.NewPCG(1988, 0)); len(w.moves) < moves; {
		from, to := &piles[random.IntN(len(piles))], &piles[random.IntN(len(piles))]
		top, height := len(*from)-1, len(*to)-1
		if from != to && top > 0 && height < 12 && top+height > 1 {
			w.moves = append(w.moves, [3]string{(*from)[top], (*from)[top-1], (*to)[height]})
			*from, *to = (*from)[:top], append(*to, (*from)[top])
		}
	}
	for _, pile := range piles {
		w.pairs += (len(pile) - 1) * (len(pile) - 2) / 2
	}
	return w
}

// run makes the moves, and after each asks the goals that there are for the block.
// It holds the last thousand theories, as a tracker would.
func (w workload) run(b *testing.B, goals func(block term.Term, room []term.Term) []term.Term, options ...meta.Option) {
	b.Helper()
	moves := make([][3]term.Term, len(w.moves))
	for i, move := range w.moves {
		moves[i] = [3]term.Term{term.NewAtom(move[0]), term.NewAtom(move[1]), term.NewAtom(move[2])}
	}
	before := liveBytes()
	theory, on, ctx := load(b, blockRules+towers(w.blocks), options...), term.NewAtom("on"), b.Context()
	past, asked := make([]meta.Theory, 1000), goals(term.Nil, nil)
	askAll := func() {
		for _, goal := range asked {
			answers, err := theory.Ask(ctx, goal)
			if err != nil || !answers.Complete() {
				b.Fatal(err)
			}
		}
	}
	askAll()
	b.ResetTimer()
	for i, move := range moves {
		past[i%len(past)] = theory
		theory, _ = theory.Replace([]term.Term{term.New(on, move[0], move[1])}, []term.Term{term.New(on, move[0], move[2])})
		asked = goals(move[0], asked[:0])
		askAll()
	}
	b.StopTimer()
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(len(moves)), "ns/op")
	b.ReportMetric(float64(liveBytes()-before)/1e6, "MB")
	if got := ask(b, theory, "above(X, Y)").Len(); got != w.pairs {
		b.Fatalf("above/2 has %d answers, want %d", got, w.pairs)
	}
	runtime.KeepAlive(past)
}

func (w workload) forCLIPS() string {
	var text strings.Builder
	for i := range w.blocks {
		fmt.Fprintf(&text, "b%d %s ", i, support(i))
	}
	text.WriteString("\n")
	for _, move := range w.moves {
		fmt.Fprintf(&text, "%s %s ", move[0], move[2])
	}
	return text.String() + "\n"
}

func (w workload) forProlog() string {
	var text strings.Builder
	for _, move := range w.moves {
		fmt.Fprintf(&text, "move(%s, %s, %s).\n", move[0], move[1], move[2])
	}
	return ":- discontiguous block/1, on/2.\n" + towers(w.blocks) + text.String()
}

func eachWorkload(b *testing.B, run func(*testing.B, workload)) {
	b.Helper()
	for _, blocks := range []int{100, 1000, 10_000} {
		b.Run(fmt.Sprint("blocks=", blocks), func(b *testing.B) { run(b, newWorkload(blocks, 50_000)) })
	}
}

// BenchmarkMove is a move with stack/3, above/2 and clear/1 kept current.
func BenchmarkMove(b *testing.B) {
	all := []term.Term{parse(b, "stack(X, Y, Z)"), parse(b, "above(X, Y)"), parse(b, "clear(X)")}
	goals := func(term.Term, []term.Term) []term.Term { return all }
	eachWorkload(b, func(b *testing.B, w workload) {
		b.Run("cairn", func(b *testing.B) { w.run(b, goals) })
		b.Run("cairn-replay", func(b *testing.B) { w.run(b, goals, meta.WithReplay()) })
		b.Run("clips", func(b *testing.B) { clips(b, program(b, "moves.clp"), w.forCLIPS(), len(w.moves), w.pairs) })
	})
}

// BenchmarkMoveAndAsk is a move, and then above(B, X) for the block that moved.
func BenchmarkMoveAndAsk(b *testing.B) {
	above := term.NewAtom("above")
	goals := func(block term.Term, room []term.Term) []term.Term {
		return append(room, term.New(above, block, term.Slot(0)))
	}
	eachWorkload(b, func(b *testing.B, w workload) {
		b.Run("cairn", func(b *testing.B) { w.run(b, goals) })
		b.Run("swipl", func(b *testing.B) { swiProlog(b, program(b, "moves.pl")+w.forProlog(), len(w.moves), w.pairs) })
	})
}

// BenchmarkClosure is the first evaluation of transitive closure on 1,000 nodes.
func BenchmarkClosure(b *testing.B) {
	const nodes = 1000
	var chain, tangle strings.Builder
	random := rand.New(rand.NewPCG(1988, 1))
	for i := range nodes {
		if i > 0 {
			fmt.Fprintf(&chain, "edge(n%d, n%d).\n", i-1, i)
		}
		fmt.Fprintf(&tangle, "edge(n%d, n%d). edge(n%[1]d, n%[3]d).\n", i, (i+1)%nodes, random.IntN(nodes))
	}
	for _, graph := range []struct {
		name, edges string
		pairs       int
	}{{"chain", chain.String(), nodes * (nodes - 1) / 2}, {"random", tangle.String(), nodes * nodes}} {
		text := program(b, "closure.pl") + graph.edges
		b.Run(graph.name+"/cairn", func(b *testing.B) {
			debug.FreeOSMemory() // the peer too has to get its memory from the system
			for b.Loop() {
				if got := ask(b, load(b, text), "path(X, Y)").Len(); got != graph.pairs {
					b.Fatalf("got %d answers, want %d", got, graph.pairs)
				}
			}
		})
		b.Run(graph.name+"/swipl", func(b *testing.B) { swiProlog(b, text, 1, graph.pairs) })
	}
}

// BenchmarkLoad is one of a million facts, from its text. Its bytes are those after three call patterns on three trees.
func BenchmarkLoad(b *testing.B) {
	const facts = 1_000_000
	text := towers(facts / 2)
	b.Run("cairn", func(b *testing.B) {
		before := liveBytes()
		b.ResetTimer()
		theory := load(b, text)
		b.StopTimer()
		lanes := readInLanes(b, theory, 3)
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/facts, "ns/op")
		b.ReportMetric(float64(liveBytes()-before)/facts, "retained-B/op")
		runtime.KeepAlive(lanes)
	})
	b.Run("swipl", func(b *testing.B) {
		file := temporary(b, "facts.pl", ":- discontiguous block/1, on/2.\n"+text)
		swiProlog(b, fmt.Sprintf("timed :- consult('%s').\ncheck(N) :- aggregate_all(count, on(_, _), N).", file), facts, facts/2)
	})
}

// BenchmarkNaiveReverse is one logical inference on the depth-first machine. A failing
// loop frees memory by backtracking, and a recursive one leaves that to the collector.
func BenchmarkNaiveReverse(b *testing.B) {
	const rounds, inferences = 20_000, 496
	for _, loop := range []string{"failing", "recursive"} {
		text := program(b, "reverse.pl") + fmt.Sprintf("timed :- numlist(1, 30, Items), %s(%d, Items).", loop, rounds)
		b.Run(loop+"/cairn", func(b *testing.B) {
			theory := load(b, text)
			for b.Loop() {
				for _, err := range theory.Solve(b.Context(), parse(b, "timed")) {
					if err != nil {
						b.Fatal(err)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rounds*inferences), "ns/op")
		})
		b.Run(loop+"/swipl", func(b *testing.B) { swiProlog(b, text, rounds*inferences, 30) })
	}
}

// BenchmarkAskAgain is a repeated prepared query up to its first answer, beside one lookup in a Go map.
func BenchmarkAskAgain(b *testing.B) {
	for _, blocks := range []int{100, 100_000} {
		b.Run(fmt.Sprintf("blocks=%d/cairn", blocks), func(b *testing.B) {
			theory, goal, ctx := load(b, blockRules+towers(blocks)), parse(b, "clear(X)"), b.Context()
			ask(b, theory, "clear(X)")
			first := func() term.Term {
				answers, _ := theory.Ask(ctx, goal)
				for answer := range answers.All() {
					return answer
				}
				return nil
			}
			b.ReportAllocs()
			for b.Loop() {
				if first() == nil {
					b.Fatal("no answer")
				}
			}
		})
		b.Run(fmt.Sprintf("blocks=%d/map", blocks), func(b *testing.B) {
			numbers := map[string]int{}
			for i := range blocks {
				numbers[fmt.Sprint("b", i)] = i
			}
			for b.Loop() {
				if numbers["b9"] != 9 {
					b.Fatal("no answer")
				}
			}
		})
	}
}

// BenchmarkAdd adds a new fact to a theory, a thousand times, and holds all the results.
func BenchmarkAdd(b *testing.B) {
	for _, clauses := range []int{1000, 1_000_000} {
		b.Run(fmt.Sprint("clauses=", clauses), func(b *testing.B) {
			theory, on := load(b, towers(clauses/2)), term.NewAtom("on")
			held := make([]meta.Theory, 1000*b.N)
			before := liveBytes()
			b.ResetTimer()
			for i := range held {
				held[i], _ = theory.Add(term.New(on, term.Int(i), term.Int(i+1)))
			}
			b.StopTimer()
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(len(held)), "ns/op")
			b.ReportMetric(float64(liveBytes()-before)/float64(len(held)), "retained-B/op")
			runtime.KeepAlive(held)
		})
	}
}
