package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/words"
)

// This file reads the requests of cairn track. It is strict, since a misspelt "delete" must not pass for an update.

// An op is a kind of request, with the keys that it takes beside op and id.
type op struct {
	name  string
	keys  []string
	needs string
}

var ops = [...]op{
	{"update", []string{"add", "delete", "timeout"}, ""},
	{"do", []string{"action", "timeout"}, "action"},
	{"observe", []string{"add", "delete", "timeout"}, ""},
	{"query", []string{"goal", "at", "suppose", "after", "limit", "timeout"}, "goal"},
	{"watch", []string{"goal", "timeout"}, "goal"},
	{"unwatch", []string{"watch", "timeout"}, "watch"},
	{"why", []string{"goal", "at", "suppose", "after", "timeout"}, "goal"},
	{"plan", []string{"goal", "optimal", "search", "timeout"}, ""},
	{"refresh", []string{"timeout"}, ""},
	{"stats", []string{"timeout"}, ""},
}

func opNames() []string { return each(ops[:], func(o op) string { return o.name }) }

// A request is one line of input.
type request struct {
	id    json.RawMessage
	op    string
	fault error // of a line that cannot be carried out

	edits        []tracker.Edit // of a change, or to suppose
	adds         bool           // one of the edits does
	action, goal template
	after        []template
	at           *int64
	limit, watch int
	planning     planner.Options
	timeout      time.Duration
}

func (q *request) isChange() bool {
	return q.fault == nil && (q.op == "do" || q.op == "update" || q.op == "observe")
}

// A template is a text, and the values of its placeholders.
type template struct {
	text string
	args []any
}

func parseRequest(line []byte) *request {
	switch {
	case !utf8.Valid(line):
		return &request{fault: errors.New("the line is not UTF-8")}
	case !json.Valid(line):
		return &request{fault: usageError("send one JSON object a line", "the line is not JSON: %v", json.Unmarshal(line, new(json.RawMessage)))}
	}
	fields, ok := members(line)
	if !ok {
		return &request{fault: usageError(`as in {"op": "stats"}`, "a request is a JSON object")}
	}
	q := &request{id: bytes.Clone(fields.get("id"))}
	q.fault = q.read(fields)
	return q
}

func (q *request) read(fields object) error {
	q.op, _ = unquote(fields.get("op")) // anything but a string names no op
	i := slices.IndexFunc(ops[:], func(o op) bool { return o.name == q.op })
	if i < 0 {
		hint := syntax.DidYouMean(q.op, opNames(), "an op is "+words.Series(opNames(), "or"))
		if fields.get("op") == nil {
			return usageError(hint, `the request has no "op"`)
		}
		return usageError(hint, "there is no op %.40s", fields.get("op"))
	}
	o := ops[i]
	if err := q.setAll(fields, o.name, o.keys, "op", "id"); err != nil {
		return err
	}
	if o.needs != "" && isNothing(fields.get(o.needs)) {
		return fmt.Errorf("%s needs %q", o.name, o.needs)
	}
	return nil
}

func isNothing(value json.RawMessage) bool { return value == nil || string(value) == "null" }

// setAll takes in the values of an object's keys, but for those to skip. A key that is repeated
// is refused, since a value would be lost.
func (q *request) setAll(fields object, owner string, keys []string, skip ...string) error {
	var met []string
	for _, m := range fields {
		known := slices.Contains(keys, m.key)
		switch {
		case slices.Contains(met, m.key):
			return usageError("give it once, with a list if need be", "the key %.40q is repeated", m.key)
		case slices.Contains(skip, m.key), known && isNothing(m.value):
		case known:
			if err := q.set(m.key, m.value); err != nil {
				return err
			}
		case isNothing(m.value):
			continue
		default:
			return usageError(syntax.DidYouMean(m.key, keys, "it takes "+words.Series(keys, "and")), "%s has no key %.40q", owner, m.key)
		}
		met = append(met, m.key)
	}
	return nil
}

