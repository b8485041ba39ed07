package worlds

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
	"github.com/cairn/cairn/worlds/story"
)

// This file reads the keys unknown and story.

// maxAlternatives bounds the alternatives of one event. Each one_of inside a together multiplies their number.
const maxAlternatives = 1 << 16

// ensureStory returns the scenario's story, which it creates on the first call.
func (r *reader) ensureStory() *story.Story {
	if r.Story == nil {
		r.Story = &story.Story{}
		r.declared = append(r.declared, doing)
	}
	return r.Story
}

func (r *reader) unknown(n *document.Node) error {
	if r.goalIsGiven() {
		r.warnf(n.Pos, `to plan with a fact, put it under "start"`,
			"only a story takes account of what is unknown, and a plan for the goal does not")
	}
	facts, err := r.clauses(n, "name the fact itself: it may or may not hold")
	for fact := range r.each(facts) {
		if !term.IsGround(fact.Term) && !term.IsRule(fact.Term) {
			return errorAt(fact.Pos, "list each fact; "+variableHint, "the unknown fact %s has a variable in it", r.quote(fact))
		}
		if err := checkClause(fact.Pos, fact.Term); err != nil {
			return err
		}
		if s := r.ensureStory(); r.unknowns.Add(fact.Term) {
			s.Unknown = append(s.Unknown, fact)
			r.noteAdded(fact)
		}
	}
	return err
}

func (r *reader) readStory(n *document.Node) error {
	s, steps := r.ensureStory(), 0
	for _, line := range s.Lines { // the world may have lines of its own
		if line.Kind == story.Do {
			steps++
		}
	}
	for _, item := range nonNull(n) {
		line, err := r.line(item, steps)
		if err != nil {
			return err
		}
		s.Lines = append(s.Lines, line)
		if line.Kind == story.Do {
			steps++
		}
	}
	return nil
}

// line reads a line of a story, given the number of do lines before it.
func (r *reader) line(n *document.Node, steps int) (story.Line, error) {
	const verbHint = "start each line with a dash, and then do:, observe: or ask:"
	line := story.Line{At: steps, Pos: n.Pos}
	if n.Kind != document.Mapping {
		return line, n.Errorf(verbHint, "expected a line of a story, but found %v", n.Kind)
	}
	verbs := 0
	verb := func(kind story.Kind) key {
		return key{kind.String(), func(value *document.Node) (err error) {
			verbs++
			if verbs > 1 {
				return value.Errorf("give each its own dash", "one line cannot both %v and %v", line.Kind, kind)
			}
			line.Kind = kind
			if kind == story.Do {
				line.Event, err = r.event(value)
				return err
			}
			goals, err := r.condition(query{}, value)
			line.Goal = conjunction(value.Pos, goals)
			if err == nil && len(goals) == 0 && value.Kind != document.Scalar {
				return value.Errorf("give a goal, as in \\+ alive", "there is nothing to %v", kind)
			}
			return err
		}}
	}
	err := readKeys(n, "a line of a story", verb(story.Do), verb(story.Observe), verb(story.Ask),
		key{"at", func(value *document.Node) (err error) {
			if verbs == 0 || line.Kind == story.Do {
				return value.Errorf(`put it under "ask" or "observe", with no dash of its own`, `this "at" belongs to no goal`)
			}
			line.At, err = readAt(value, steps)
			return err
		}},
		key{"expect", func(value *document.Node) (err error) {
			if line.Kind != story.Ask {
				return value.Errorf(`put it under "ask", with no dash of its own`, `this "expect" belongs to no question`)
			}
			line.Expect, err = expectation(value)
			return err
		}},
	)
	if err == nil && verbs == 0 {
		err = n.Errorf(verbHint, "this line says nothing")
	}
	return line, err
}

func readAt(n *document.Node, steps int) (int, error) {
	at, err := strconv.ParseFloat(n.Text, 64) // a library may spell 1 as 1.0
	switch {
	case err != nil || at < 0 || at != math.Trunc(at):
		return 0, n.Errorf("give a number of do steps; the start is 0", `"at" must be a whole number, 0 or more`)
	case at > float64(steps):
		return 0, n.Errorf("move this line further down", "step %s lies in the future: the story is at step %d", n.Text, steps)
	}
	return int(at), nil
}

// expectation reads the value of expect. It takes true and false too, since other tools write yes and no that way.
func expectation(n *document.Node) (story.Answer, error) {
	switch value, known := truth(words(n)); {
	case value:
		return story.Yes, nil
	case known:
		return story.No, nil
	case strings.EqualFold(words(n), "unknown"):
		return story.Unknown, nil
	}
	return story.None, n.Errorf(didYouMean(n.Text, []string{"yes", "no", "unknown"}, ""), `"expect" must be yes, no or unknown`)
}

