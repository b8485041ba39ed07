package tracker

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file is the format of records, which docs/tracking.md gives. A record has the net effect
// of a change and not the request, so a replay proves nothing and cannot come out differently.

// format is the version of the format. Every release must read all those before its own.
const format = 1

// A header is record 0.
type header struct {
	Format int    `json:"format"`
	World  string `json:"world"`
}

// An entry is the change from the version before or, in a checkpoint, from the start.
type entry struct {
	Do     string   `json:"do,omitzero"`
	Delete []string `json:"delete,omitempty"`
	Add    []string `json:"add,omitempty"`
	// Since, in a checkpoint, has the version at which each of Add was last stated.
	Since []int64 `json:"since,omitempty"`
	// World, in a checkpoint, is the hash of the world whose start it changes, unless that is the header's.
	World string `json:"world,omitzero"`
}

// A parsed is an entry with the version and the size in bytes of its record.
type parsed struct {
	entry
	version int64
	size    int
}

// encode returns the record of a header or an entry.
func encode[T header | entry](version int64, content T) Record {
	data, _ := json.Marshal(content) // it has only strings and numbers
	return Record{version, data}
}

// hash identifies a world by its start and its laws. Names, goals, comments and layout do not count.
func (w *world) hash(ctx context.Context) (string, error) {
	var lines []string
	addLine := func(kind string, parts ...term.Term) {
		text := syntax.Writer{IgnoreOps: true, Compact: true, MaxBytes: maxText}.Format(term.Freeze(term.New(term.NewAtom(kind), parts...)))
		lines = append(lines, text)
	}
	effect := func(e planner.Effect) term.Term {
		return term.List(conjunction(e.When), term.List(e.Delete...), term.List(e.Add...))
	}
	for _, clause := range w.hashed.Start.Clauses() {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		addLine("clause", clause)
	}
	for _, a := range w.hashed.Actions {
		parts := []term.Term{a.Name, conjunction(a.If)}
		for _, e := range a.Effects {
			parts = append(parts, effect(e))
		}
		addLine("action", parts...)
	}
	for _, e := range w.Reactions {
		addLine("reaction", effect(e))
	}
	for _, c := range w.Constraints {
		addLine("constraint", c.Goal.Term)
	}
	digest := sha256.New()
	for _, line := range slices.Sorted(slices.Values(lines)) {
		fmt.Fprintln(digest, line)
	}
	return fmt.Sprintf("%x", digest.Sum(nil)), nil
}

// conjunction returns a condition with its conjuncts in one flat sequence. No condition is the same as true.
func conjunction(goal term.Term) term.Term {
	if goal == nil {
		return term.And()
	}
	return term.And(term.Conjuncts(goal)...)
}

// parseHeader returns the world's hash from a journal's first record.
func parseHeader(record Record) (string, error) {
	var h header
	switch err := json.Unmarshal(record.Data, &h); {
	case h.Format > format:
		return "", fmt.Errorf("%w: its format is %d, and this release reads up to %d", ErrNewerFormat, h.Format, format)
	case err != nil || record.Version != 0 || h.Format < 1:
		return "", fmt.Errorf("%w: it has no header", ErrDamaged)
	}
	return h.World, nil
}

// record encodes a change. It is an error if that would not read back, as with a theory inside a fact.
func (c change) record() (Record, error) {
	e := entry{Delete: formatAll(c.gone), Add: formatAll(c.stated)}
	terms, texts := c.stated, e.Add
	if step := c.state.step; step != nil {
		e.Do = formatTerm(step)
		terms, texts = append(slices.Clip(terms), step), append(slices.Clip(texts), e.Do)
	}
	if again, err := parseAll(context.Background(), texts); err != nil || !slices.EqualFunc(again, terms, term.Equal) {
		return Record{}, errors.New("the change cannot go in the journal: it has a term that is too large to write, or has no text")
	}
	return encode(c.state.version, e), nil
}

