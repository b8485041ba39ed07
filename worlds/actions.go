package worlds

import (
	"slices"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

func (r *reader) actions(n *document.Node) error {
	given, err := entries(n, `"actions"`, "give each action's name as a key, as in go(From, To):, with no dash before it")
	for _, entry := range given {
		if err := r.action(entry.Key, entry.Value); err != nil {
			return err
		}
	}
	return err
}

// action reads one action. A variable in its name or under if, cost, delete or
// add is the same throughout. Any other is local to its entry under effects.
func (r *reader) action(head, body *document.Node) error {
	if head.Is("if", "cost", "delete", "add", "effects") && body.Kind != document.Mapping {
		return head.Errorf("indent it further than the name of its action", "%q stands where the name of an action should", head.Text)
	}
	if head.Is("start", "goal", "rules") && body.Kind != document.Mapping && !body.Null() {
		return head.Errorf(`line it up with "actions"`, "%q stands where the name of an action should", head.Text)
	}
	name, err := r.actionName(head)
	if err != nil {
		return err
	}
	var (
		shared scope
		guard  map[string]int
		nested []planner.Effect
	)
	action := planner.Action{Name: shared.renumber(name), Pos: head.Pos}
	own := planner.Effect{}
	err = readKeys(body, "an action", slices.Concat([]key{
		{"if", func(n *document.Node) error {
			goals, err := r.condition(query{named: occurrences(name, name.Term)}, n)
			action.If, guard = term.And(shared.renumberAll(goals)...), binders(goals)
			return err
		}},
		{"cost", func(n *document.Node) error {
			cost, err := r.expression(n, "a number or an expression")
			if _, ok := term.ArgsOf(cost.Term, term.Comma, 2); ok {
				return n.Errorf("write a decimal point, as in 1.5", "a cost is one number, but this has a comma in it")
			}
			if err == nil {
				action.Cost = shared.renumber(cost)
			}
			return err
		}},
	}, r.changeKeys(&own, &shared), []key{
		{"effects", func(n *document.Node) (err error) {
			nested, err = r.effects(n, "an effect", &shared, guard)
			return err
		}},
	})...)
	if len(own.Delete)+len(own.Add) > 0 {
		action.Effects = append(action.Effects, own)
	}
	action.Effects, action.Variables = append(action.Effects, nested...), shared.names
	r.Actions = append(r.Actions, action)
	return err
}

func (r *reader) actionName(n *document.Node) (syntax.Sentence, error) {
	name, err := r.only(n)
	if err != nil {
		return name, err
	}
	if err := r.callable(name, "the name of an action"); err != nil {
		return name, err
	}
	if err := checkOperator(name); err != nil {
		return name, err
	}
	variant := syntax.Format(name.Term)
	if earlier, ok := r.defined[variant]; ok {
		return name, n.Errorf("give it another name", "the action %s is already defined at %v", r.quote(name), earlier)
	}
	r.defined[variant] = n.Pos
	if pred, _, _ := term.Callable(name.Term); !term.IsGround(name.Term) {
		r.schemas[pred] = append(r.schemas[pred], name.Term)
	}
	return name, nil
}

// expression reads a scalar that holds one term. Expected describes it, for the error.
func (r *reader) expression(n *document.Node, expected string) (syntax.Sentence, error) {
	if n.Kind != document.Scalar {
		return syntax.Sentence{}, n.Errorf("", "expected %s, but found %v", expected, n.Kind)
	}
	return r.only(n)
}

// effects reads a list of when, delete and add entries, each with variables of its own inside the outer scope.
// guard is [binders] of the action's precondition, whose variables are bound before each when.
func (r *reader) effects(n *document.Node, what string, outer *scope, guard map[string]int) ([]planner.Effect, error) {
	var effects []planner.Effect
	for _, item := range nonNull(n) {
		local := &scope{outer: outer}
		effect := planner.Effect{Pos: item.Pos}
		when := key{"when", func(n *document.Node) error {
			goals, err := r.condition(query{guard: guard}, n)
			effect.When = term.And(local.renumberAll(goals)...)
			return err
		}}
		if err := readKeys(item, what, append([]key{when}, r.changeKeys(&effect, local)...)...); err != nil {
			return nil, err
		}
		if effect.When != nil && len(effect.Delete)+len(effect.Add) == 0 {
			return nil, item.Errorf(`put "add" or "delete" under "when", with no dash of its own`, `this "when" changes nothing`)
		}
		effects = append(effects, effect)
	}
	return effects, nil
}

// changeKeys returns the keys delete and add of an effect. An effect without a position takes that of their value.
func (r *reader) changeKeys(effect *planner.Effect, sc *scope) []key {
	into := func(list *[]term.Term, note func(syntax.Sentence)) func(*document.Node) error {
		return func(n *document.Node) error {
			clauses, err := r.clauses(n, `to make a fact false, put it under "delete"`)
			for clause := range r.each(clauses) {
				if err := checkClause(clause.Pos, clause.Term); err != nil {
					return err
				}
				note(clause)
			}
			*list = sc.renumberAll(clauses)
			if effect.Pos.Line == 0 {
				effect.Pos = n.Pos
			}
			return err
		}
	}
	return []key{{"delete", into(&effect.Delete, r.noteDeleted)}, {"add", into(&effect.Add, r.noteAdded)}}
}

// reactions reads indirect effects, each with variables of its own.
func (r *reader) reactions(n *document.Node) error {
	for _, item := range items(n) {
		var variables scope
		effects, err := r.effects(item, "a reaction", &variables, nil)
		if err != nil {
			return err
		}
		for _, effect := range effects {
			effect.Variables = variables.names
			r.Reactions = append(r.Reactions, effect)
		}
	}
	return nil
}

func (r *reader) constraints(n *document.Node) error {
	given, err := entries(n, `"constraints"`, "give each a name, as in one place: at(I, A), at(I, B), A \\= B")
	for _, entry := range given {
		goals, err := r.condition(query{}, entry.Value)
		if err != nil {
			return err
		}
		if len(goals) == 0 {
			return entry.Key.Errorf("give the goal that must never hold", "this constraint has no goal")
		}
		r.Constraints = append(r.Constraints, planner.Constraint{Name: words(entry.Key), Goal: conjunction(goals[0].Pos, goals)})
	}
	return err
}
