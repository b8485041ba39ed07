package prover

// This file brings one resolvent up to date with what it waits on.

// connect gives a call or a negation the delta log that it waits on. If its predicate has only
// ground facts, that is their bucket, which saves a table that would merely repeat it.
func (tr *tree) connect(r *resolvent) {
	if r.bucket != nil { // a rule has joined the facts, or one with a cut has joined the clauses of an inlined call
		tr.dropEdges(r)
		r.bucket, r.inlined = nil, false
	}
	tr.restore(r)
	p, args := tr.load(r.step.predicate), tr.instance(r.step.args)
	if r.step.tailCall && tr.inline(r, args) {
		return
	}
	if p.template == nil && p.rules.onlyFacts() && (r.step.kind == call || fitsExactly(args)) {
		r.bucket = tr.watch(p, args)
		r.table.dependsOnFluent = r.table.dependsOnFluent || p.fluent
	} else {
		r.callee = tr.table(p, args)
	}
}

// connected reports whether a resolvent has the delta log that it needs, if it needs one.
func (r *resolvent) connected() bool {
	return r.callee != nil || r.step.predicate == nil || r.bucket != nil && (r.bucket.onlyFacts() || r.inlined && !r.bucket.needsMachine())
}

// visit does the work of a resolvent that is in and whose callee, if it has one,
// is not stale. It leaves the resolvent subscribed, or on the agenda again.
func (tr *tree) visit(r *resolvent) error {
	if callee := r.callee; callee != nil {
		t := r.table
		t.dependsOnFluent = t.dependsOnFluent || callee.dependsOnFluent
		t.inNegativeLoop = t.inNegativeLoop || callee.undefined > 0
		if callee.state == open {
			t.recursive, t.low, tr.metCycle = true, min(t.low, callee.low), true
		}
	}
	switch r.step.kind {
	case root:
		return tr.visitRoot(r)
	case call:
		return tr.follow(r)
	case negate:
		return tr.visitNegation(r)
	case read:
		return tr.visitRead(r)
	default:
		if err := tr.takeBranch(r, 0); err != nil {
			return err
		}
		return tr.takeBranch(r, 1)
	}
}

func (tr *tree) visitRoot(r *resolvent) error {
	t := r.table
	opaque := t.rule != nil && t.rule.procedural || t.rule == nil && r.bucket.needsMachine()
	if opaque != t.opaque {
		tr.dropEdges(r)
		t.opaque = opaque
	}
	switch {
	case opaque:
		return tr.runOpaque(t)
	case t.rule != nil:
		return tr.takeBranch(r, 0)
	}
	return tr.follow(r)
}

// takeBranch switches on the i-th of a resolvent's edges that have no condition, growing it if need be.
func (tr *tree) takeBranch(r *resolvent, i int) error {
	if i == len(r.edges) {
		to, err := tr.grow(link{from: r, second: i == 1})
		if err != nil {
			return err
		}
		r.edges = append(r.edges, edge{to: to})
	}
	if e := &r.edges[i]; !e.on() {
		tr.switchOn(e)
	}
	return nil
}

// follow gives a resolvent an edge that is on for each node in its delta log, and no other.
func (tr *tree) follow(r *resolvent) error {
	log := r.source()
	at, afresh := log.resume(r.cursor)
	changes := log.entries[at:]
	circular := r.callee != nil && r.callee.state == open
	losses := len(r.edges) > 0 && r.cursor != cursor{} && (afresh || log.lastOut > at)

	// What is new comes first where that is safe, so that a replacement can graft
	// on to the branches below before they are pruned. In a cycle it is not safe.
	if circular {
		if !r.reading { // prune must tell it at once of the answers that its open callee loses
			r.reading, r.callee.readers = true, append(r.callee.readers, r)
		}
		if since := r.since; losses {
			tr.dropLost(r, changes, afresh, true)
			if !r.in || r.since != since {
				return nil // it has pruned itself
			}
		}
	}
	done, err := tr.takeNew(r, changes)
	r.cursor = cursor{log.epoch + 1, at + int32(done)}
	if losses && !circular {
		tr.dropLost(r, changes, afresh, false)
	}
	if log.hasChanges(r.cursor) {
		tr.enqueue(r)
	} else {
		log.subscribe(r)
	}
	return err
}

// takeNew switches on or grows the edges for the logged nodes that are in, and returns how far it got.
func (tr *tree) takeNew(r *resolvent, changes []nodeID) (int, error) {
	if tr.unlabelled {
		return tr.takeUnlabelled(r, changes)
	}
	var room [8]value
	var p projection
	if r.callee != nil && len(changes) >= worthProjecting {
		p = tr.projectionOf(r, room[:0])
	}
	for done, id := range changes {
		if id < 0 {
			continue
		}
		condition := tr.node(id)
		if !condition.in {
			continue
		}
		if done >= tr.quota {
			return done, nil
		}
		if err := tr.spend(); err != nil {
			return done, err
		}
		e := r.findEdge(id)
		if e == nil {
			to, err := tr.growBy(p, link{from: r, condition: id}, tr.tupleOf(condition))
			if err != nil {
				return done, err
			}
			e = r.addEdge(edge{condition: id, to: to}, min(len(changes)-done, int(r.source().count), tr.quota))
		}
		if !e.on() {
			tr.switchOn(e)
		}
	}
	return len(changes), nil
}

// dropLost switches off the edges whose conditions have gone. In a cycle that
// includes a condition which went and came back, since it may now rest on the edge.
func (tr *tree) dropLost(r *resolvent, changes []nodeID, afresh, circular bool) {
	check := func(e *edge) {
		if !e.on() {
			return
		}
		if condition := tr.node(e.condition); !condition.in || circular && condition.since > e.since {
			tr.switchOff(e)
		}
	}
	if afresh || len(r.edges) <= 4*len(changes) && !circular {
		for i := range r.edges {
			check(&r.edges[i])
		}
	} else {
		for _, condition := range changes {
			if condition > 0 {
				continue
			}
			if e := r.findEdge(-condition); e != nil {
				check(e)
			}
		}
	}
	tr.prune()
}
