package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/prover/tptp"
	"github.com/cairn/cairn/worlds/words"
)

// This file shows the result of cairn prove, in the notation of its problem.

// showProveResult prints a result. It leaves out any proof that is not written soon after the context ends.
func (r *run) showProveResult(ctx context.Context, t proveResult) error {
	grace, stop := extend(ctx, renderGrace)
	defer stop()
	leftOut := func() string { return "a proof is left out, because " + whyStopped(ctx, grace.Err()) }

	if r.format == formatJSON {
		result := r.encodeProveResult(t)
		for _, proof := range t.Proofs {
			encoded, err := t.encodeProof(grace, proof)
			if err != nil {
				result.Reason = leftOut()
				break
			}
			result.Proofs = append(result.Proofs, encoded)
		}
		return r.out.JSON(result)
	}
	r.out.Line("%% SZS status %s for %s", t.Status, t.name)
	if t.reason != "" {
		r.out.Line("%% Stopped: %s.", words.Printable(hideCredentials(t.reason)))
	}
	printProof := r.printDerivation
	if t.prolog != nil {
		printProof = r.printRefutation
	}
	for _, proof := range t.Proofs {
		if printProof(grace, t, proof) != nil {
			r.out.Line("%% Stopped: %s.", leftOut())
			break
		}
	}
	if r.stats {
		r.printInferences(t)
	}
	return nil
}

// printDerivation prints a proof in TPTP's notation, or nothing if the context ends first.
func (r *run) printDerivation(ctx context.Context, t proveResult, proof fol.Proof) error {
	lines, err := tptp.FormatProofContext(ctx, proof)
	if err != nil {
		return err
	}
	r.out.Line("%% SZS output start CNFRefutation for %s", t.name)
	r.out.Say(screen.Plain, each(lines, words.Printable)...)
	r.out.Line("%% SZS output end CNFRefutation for %s", t.name)
	if len(proof.Answer) > 0 {
		tuples := strings.Join(each(proof.Answer, func(row []term.Term) string { return "[" + strings.Join(each(row, tptp.Format), ", ") + "]" }), " | ")
		if len(proof.Answer) > 1 {
			tuples = "(" + tuples + ")"
		}
		r.out.Line("%% SZS answers Tuple [%s|_] for %s", words.Printable(tuples), t.name)
	}
	return nil
}

// printRefutation prints a proof in Prolog's notation, or nothing if the context ends first.
func (r *run) printRefutation(ctx context.Context, t proveResult, proof fol.Proof) error {
	const widest = 56
	clauses, err := t.clauses(ctx, proof)
	if err != nil {
		return err
	}
	width := 0
	for _, clause := range clauses {
		width = max(width, min(screen.Width(clause), widest))
	}
	for i, step := range proof.Steps {
		why := step.Rule
		if len(step.Premises) > 0 {
			why += " of " + strings.Join(each(step.Premises, func(place int) string { return strconv.Itoa(place + 1) }), ", ")
		} else if step.Goal && step.Rule == "given" {
			why = "the goal, denied"
		}
		r.out.Line("%*d. %s  %s", len(strconv.Itoa(len(clauses))), i+1, screen.Pad(clauses[i], width), r.out.Paint(screen.Faint, "% "+why))
	}
	for i, row := range proof.Answer {
		var answer meta.Answer
		for j, value := range row {
			answer.Bindings = append(answer.Bindings, meta.Binding{Name: t.Variables[j], Value: value})
		}
		lead := "Answer:"
		if i > 0 {
			lead = "    or:"
		}
		r.out.Line("%s %s", r.out.Paint(screen.Bold, lead), formatAnswer(*t.prolog, answer))
	}
	return nil
}

// clauses returns the text of each step of a proof.
func (t proveResult) clauses(ctx context.Context, proof fol.Proof) ([]string, error) {
	texts := make([]string, len(proof.Steps))
	for i, step := range proof.Steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		texts[i] = t.clause(step)
	}
	return texts, nil
}

