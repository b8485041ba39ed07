package sld_test

import (
	"fmt"
	"testing"

	"github.com/cairn/cairn/prover/sld"
)

const benchmarks = `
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

// BenchmarkQueens finds all 92 ways to place eight queens.
func BenchmarkQueens(b *testing.B) { repeat(b, "queens") }

// BenchmarkRetractAndAssert replaces one fact among a thousand.
func BenchmarkRetractAndAssert(b *testing.B) { repeat(b, "moves") }

// repeat times a loop that takes its number of rounds as its argument.
func repeat(b *testing.B, loop string) {
	config, goal := sld.Config{Program: program(b, benchmarks)}, parse(b, fmt.Sprintf("%s(%d)", loop, b.N))
	b.ReportAllocs()
	b.ResetTimer()
	if got := solutions(b, config, goal); len(got) != 1 {
		b.Fatalf("got %v", got)
	}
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
