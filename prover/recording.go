package prover

import "github.com/cairn/cairn/prover/term"

// This file decides which goals are recorded on the tree.
//
// To record a proof costs several times as much as to make it, and pays only if the goal is asked again where most of
// what it read still holds. So, once a tree has its first few goals, a new one is proved directly (direct.go), and leaves
// only a sketch of the facts that it read. It is recorded when a second asking reads much the same, or at once if it is
// too large to prove directly. A small goal goes back to direct proofs when catching up has cost more than they would have.
//
// All of this goes by counts, and so is the same on every run.

// A recordingPolicy lets tests force the choice.
type recordingPolicy uint8

const (
	whereItPays recordingPolicy = iota
	always
	onlyIfNeeded
)

// A recorder has what a tree remembers in order to choose.
type recorder struct {
	policy  recordingPolicy
	trusted int // how many goals have been recorded with no sign of reuse
	// latest has the last direct proofs. A goal's hash gives its place, which a later goal may take.
	latest     []pastProof
	unrecorded *usage // all the views of direct proofs share it
}

func newRecorder(policy recordingPolicy, clock *lruClock) recorder {
	return recorder{policy: policy, unrecorded: &usage{clock: clock, unrecorded: true}}
}

type pastProof struct {
	goal  uint64 // its hash
	reads sketch
}

const pastProofs = 512

// A sketch stands for a set of facts. It sorts their hashes into eight classes, and keeps a byte of the least in each.
// Two sets have the same byte for a class about as often as a fact of either is in both.
type sketch uint64

func (s *sketch) add(hash uint32) {
	shift := hash & 7 * 8
	old, low := uint8(*s>>shift), max(uint8(hash>>24), 1)
	if old == 0 || low < old {
		*s ^= sketch(old^low) << shift
	}
}

// resembles reports whether two sets seem to have at least three quarters of their facts in common.
func (s sketch) resembles(other sketch) bool {
	used, differing := 0, 0
	for ; s|other != 0; s, other = s>>8, other>>8 {
		if uint8(s|other) != 0 {
			used++
		}
		if uint8(s^other) != 0 {
			differing++
		}
	}
	return 4*differing <= used
}

// An account weighs the record of a goal against proving it directly.
type account struct {
	cost   int64 // the steps of a direct proof, or the constant tooLarge
	credit int64 // the steps that the record has saved of late; it is not used while this is negative
}

const (
	unknownCost int64 = -1 // no direct proof has been tried
	tooLarge    int64 = 0
	// switchCost is about how many direct steps take the time of one switch, and startCost how many that of starting a proof.
	switchCost, startCost = 4, 16
	// creditLimit is how many askings' worth of credit a record may save up.
	creditLimit = 4
)

// open starts the account of a goal that took so many switches to record.
func (a *account) open(cost, switches int64) {
	if cost == unknownCost {
		cost = 2*switches + 1 // a direct proof pays for the calls as well as for the edges
	}
	if cost != tooLarge && cost <= directFuel {
		cost += startCost
		*a = account{cost, creditLimit * cost}
	} else {
		*a = account{}
	}
}

func (a *account) settle(switches int64) {
	if a.cost != tooLarge {
		a.credit = min(a.credit+a.cost-switches*switchCost, creditLimit*a.cost)
	}
}

// trustedGoals is how many goals a tree records with no sign of reuse. So few cost little, and a short program,
// which is over before the counts could tell, has its lookups from the start.
const trustedGoals = 64

// nearFocus is the most clauses by which the focus moves for a goal that a direct proof might answer.
const nearFocus = 64