func (t proveResult) clause(step fol.Step) string {
	if t.prolog == nil {
		return tptp.FormatClause(step.Literals)
	}
	var conclusions, conditions []term.Term
	for _, l := range step.Literals {
		if l.Negative {
			conditions = append(conditions, l.Atom)
		} else {
			conclusions = append(conclusions, l.Atom)
		}
	}
	clause := term.Term(term.False)
	for i, conclusion := range slices.Backward(conclusions) {
		if i < len(conclusions)-1 {
			conclusion = term.New(term.Semicolon, conclusion, clause)
		}
		clause = conclusion
	}
	if len(conditions) > 0 {
		clause = term.New(term.Neck, clause, term.And(conditions...))
	}
	return t.prolog.Format(term.Freeze(clause))
}

func (r *run) printInferences(t proveResult) {
	say := func(format string, args ...any) {
		r.out.Say(screen.Faint, "% "+fmt.Sprintf(format, args...))
	}
	for _, w := range t.Work {
		say("%s: %s", w.Strategy, words.Count(w.Inferences, "inference"))
		for _, level := range w.Levels {
			say("  level %d: %s", level.Bound, words.Count(level.Inferences, "inference"))
		}
	}
	if t.Strategy != "" {
		depth := ""
		if len(t.Proofs) > 0 && t.Proofs[0].Goals > 0 {
			depth = fmt.Sprintf(", at depth %d+%d", t.Proofs[0].Goals, t.Proofs[0].Subgoals)
		}
		say("Settled by %s%s.", t.Strategy, depth)
	}
	say("%.3f s", r.seconds())
}

// proveJSON is the result of cairn prove --format json.
type proveJSON struct {
	Status   fol.Status  `json:"status"`
	Name     string      `json:"name"`
	Reason   string      `json:"reason,omitzero"`
	Strategy string      `json:"strategy,omitzero"`
	Proofs   []proofJSON `json:"proofs"`
	Stats    struct {
		Inferences int64          `json:"inferences"`
		Strategies []strategyJSON `json:"strategies"`
		Seconds    float64        `json:"seconds"`
	} `json:"stats"`
}

type proofJSON struct {
	Answer []bindings      `json:"answer"`
	Steps  []inferenceJSON `json:"steps"`
}

type inferenceJSON struct {
	Clause    string `json:"clause"`
	Rule      string `json:"rule"`
	Premises  []int  `json:"premises"`
	Statement string `json:"statement,omitzero"`
}

type strategyJSON struct {
	Name       string      `json:"name"`
	Inferences int64       `json:"inferences"`
	Levels     []levelJSON `json:"levels"`
}

type levelJSON struct {
	Bound      int   `json:"bound"`
	Inferences int64 `json:"inferences"`
}

func (t proveResult) encodeProof(ctx context.Context, proof fol.Proof) (proofJSON, error) {
	clauses, err := t.clauses(ctx, proof)
	if err != nil {
		return proofJSON{}, err
	}
	format := tptp.Format
	if t.prolog != nil {
		format = t.prolog.Format
	}
	encoded := proofJSON{Answer: each(proof.Answer, func(row []term.Term) bindings {
		values := bindings{}
		for i, value := range row {
			values[t.Variables[i]] = format(value)
		}
		return values
	})}
	for i, s := range proof.Steps {
		encoded.Steps = append(encoded.Steps, inferenceJSON{clauses[i], s.Rule, each(s.Premises, func(place int) int { return place + 1 }), s.Statement})
	}
	return encoded, nil
}

// encodeProveResult returns all of a result but its proofs.
func (r *run) encodeProveResult(t proveResult) proveJSON {
	result := proveJSON{Status: t.Status, Name: t.name, Reason: hideCredentials(t.reason), Strategy: t.Strategy, Proofs: []proofJSON{}}
	result.Stats.Seconds = r.seconds()
	result.Stats.Strategies = each(t.Work, func(w fol.Work) strategyJSON {
		result.Stats.Inferences += w.Inferences
		return strategyJSON{w.Strategy, w.Inferences, each(w.Levels, func(l fol.Level) levelJSON { return levelJSON(l) })}
	})
	return result
}
