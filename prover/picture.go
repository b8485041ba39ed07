package prover

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cairn/cairn/prover/internal/trace"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
)

// This file takes pictures of the tree. A picture grows a tree of its own with the
// ordinary prover, so that no sweep and no earlier goal shows in it. It asks one goal in
// each context in turn and takes a snapshot (picture_snapshot.go). Package trace compares the
// snapshots and chooses as much as the limit allows, which is then put into words (picture_text.go).

// A Picture is the tree below one goal, over several contexts. It shares nothing with the tree.
type Picture struct {
	// Nodes and Edges are in the order in which they were met. The first node is the goal.
	Nodes []PictureNode
	Edges []PictureEdge
	// Frames has a frame for each context, up to the one in which the picture was stopped, if it was.
	Frames []PictureFrame
	// Size is the number of nodes in the whole tree, shown or not.
	Size int
	// Stopped is the limit or cancellation that left the last frame unfinished or the next one out.
	Stopped error
}

// A PictureFrame counts the nodes of the whole tree in one context, against an earlier frame.
type PictureFrame struct {
	// From is the index of the earlier frame, or -1 for the first frame.
	From int
	// Of the nodes that are in, Grown are new, Reused were in that frame too, and BackOn existed but were out.
	Grown, Reused, BackOn int
	// Off counts the nodes that were in, and are out.
	Off                int
	Answers, Undefined int
	Resolutions        int64
	// Complete is false if a limit came before all the answers.
	Complete bool
}

// A PictureNode is a node of the tree. Its label is the disjunction, over the
// edges that reach it, of the label of the edge's start and the edge's condition.
type PictureNode struct {
	Kind NodeKind
	// Text is the goal, the goals still to prove, the answer, or what was read.
	Text string
	// Head is a resolvent's answer so far.
	Head string
	// Pattern is the call for whose clauses the node waits, if any: its predicate dependency.
	Pattern string
	// Subgoal is the goal node for whose answers it waits, or -1 if none is shown.
	Subgoal int
	// Born is the frame that grew it. In lists the frames in whose tree it is,
	// and Undefined those of them in which it is an undefined answer.
	Born          int
	In, Undefined []int
	// HiddenIn and HiddenOut count the edges to and from it that the picture leaves out.
	HiddenIn, HiddenOut int
}

// A NodeKind says what a [PictureNode] is.
type NodeKind string

const (
	// GoalNode is the root of a table: the goal, or a subgoal that all its callers share.
	GoalNode NodeKind = "goal"
	// ResolventNode has goals still to prove.
	ResolventNode NodeKind = "resolvent"
	// AnswerNode is a leaf, with no goals left to prove.
	AnswerNode NodeKind = "answer"
	// ReadNode stands for clauses or answers that an opaque step has read.
	ReadNode NodeKind = "read"
)

// A PictureEdge is a step from one node to the next.
type PictureEdge struct {
	// To is -1 if the step failed, and then Failure is the test that failed, unless unification did.
	From, To int
	Failure  string
	// Condition is the clause, the answer of a subgoal, or the negation that must hold.
	Condition string
	Kind      ConditionKind
	// In lists the frames in which it is on.
	In []int
}

// A ConditionKind says what the condition of a [PictureEdge] is.
type ConditionKind string

const (
	// NoCondition is that of a branch of a disjunction, or of an opaque step.
	NoCondition ConditionKind = "none"
	// FactCondition says that a fact is in the context.
	FactCondition ConditionKind = "fact"
	// RuleCondition says that a rule is in the context.
	RuleCondition ConditionKind = "rule"
	// AnswerCondition says that an answer of a subgoal holds.
	AnswerCondition ConditionKind = "answer"
	// AbsentCondition says that a subgoal has no answer.
	AbsentCondition ConditionKind = "absent"
)

// PictureOptions are the choices of [Draw].
type PictureOptions struct {
	// Limit is the most branches to show, 10,000 by default. A branch is an edge, or the
	// first call of a subgoal. The frames take turns to show what they changed.
	Limit int
	// From has, for each context after the first, the earlier one that it is compared
	// with. Where it is too short, that is the one before. Its first entry is not used.
	From []int
	// Rules are clauses as they were written, for the names of their variables.
	Rules []syntax.Sentence
}

// The work on one picture is bounded, since a tree may be infinite.
const (
	pictureGrowth = 200_000   // edges grown, beyond the limit on those shown
	pictureVisits = 1_000_000 // edges traced, over all frames
)

var errPictureSize = fmt.Errorf("%w: the tree is too large to draw", sld.ErrLimit)

// Draw asks a goal in each of some contexts of one family, and returns a picture of the
// tree that they share. Reaching a limit is part of the picture, and not an error.
// Its work is added to the family's [Stats].
func Draw(ctx context.Context, goal syntax.Sentence, contexts []*Context, options PictureOptions) (*Picture, error) {
	goal = renumber(goal.Term, slotNames(goal.Variables))
	if err := errors.Join(checkGoal(goal.Term), options.check(contexts)); err != nil {
		return nil, err
	}
	limit := cmp.Or(options.Limit, 10_000)
	tr := newPictureTree(contexts[0].family, pictureGrowth+int64(min(limit, pictureVisits)))
	picture, seen := &Picture{}, &trace.Trace{}
	for i, c := range contexts {
		from := i - 1
		if 0 < i && i < len(options.From) {
			from = options.From[i]
		}
		frame, err := tr.addFrame(ctx, seen, goal.Term, c, from)
		if frame != nil {
			picture.Frames = append(picture.Frames, *frame)
		}
		if err != nil && (i == 0 && frame == nil || ctx.Err() == nil && !errors.Is(err, sld.ErrLimit) && !errors.Is(err, ErrUndefined)) {
			return nil, err
		}
		picture.Stopped = err
		if err != nil {
			break
		}
	}
	tr.describe(picture, seen.Choose(limit), goal.Variables, options.Rules)
	return picture, nil
}

func (o PictureOptions) check(contexts []*Context) error {
	if len(contexts) == 0 {
		return errors.New("a picture needs a theory")
	}
	for i, c := range contexts {
		switch {
		case c == nil || c.family != contexts[0].family:
			return errors.New("the theories of a picture must be of one family")
		case 0 < i && i < len(o.From) && (o.From[i] < 0 || o.From[i] >= i):
			return fmt.Errorf("theory %d of a picture cannot be compared with theory %d", i, o.From[i])
		}
	}
	return nil
}
