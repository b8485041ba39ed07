package search

// A Node is a state as an [Evaluator] sees it, with the move that led there.
type Node struct {
	// Parent and ParentNote are nil at the start.
	State, Parent State
	Move          int32
	// Note begins with the evaluator's own record of the state, which starts as zeros.
	Note, ParentNote []uint64
}

// An Estimate is what an [Evaluator] thinks of a state.
type Estimate struct {
	// Distance is to the goal. It is infinite only if no plan starts from the state.
	Distance float64
	// Progress tells states of one distance apart, for [Width]. Most evaluators leave it zero.
	Progress int32
}

// An Evaluator is a heuristic, for any of the searches. It serves one search at a time.
// An evaluator can embed [Blind] to get defaults for the methods that it has no use for.
type Evaluator interface {
	// Evaluate estimates a node, and fills in its note.
	Evaluate(*Node) (Estimate, error)
	// Peek is a cheaper estimate, from what is known of the node's parent. [Greedy] gives it the nodes
	// that a lookahead passes through, whose notes it must fill in. The other searches give it nodes without notes.
	Peek(*Node) Estimate
	// NoteSize returns the number of words in a note. It is zero unless estimates are path-dependent.
	NoteSize() int

	// Prefers reports whether a move is a preferred operator of the node last evaluated.
	Prefers(move int32) bool
	// Lookahead returns moves that are possible one after another from the state last evaluated, and lead towards the goal.
	Lookahead(State) []Move

	// Work returns the total so far, in the units of [Limits.Work].
	Work() int64
	// Bytes estimates the memory that grows as nodes are evaluated.
	Bytes() int64
}

// Blind is the [Evaluator] that knows nothing. It leads a greedy search breadth first.
type Blind struct{}

// Evaluate returns zero.
func (Blind) Evaluate(*Node) (Estimate, error) { return Estimate{}, nil }

// Peek returns zero.
func (Blind) Peek(*Node) Estimate { return Estimate{} }

// NoteSize returns zero.
func (Blind) NoteSize() int { return 0 }

// Prefers returns false.
func (Blind) Prefers(int32) bool { return false }

// Lookahead returns no moves.
func (Blind) Lookahead(State) []Move { return nil }

// Work returns zero.
func (Blind) Work() int64 { return 0 }

// Bytes returns zero.
func (Blind) Bytes() int64 { return 0 }