func (q *request) set(key string, value json.RawMessage) (err error) {
	must := func(ok bool, kind string) error {
		if !ok {
			return fmt.Errorf("%q must be %s, not %.40s", key, kind, value)
		}
		return nil
	}
	const term = `a string, or {"term": ..., "args": [...]}`
	switch key {
	case "action":
		return must(q.action.UnmarshalJSON(value) == nil, term)
	case "at":
		q.at = new(int64)
		return must(readWhole(value, q.at), "a version")
	case "limit":
		return must(readWhole(value, &q.limit) && q.limit > 0, "a whole number, 1 or more")
	case "watch":
		return must(readWhole(value, &q.watch), "the number of a watch")
	case "optimal":
		return must(json.Unmarshal(value, &q.planning.Optimal) == nil, "true or false")
	case "search":
		q.planning.Search, err = planner.ParseSearch(textOf(value))
		return err
	case "timeout":
		q.timeout, err = parseDuration(timeText(value))
		return must(err == nil, `a time above zero, such as 30 or "500ms"`)
	case "suppose":
		edits, ok := members(value)
		return cmp.Or(must(ok, `an object with "add" and "delete"`), q.setAll(edits, key, []string{"add", "delete"}))
	}
	list, ok := templates(value)
	switch key {
	case "after":
		q.after = list
	case "goal":
		q.goal = conjoin(list)
		ok = ok && q.goal.text != ""
	case "add":
		q.adds = len(list) > 0
		q.edits = append(q.edits, each(list, func(p template) tracker.Edit { return tracker.Add(p.text, p.args...) })...)
	case "delete":
		q.edits = append(q.edits, each(list, func(p template) tracker.Edit { return tracker.Delete(p.text, p.args...) })...)
	}
	return must(ok, term+", or a list of those")
}

// textOf returns the text of a JSON string, or any other value as it is written.
func textOf(value json.RawMessage) string {
	if text, ok := unquote(value); ok {
		return text
	}
	return string(value)
}

// timeText returns a time as --timeout takes it, which is without an exponent.
func timeText(value json.RawMessage) string {
	if seconds, err := strconv.ParseFloat(string(value), 64); err == nil {
		return strconv.FormatFloat(seconds, 'f', -1, 64)
	}
	return textOf(value)
}

// readWhole stores a JSON value if it is a whole number that fits, however it is spelt: 100, 100.0 or 1e2.
// It moves the point in the text, since a float would round.
func readWhole[N int | int64](value json.RawMessage, place *N) bool {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(string(value)), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := strings.TrimRight(whole+fraction, "0")
	if digits == "" || digits == "-" {
		*place = 0
		return true
	}
	shift, err := strconv.ParseInt(cmp.Or(exponent, "0"), 10, 32)
	zeros := shift + int64(len(whole)-len(digits))
	if err != nil || zeros < 0 || zeros > 18 {
		return false
	}
	n, err := strconv.ParseInt(digits+strings.Repeat("0", int(zeros)), 10, 64)
	*place = N(n)
	return err == nil && int64(*place) == n
}

// templates reads one template, or a list of them.
func templates(value json.RawMessage) (list []template, ok bool) {
	if value[0] == '[' {
		ok = json.Unmarshal(value, &list) == nil
		return list, ok
	}
	list = make([]template, 1)
	return list, list[0].UnmarshalJSON(value) == nil
}

// conjoin makes one goal of several, which share their variables.
func conjoin(goals []template) (all template) {
	if len(goals) == 1 {
		return goals[0]
	}
	all.text = strings.Join(each(goals, func(p template) string {
		all.args = append(all.args, p.args...)
		return "(" + strings.TrimSuffix(strings.TrimSpace(p.text), ".") + ")"
	}), ", ")
	return all
}

// UnmarshalJSON reads a string, or an object with a term and its args.
func (p *template) UnmarshalJSON(data []byte) error {
	if text, ok := unquote(data); ok {
		p.text = text
		return nil
	}
	fields, _ := members(data) // what is no object has no term
	text, ok := unquote(fields.get("term"))
	switch args := fields.get("args"); {
	case ok && len(fields) == 1:
		p.text = text
		return nil
	case ok && len(fields) == 2 && args != nil:
		var values []any
		decoder := json.NewDecoder(bytes.NewReader(args))
		decoder.UseNumber()
		err := decoder.Decode(&values)
		p.text, p.args = text, each(values, placeholderValue)
		return err
	}
	return errors.New("it lacks a term, or has a key that is unknown or repeated")
}

// placeholderValue keeps whole numbers whole, so one that is too large is refused and not rounded.
func placeholderValue(value any) any {
	switch value := value.(type) {
	case json.Number:
		if whole, err := value.Int64(); err == nil {
			return whole
		} else if large, ok := new(big.Int).SetString(value.String(), 10); ok {
			return large
		}
		fraction, _ := value.Float64() // the tracker refuses an infinity
		return fraction
	case []any:
		return each(value, placeholderValue)
	}
	return value
}
