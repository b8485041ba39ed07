package protocol

import (
	"encoding/json"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/words"
)

// An Op is a kind of request.
type Op string

// Update, Do and Observe are the changes: each makes a new version. The others leave the world as it is.
const (
	Update  Op = "update"
	Do      Op = "do"
	Observe Op = "observe"
	Query   Op = "query"
	Watch   Op = "watch"
	Unwatch Op = "unwatch"
	Why     Op = "why"
	Plan    Op = "plan"
	Refresh Op = "refresh"
	Stats   Op = "stats"
)

// A form says which keys an op takes beside "op" and "id", and which of them it needs, if any.
type form struct {
	op    Op
	keys  []string
	needs string
}

var forms = []form{
	{Update, []string{"add", "delete", "timeout"}, ""},
	{Do, []string{"action", "timeout"}, "action"},
	{Observe, []string{"add", "delete", "timeout"}, ""},
	{Query, []string{"goal", "at", "suppose", "after", "limit", "timeout"}, "goal"},
	{Watch, []string{"goal", "timeout"}, "goal"},
	{Unwatch, []string{"watch", "timeout"}, "watch"},
	{Why, []string{"goal", "at", "suppose", "after", "timeout"}, "goal"},
	{Plan, []string{"goal", "optimal", "search", "timeout"}, ""},
	{Refresh, []string{"timeout"}, ""},
	{Stats, []string{"timeout"}, ""},
}

// Ops returns the name of every [Op].
func Ops() []string { return words.Each(forms, func(f form) string { return string(f.op) }) }

// formOf returns the form of an op, or nil.
func formOf(op Op) *form {
	for i := range forms {
		if forms[i].op == op {
			return &forms[i]
		}
	}
	return nil
}

// unknownOp returns the error for an op, which it quotes as it was written.
func unknownOp(op Op, written string) error {
	hint := syntax.DidYouMean(string(op), Ops(), "an op is "+words.Series(Ops(), "or"))
	if written == "" {
		return hinted(hint, `the request has no "op"`)
	}
	return hinted(hint, "there is no op %.40s", written)
}

func (f *form) unknownKey(key string) error {
	return hinted(syntax.DidYouMean(key, f.keys, "it takes "+words.Series(f.keys, "and")), "%s has no key %.40q", f.op, key)
}

// hinted returns an error with its likely fix.
func hinted(hint, format string, args ...any) error {
	return syntax.Errorf(syntax.Pos{}, format, args...).WithHint(hint)
}

// A Request is what a client asks. It is refused if it has a field that its op does not take.
type Request struct {
	Op Op `json:"op"`
	// ID is any JSON value, which the reply echoes.
	ID json.RawMessage `json:"id,omitzero"`
	// Edits are those of an Update or an Observe, and Action is that of a Do.
	Edits
	Action Term `json:"action,omitzero"`
	// Goal is that of a Query, a Why or a Watch. A Plan without one is for the scenario's.
	Goal Term `json:"goal,omitzero"`
	// A Query or a Why is about version At, or else the present, changed by Suppose and then by the actions of After.
	At      *int64 `json:"at,omitzero"`
	Suppose Edits  `json:"suppose,omitzero"`
	After   []Term `json:"after,omitzero"`
	// Limit, unless it is zero, is the most answers that a Query returns.
	Limit int `json:"limit,omitzero"`
	// Watch is the number of the watch that an Unwatch ends.
	Watch int `json:"watch,omitzero"`
	// Optimal and Search are the options of a Plan.
	Optimal bool           `json:"optimal,omitzero"`
	Search  planner.Search `json:"-"`
	// Timeout, unless it is zero, takes the place of the session's.
	Timeout time.Duration `json:"-"`

	fault error // why its JSON could not be read
}

// MarshalJSON writes the search by its name, and the timeout in seconds.
func (q Request) MarshalJSON() ([]byte, error) {
	type tagged Request // which lacks this method
	whole := struct {
		tagged
		Search  string  `json:"search,omitzero"`
		Timeout float64 `json:"timeout,omitzero"`
	}{tagged: tagged(q), Timeout: q.Timeout.Seconds()}
	if q.Search != planner.Auto {
		whole.Search = q.Search.String()
	}
	return json.Marshal(whole)
}

// check returns the reason why a request cannot be carried out in any state.
func (q *Request) check() error {
	if q.fault != nil {
		return q.fault
	}
	f := formOf(q.Op)
	if f == nil {
		return unknownOp(q.Op, strconv.Quote(string(q.Op)))
	}
	for _, field := range []struct {
		key   string
		given bool
	}{
		{"add", len(q.Add) > 0}, {"delete", len(q.Delete) > 0}, {"action", q.Action.Text != ""}, {"goal", q.Goal.Text != ""},
		{"at", q.At != nil}, {"suppose", !q.Suppose.empty()}, {"after", len(q.After) > 0}, {"limit", q.Limit != 0},
		{"watch", q.Watch != 0}, {"optimal", q.Optimal}, {"search", q.Search != planner.Auto},
	} {
		if field.given && !slices.Contains(f.keys, field.key) {
			return f.unknownKey(field.key)
		}
	}
	return nil
}

func (q *Request) isChange() bool {
	return (q.Op == Update || q.Op == Do || q.Op == Observe) && q.check() == nil
}

// Edits are facts and rules to add and to delete. The deletes apply first.
type Edits struct {
	Add    []Term `json:"add,omitzero"`
	Delete []Term `json:"delete,omitzero"`

	deleteFirst bool // the JSON had that key first, so of two faults that is the one to report
}

func (e Edits) empty() bool { return len(e.Add)+len(e.Delete) == 0 }

func (e Edits) list() (edits []tracker.Edit) {
	for _, t := range e.Add {
		edits = append(edits, tracker.Add(t.Text, t.values()...))
	}
	for _, t := range e.Delete {
		edits = append(edits, tracker.Delete(t.Text, t.values()...))
	}
	if e.deleteFirst {
		return append(edits[len(e.Add):], edits[:len(e.Add)]...)
	}
	return edits
}

// A Term is a text in Prolog's notation. Each ? in it stands for the next of Args, so data is never read as part of a term.
type Term struct {
	Text string `json:"term"`
	Args []Arg  `json:"args,omitzero"`
}

// An Arg is the value of a placeholder. It is held as JSON decodes it, with numbers as text.
type Arg struct{ value any }

// Atom returns the atom with a name, which needs no quotes.
func Atom(name string) Arg { return Arg{name} }

// Int returns a whole number.
func Int(n int64) Arg { return Arg{json.Number(strconv.FormatInt(n, 10))} }

// Float returns a number that is a float, even if it is whole.
func Float(x float64) Arg { return Arg{json.Number(strconv.FormatFloat(x, 'e', -1, 64))} }

// List returns a list.
func List(items ...Arg) Arg { return Arg{append([]Arg{}, items...)} }

// MarshalJSON writes an atom as a string, a number as a number, and a list as an array.
func (a Arg) MarshalJSON() ([]byte, error) { return json.Marshal(a.value) }

// values returns the arguments as package tracker takes them, which refuses those that are out of range or of no known kind.
func (t Term) values() []any {
	values := make([]any, len(t.Args))
	for i, arg := range t.Args {
		switch v := arg.value.(type) {
		case []Arg:
			values[i] = Term{Args: v}.values()
		case json.Number:
			if whole, ok := new(big.Int).SetString(v.String(), 10); ok {
				values[i] = whole
			} else {
				values[i], _ = v.Float64() // which is infinite if it is too large
			}
		default:
			values[i] = v
		}
	}
	return values
}