// replay returns the change that a record makes to the state before it.
func replay(ctx context.Context, before *State, record Record) (change, error) {
	if record.Version != before.version+1 {
		return change{}, missing(before.version + 1)
	}
	p, err := parse(record)
	if err != nil {
		return change{}, err
	}
	return p.apply(ctx, before)
}

func missing(version int64) error {
	return fmt.Errorf("%w: version %d is missing", ErrDamaged, version)
}

func damaged(version int64, cause error) error {
	return fmt.Errorf("%w at version %d: %s", ErrDamaged, version, cause.Error())
}

func parse(record Record) (parsed, error) {
	p := parsed{version: record.Version, size: len(record.Data)}
	if err := json.Unmarshal(record.Data, &p.entry); err != nil {
		return parsed{}, damaged(record.Version, err)
	}
	return p, nil
}

// apply returns the change that an entry makes to a state.
func (p parsed) apply(ctx context.Context, before *State) (c change, err error) {
	texts := slices.Concat(p.Delete, p.Add)
	if p.Do != "" {
		texts = append(texts, p.Do)
	}
	var theory meta.Theory
	terms, err := parseAll(ctx, texts)
	if err == nil {
		c.gone, c.stated = terms[:len(p.Delete)], terms[len(p.Delete):][:len(p.Add)]
		theory, err = replace(ctx, before.theory, c.gone, c.stated)
	}
	if err != nil {
		return change{}, cmp.Or(ctx.Err(), damaged(p.version, err))
	}
	before.world.noteSpellings(c.stated)
	c.state, c.size = before.world.state(theory, p.version), p.size
	if p.Do != "" {
		c.state.step = terms[len(terms)-1]
	}
	return c, nil
}

// replace is [meta.Theory.Replace] in pieces, between which it heeds a context.
func replace(ctx context.Context, theory meta.Theory, gone, come []term.Term) (_ meta.Theory, err error) {
	const piece = 1 << 13
	for err = ctx.Err(); err == nil && len(gone)+len(come) > 0; err = cmp.Or(err, ctx.Err()) {
		deletes := min(len(gone), piece)
		adds := min(len(come), piece-deletes)
		theory, err = theory.Replace(gone[:deletes], come[:adds])
		gone, come = gone[deletes:], come[adds:]
	}
	return theory, err
}

// checkpointOf returns the checkpoint of a state.
func checkpointOf(state *State, ages ages) entry {
	start := state.world.Start
	gone, _ := start.Diff(state.theory)
	stated := slices.DeleteFunc(state.theory.Clauses(), func(clause term.Term) bool { return ages.of(clause) == 0 && start.Has(clause) })
	e := entry{Delete: formatAll(gone), Add: formatAll(stated)}
	for _, clause := range stated {
		e.Since = append(e.Since, ages.of(clause))
	}
	return e
}

// restore returns the state of a checkpoint, and fills in the ages of its clauses.
func (w *world) restore(ctx context.Context, checkpoint parsed, ages ages) (*State, error) {
	if len(checkpoint.Since) != len(checkpoint.Add) {
		return nil, damaged(checkpoint.version, errors.New("the checkpoint lacks ages"))
	}
	c, err := checkpoint.apply(ctx, w.initial())
	if err != nil {
		return nil, err
	}
	for i, clause := range c.stated {
		ages.put(age{term.Hash(clause), checkpoint.Since[i]})
	}
	return c.state, nil
}

// formatTerm writes a term with the standard operators, whatever the world's are.
func formatTerm(t term.Term) string { return syntax.Writer{MaxBytes: maxText}.Format(t) }

func formatAll(terms []term.Term) []string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = formatTerm(t)
	}
	return texts
}

// parseAll is the inverse of formatAll.
func parseAll(ctx context.Context, texts []string) ([]term.Term, error) {
	terms := make([]term.Term, len(texts))
	for i, text := range texts {
		s, err := syntax.Parse(text, syntax.Pos{}, nil)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		terms[i] = s.Term
	}
	return terms, nil
}
