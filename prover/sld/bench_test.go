package sld_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/cairn/cairn/prover/sld"
)

const benchmarks = `
app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
nrev([], []).
nrev([X|Xs], Ys) :- nrev(Xs, Zs), app(Zs, [X], Ys).
reversals(N) :- numlist(1, 30, Xs), ( between(1, N, _), nrev(Xs, _), fail ; true ).
recursive_reversals(N) :- numlist(1, 30, Xs), reverse_again(N, Xs).
reverse_again(N, Xs) :- ( N =:= 0 -> true ; nrev(Xs, _), M is N - 1, reverse_again(M, Xs) ).

pick(X, [X|Xs], Xs).
pick(X, [Y|Xs], [Y|Ys]) :- pick(X, Xs, Ys).
safe([], _, _).
safe([Q|Qs], R, D) :- Q =\= R + D, Q =\= R - D, E is D + 1, safe(Qs, R, E).
place([], _).
place(Free, Placed) :- pick(Q, Free, Rest), safe(Placed, Q, 1), place(Rest, [Q|Placed]).
queens(N) :- numlist(1, 8, Rows), ( between(1, N, _), place(Rows, []), fail ; true ).

moves(N) :-
    forall(between(1, 1000, B), assertz(on(B, table))),
    ( between(1, N, I), B is I mod 1000 + 1, retract(on(B, _)), assertz(on(B, I)), fail ; true ).
`

// BenchmarkNaiveReverse reverses 30 items, which is 496 logical inferences.
func BenchmarkNaiveReverse(b *testing.B) { race(b, "reversals") }

// BenchmarkNaiveReverseWithoutFailure does the same in a loop that never backtracks, so only the collector frees memory.
func BenchmarkNaiveReverseWithoutFailure(b *testing.B) { race(b, "recursive_reversals") }

// BenchmarkQueens finds all 92 ways to place eight queens.
func BenchmarkQueens(b *testing.B) { race(b, "queens") }

// BenchmarkRetractAndAssert replaces one fact among a thousand.
func BenchmarkRetractAndAssert(b *testing.B) { race(b, "moves") }

// race runs a loop on the machine and, if it is installed, on SWI-Prolog.
func race(b *testing.B, loop string) {
	b.Run("cairn", func(b *testing.B) {
		config, goal := sld.Config{Program: program(b, benchmarks)}, parse(b, fmt.Sprintf("%s(%d)", loop, b.N))
		b.ReportAllocs()
		b.ResetTimer()
		if got := solutions(b, config, goal); len(got) != 1 {
			b.Fatalf("got %v", got)
		}
	})
	b.Run("swipl", func(b *testing.B) {
		if _, err := exec.LookPath("swipl"); err != nil {
			b.Skip(err)
		}
		file := filepath.Join(b.TempDir(), "benchmarks.pl")
		must(b, os.WriteFile(file, []byte(benchmarks), 0o600))
		goal := fmt.Sprintf("numlist(1, 2, _), get_time(A), %s(%d), get_time(B), T is B - A, write(T)", loop, b.N)
		output, err := exec.CommandContext(b.Context(), "swipl", "-O", "-g", goal, "-t", "halt", file).Output()
		must(b, err)
		seconds, err := strconv.ParseFloat(string(output), 64)
		must(b, err)
		b.ReportMetric(seconds*1e9/float64(b.N), "ns/op")
	})
}

// BenchmarkStart is the cost of a run that does next to nothing.
func BenchmarkStart(b *testing.B) {
	config, goal := sld.Config{Program: program(b, "on(a, b).")}, parse(b, "on(a, _)")
	b.ReportAllocs()
	for b.Loop() {
		for _, err := range sld.Solve(b.Context(), config, goal) {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
}