// event reads an action, or a one_of or a together of events, as its alternatives.
func (r *reader) event(n *document.Node) ([][]term.Term, error) {
	if n.Kind != document.Mapping {
		steps, err := r.readSteps(n)
		if err == nil && len(steps) != 1 {
			err = n.Errorf("give each its own do:, or write {together: [a, b]} or {one_of: [a, b]}", "expected one action, but found %d", len(steps))
		}
		return [][]term.Term{steps}, err
	}
	var event [][]term.Term
	combine := func(start [][]term.Term, with func(a, b [][]term.Term) [][]term.Term) func(*document.Node) error {
		return func(list *document.Node) error {
			if event != nil {
				return list.Errorf("put one inside the other", "an event cannot be both one_of and together")
			}
			parts, err := r.events(list)
			if len(parts) > 0 {
				event = start
			}
			for _, part := range parts {
				if err := r.ctx.Err(); err != nil {
					return err
				}
				event = with(event, part)
				if len(event) > maxAlternatives {
					return list.Errorf("split it into several steps", "this event has more than %d alternatives", maxAlternatives)
				}
			}
			return err
		}
	}
	either := func(a, b [][]term.Term) [][]term.Term { return append(a, b...) }
	err := readKeys(n, "an event", key{"one_of", combine(nil, either)}, key{"together", combine([][]term.Term{nil}, r.product)})
	if err == nil && len(event) == 0 {
		err = n.Errorf("list some, as in {one_of: [a, b]}", "this event has no action")
	}
	return r.distinct(event), err
}

// events reads the parts of a one_of or a together.
func (r *reader) events(n *document.Node) ([][][]term.Term, error) {
	var parts [][][]term.Term
	for _, item := range items(n) {
		if item.Kind != document.Scalar {
			part, err := r.event(item)
			if err != nil {
				return nil, err
			}
			parts = append(parts, part)
			continue
		}
		steps, err := r.readSteps(item)
		if err != nil {
			return nil, err
		}
		for _, step := range steps {
			parts = append(parts, [][]term.Term{{step}})
		}
	}
	return parts, nil
}

// product pairs each alternative of one event with each of another. It stops once there are too many.
func (r *reader) product(first, second [][]term.Term) (both [][]term.Term) {
	for i := 0; i < len(first) && len(both) <= maxAlternatives && r.ctx.Err() == nil; i++ {
		for _, actions := range second {
			both = append(both, slices.Concat(first[i], actions))
		}
	}
	return both
}

// distinct leaves out each alternative that has the same actions as an earlier one, so that its histories do not count twice.
func (r *reader) distinct(event [][]term.Term) [][]term.Term {
	var met term.Index
	return slices.DeleteFunc(event, func(actions []term.Term) bool {
		if r.ctx.Err() != nil {
			return false
		}
		set := slices.CompactFunc(slices.SortedFunc(slices.Values(actions), term.Compare), term.Equal)
		return !met.Add(term.List(set...))
	})
}

// readSteps reads actions as a plan would name them.
func (r *reader) readSteps(n *document.Node) ([]term.Term, error) {
	sentences, err := r.conjuncts(n)
	var steps []term.Term
	r.steps = append(r.steps, sentences...)
	for s := range r.each(sentences) {
		if err := cmp.Or(r.callable(s, "an action"), r.checkStep(s)); err != nil {
			return nil, err
		}
		steps = append(steps, s.Term)
	}
	return steps, err
}

// checkStep returns an error unless a step is ground, and is an instance of some action.
func (r *reader) checkStep(s syntax.Sentence) error {
	if !term.IsGround(s.Term) {
		return errorAt(s.Pos, "to leave it open, list the possibilities under one_of", "the step %s has a variable in it", r.quote(s))
	}
	pred := functor(s.Term)
	if _, ok := r.defined[syntax.Format(s.Term)]; ok || slices.ContainsFunc(r.schemas[pred], func(name term.Term) bool {
		return new(term.Trail).Match(name, make(term.Frame, term.Slots(name)), s.Term)
	}) {
		return nil
	}
	var names []string
	for _, a := range r.Actions {
		names = append(names, functor(a.Name).Name.String())
	}
	hint := `define it under "actions"; one that does nothing is written wait: {}`
	meant := pred.Name.String()
	if !slices.Contains(names, meant) {
		meant, _ = syntax.Nearest(meant, names)
	}
	if i := slices.Index(names, meant); i >= 0 {
		hint = "did you mean " + r.show(r.Actions[i].Name, r.Actions[i].Variables...) + "?"
	}
	return errorAt(s.Pos, hint, "there is no action %s", r.show(s.Term))
}