// answer returns the view of a frozen goal in a context, from a direct proof or from the tree.
func (tr *tree) answer(c *Context, goal term.Term, want int) (view *View, err error) {
	if err := checkGoal(goal); err != nil {
		return &noAnswers, err
	}
	t := tr.findGoal(goal)
	recorded, cost := t != nil && t.asked.credit >= 0, unknownCost
	if tr.prefersDirect(c, recorded || t == nil && tr.trusted < trustedGoals) {
		view, cost = tr.tryDirectly(c, goal)
		if view != nil && !tr.paysToRecord(c, goal, cost) {
			tr.sweepIfDue()
			return view, nil
		}
	} else if t == nil {
		tr.trusted++
	}
	before := tr.work.Switches
	if t == nil && tr.mayHandOver(c, want) {
		tr.handOverAt, tr.metCycle = tr.size()+tr.handOverSize, false
		defer func() { tr.handOverAt = 0 }()
	}
	err = tr.consult(c, goal, want, func(tr *tree, t *table, found *View) {
		view = found
		if switches := tr.work.Switches - before; recorded {
			t.asked.settle(switches)
		} else {
			t.asked.open(cost, switches)
		}
	})
	return view, err
}

// prefersDirect reports whether to try a direct proof, of a goal for which the tree is favoured or is not.
func (tr *tree) prefersDirect(c *Context, favoured bool) bool {
	if tr.policy != whereItPays {
		return tr.policy == onlyIfNeeded
	}
	return !favoured || !tr.isNear(c)
}

// paysToRecord reports whether a goal that has just been proved directly, in so many steps, is to be recorded too.
// One that took less than it takes to start a proof has nothing to gain.
func (tr *tree) paysToRecord(c *Context, goal term.Term, cost int64) bool {
	return tr.policy == whereItPays && cost > startCost && tr.isRepeat(goal) && tr.isNear(c)
}

// isNear reports whether it costs little to move the focus to a context.
func (tr *tree) isNear(c *Context) bool {
	return c == tr.focus || tr.tables.Len() == 0 || c.subset.Within(nearFocus, tr.focus.subset)
}

// tryDirectly returns a goal's view and the steps that it took, or nil if a direct proof does not end or is not worth trying.
func (tr *tree) tryDirectly(c *Context, goal term.Term) (*View, int64) {
	if !c.subset.SharesRules(tr.focus.subset) {
		tr.moveFocus(c)
	}
	name, params, _ := term.Callable(goal)
	p := tr.predicate(name)
	if p.builtin && tr.isControl(name, params) || !areSimple(params) {
		p, tr.result = tr.generalise(tr.result[:0], goal)
		params = tr.termsOf(nil, tr.result)
		tr.switchedOff++ // its constants have become values, which count towards the next sweep
	}
	if p.attempts.skip() && tr.policy == whereItPays {
		return nil, unknownCost
	}
	ended := tr.direct.prove(tr, c, p, params)
	p.attempts.note(ended)
	if !ended {
		return nil, tooLarge
	}
	return tr.direct.view(goal), int64(directFuel - tr.direct.fuel)
}

// areSimple is [isSimple] for the arguments of a frozen goal, which it spares from being interned.
func areSimple(args []term.Term) bool {
	var free term.Slot
	for _, arg := range args {
		if slot, ok := arg.(term.Slot); ok && slot == free {
			free++
		} else if !term.IsGround(arg) {
			return false
		}
	}
	return true
}

// isRepeat notes the direct proof of a goal that has just ended, and reports whether the last one read much the same.
func (tr *tree) isRepeat(goal term.Term) bool {
	if tr.latest == nil {
		tr.latest = make([]pastProof, pastProofs)
	}
	hash := term.Hash(goal)
	last := &tr.latest[hash%pastProofs]
	repeat := last.goal == hash && last.reads.resembles(tr.direct.reads)
	last.goal, last.reads = hash, tr.direct.reads
	return repeat
}

// A backoff spaces out the direct proofs of a predicate's goals while they keep failing to end.
type backoff struct{ failures, toSkip uint8 }

func (b *backoff) skip() bool {
	if b.toSkip == 0 {
		return false
	}
	b.toSkip--
	return true
}

func (b *backoff) note(ended bool) {
	const free, most = 2, 8 // so many failures in a row cost no skip, and after so many the skips stop doubling
	if ended {
		b.failures = 0
	} else {
		b.failures = min(b.failures+1, most)
		b.toSkip = uint8(1 << b.failures >> (free + 1))
	}
}
