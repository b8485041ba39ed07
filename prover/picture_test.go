package prover

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// lit returns the nodes that are in at a frame, by kind.
func (p *Picture) lit(frame int) map[NodeKind]int {
	kinds := map[NodeKind]int{}
	for _, n := range p.Nodes {
		if slices.Contains(n.In, frame) {
			kinds[n.Kind]++
		}
	}
	return kinds
}

// Each frame must be the tree that its context has alone, and must give the answers that the context does.
func TestPicturesAgreeWithEachTheoryAlone(t *testing.T) {
	for seed := range seeds() / 8 {
		x := newTrial(t, seed)
		for range 5 {
			x.change()
		}
		var contexts []*Context
		var options PictureOptions
		for i, w := range x.worlds {
			contexts, options.From = append(contexts, w.context), append(options.From, x.IntN(max(i, 1)))
		}
		goal := syntax.Sentence{Term: parse(t, x.goal())}
		whole, err := Draw(t.Context(), goal, contexts, options)
		x.must(err)
		x.must(whole.Stopped)
		for i, frame := range whole.Frames {
			view, err := contexts[i].Ask(t.Context(), goal.Term, 0)
			x.must(err)
			if frame.Answers != view.Len() || frame.Undefined != len(view.Undefined()) {
				t.Fatalf("seed %d: frame %d is %+v, but the context has %v", seed, i, frame, view.Sorted())
			}
			alone, err := Draw(t.Context(), goal, contexts[i:i+1], PictureOptions{})
			x.must(err)
			// Only resolvents are compared, since a subgoal that has once had a rule keeps its table.
			if got, want := whole.lit(i)[ResolventNode], alone.lit(0)[ResolventNode]; got != want {
				t.Fatalf("seed %d: frame %d has %d resolvents, but alone it has %d", seed, i, got, want)
			}
			x.checkFrame(whole, i)
		}
		options.Limit = 1 + x.IntN(12)
		part, err := Draw(t.Context(), goal, contexts, options)
		x.must(err)
		if len(part.Edges) > options.Limit || len(part.Nodes) > options.Limit+1 || part.Size != whole.Size || !reflect.DeepEqual(part.Frames, whole.Frames) {
			t.Fatalf("seed %d: with a limit of %d the picture is %+v", seed, options.Limit, part)
		}
	}
}

// checkFrame holds a frame to its counts, and each node to its label.
func (x *trial) checkFrame(p *Picture, i int) {
	supported, answers := map[int]bool{}, 0
	for _, e := range p.Edges {
		if !slices.Contains(e.In, i) {
			continue
		}
		supported[e.To] = true
		if !slices.Contains(p.Nodes[e.From].In, i) {
			x.Fatalf("seed %d: in frame %d, %+v leaves a node that is out", x.seed, i, e)
		}
		if e.Kind == FactCondition || e.Kind == RuleCondition {
			if !x.worlds[i].context.Has(parse(x.T, e.Condition)) {
				x.Fatalf("seed %d: frame %d lacks the clause of %+v", x.seed, i, e)
			}
		}
	}
	frame, in, off := p.Frames[i], 0, 0
	for id, n := range p.Nodes {
		is := slices.Contains(n.In, i)
		switch {
		case n.Kind != GoalNode && is != supported[id], n.Text == "":
			x.Fatalf("seed %d: in frame %d, %+v does not follow its label", x.seed, i, n)
		case is:
			in++
		case slices.Contains(n.In, frame.From):
			off++
		}
		if is && n.Kind == AnswerNode {
			answers++
		}
	}
	if frame.Grown+frame.Reused+frame.BackOn != in || frame.Off != off || answers < frame.Answers+frame.Undefined {
		x.Fatalf("seed %d: frame %d is %+v, but %d nodes are in and %d went out", x.seed, i, frame, in, off)
	}
}

func contextOf(t *testing.T, clauses ...string) *Context {
	var sentences []syntax.Sentence
	for _, text := range clauses {
		sentences = append(sentences, syntax.Sentence{Term: parse(t, text)})
	}
	c, err := New(Config{}, sentences)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestAPictureOfAnEndlessTreeSaysSo(t *testing.T) {
	c := contextOf(t, "n(0)", "n(X) :- n(Y), X is Y + 1")
	p, err := Draw(t.Context(), syntax.Sentence{Term: parse(t, "n(X)")}, []*Context{c, c.Empty()}, PictureOptions{Limit: 10})
	if err != nil || !errors.Is(p.Stopped, sld.ErrLimit) || len(p.Frames) != 1 || p.Frames[0].Complete || len(p.Edges) != 10 {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestEveryChangeHasItsShareOfASmallPicture(t *testing.T) {
	contexts := []*Context{contextOf(t)}
	for batch := range 3 {
		var facts []term.Term
		for i := range 100 {
			facts = append(facts, term.New(term.NewAtom("p"), term.Int(100*batch+i)))
		}
		next, _ := contexts[batch].Replace(nil, facts)
		contexts = append(contexts, next)
	}
	p, err := Draw(t.Context(), syntax.Sentence{Term: parse(t, "p(X)")}, contexts, PictureOptions{Limit: 30})
	if err != nil || p.Nodes[0].HiddenOut != 270 {
		t.Fatalf("got %+v, %v", p, err)
	}
	for frame := range contexts {
		if got := p.lit(frame)[AnswerNode]; got != 10*frame {
			t.Errorf("frame %d shows %d answers", frame, got)
		}
	}
}

func TestDrawRefusesWhatItCannotDraw(t *testing.T) {
	c, goal := contextOf(t, "p(X) :- X is a"), syntax.Sentence{Term: parse(t, "q")}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, draw := range map[string]func() (*Picture, error){
		"no theory": func() (*Picture, error) { return Draw(t.Context(), goal, nil, PictureOptions{}) },
		"two families": func() (*Picture, error) {
			return Draw(t.Context(), goal, []*Context{c, contextOf(t)}, PictureOptions{})
		},
		"a later from": func() (*Picture, error) {
			return Draw(t.Context(), goal, []*Context{c, c}, PictureOptions{From: []int{0, 1}})
		},
		"no time": func() (*Picture, error) { return Draw(cancelled, goal, []*Context{c}, PictureOptions{}) },
		"no goal": func() (*Picture, error) {
			return Draw(t.Context(), syntax.Sentence{Term: term.Int(1)}, []*Context{c}, PictureOptions{})
		},
		"a fault": func() (*Picture, error) {
			return Draw(t.Context(), syntax.Sentence{Term: parse(t, "p(X)")}, []*Context{c}, PictureOptions{})
		},
	} {
		if p, err := draw(); p != nil || err == nil {
			t.Errorf("%s: got %+v, %v", name, p, err)
		}
	}
}
