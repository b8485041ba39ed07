package protocol

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tidwall/gjson"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/worlds/words"
)

// This file reads a request from JSON. It is strict, since a misspelt "delete" must not pass for an update.
// Package encoding/json checks the syntax, and gjson walks through the members. Struct tags would not
// do for that: they let a key be repeated or in the wrong case, and take no 1e2 for a whole number.

// UnmarshalJSON reads a request. If that fails, the request keeps its ID and the error, with which a session refuses it.
func (q *Request) UnmarshalJSON(text []byte) error {
	*q = Request{}
	q.fault = q.read(text)
	return q.fault
}

func (q *Request) read(text []byte) error {
	object := gjson.ParseBytes(text)
	switch {
	case !utf8.Valid(text):
		return errors.New("the line is not UTF-8")
	case !json.Valid(text):
		return hinted("send one JSON object a line", "the line is not JSON: %v", json.Unmarshal(text, new(json.RawMessage)))
	case !object.IsObject():
		return hinted(`as in {"op": "stats"}`, "a request is a JSON object")
	}
	var op gjson.Result
	for name, value := range object.ForEach {
		if name.Str == "id" && q.ID == nil {
			q.ID = json.RawMessage(value.Raw)
		} else if name.Str == "op" && !op.Exists() {
			q.Op, op = Op(value.Str), value
		}
	}
	if f := formOf(q.Op); f != nil {
		return q.setAll(object, f, "op", "id")
	}
	return unknownOp(q.Op, op.Raw)
}

// setAll takes in the members of an object, but for those to skip and those that are null.
// A key that is repeated is refused, since a value would be lost.
func (q *Request) setAll(object gjson.Result, f *form, skip ...string) error {
	met, lacking := make([]string, 0, 8), f.needs != ""
	for name, value := range object.ForEach {
		key := name.Str
		switch known := slices.Contains(f.keys, key); {
		case slices.Contains(met, key):
			return hinted("give it once, with a list if need be", "the key %.40q is repeated", key)
		case slices.Contains(skip, key), known && value.Type == gjson.Null:
		case known:
			if err := q.set(key, value); err != nil {
				return err
			}
			lacking = lacking && key != f.needs
		case value.Type == gjson.Null:
			continue
		default:
			return f.unknownKey(textOf(name))
		}
		met = append(met, key)
	}
	if lacking {
		return fmt.Errorf("%s needs %q", f.op, f.needs)
	}
	return nil
}

func (q *Request) set(key string, value gjson.Result) (err error) {
	const aTerm = `a string, or {"term": ..., "args": [...]}`
	ok, wanted := false, aTerm+", or a list of those"
	switch key {
	case "action":
		ok, wanted = q.Action.read(value), aTerm
	case "add":
		q.Add, ok = readTerms(value)
	case "delete":
		q.Delete, ok = readTerms(value)
		q.deleteFirst = q.Add == nil
	case "after":
		q.After, ok = readTerms(value)
	case "goal":
		goals, valid := readTerms(value)
		q.Goal = conjoin(goals)
		ok = valid && q.Goal.Text != ""
	case "suppose":
		var supposed Request
		if value.IsObject() {
			err = supposed.setAll(value, &form{op: "suppose", keys: []string{"add", "delete"}})
		}
		q.Suppose, ok, wanted = supposed.Edits, value.IsObject(), `an object with "add" and "delete"`
	case "at":
		q.At = new(int64)
		ok, wanted = readWhole(value.Raw, q.At), "a version"
	case "limit":
		ok, wanted = readWhole(value.Raw, &q.Limit) && q.Limit > 0, "a whole number, 1 or more"
	case "watch":
		ok, wanted = readWhole(value.Raw, &q.Watch), "the number of a watch"
	case "optimal":
		q.Optimal, ok, wanted = value.Bool(), value.IsBool(), "true or false"
	case "search":
		q.Search, err = planner.ParseSearch(textOf(value))
		return err
	case "timeout":
		text := textOf(value)
		if value.Type == gjson.Number {
			text = strconv.FormatFloat(value.Num, 'f', -1, 64) // without an exponent
		}
		q.Timeout, ok = ParseTimeout(text)
		wanted = `a time above zero, such as 30 or "500ms"`
	}
	if !ok {
		return fmt.Errorf("%q must be %s, not %.40s", key, wanted, value.Raw)
	}
	return err
}

// ParseTimeout reads a time above zero, such as "500ms". A bare number is in seconds.
func ParseTimeout(text string) (_ time.Duration, ok bool) {
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	return d, err == nil && d > 0
}

// textOf returns the text of a JSON string, or any other value as it is written.
func textOf(value gjson.Result) string {
	if value.Type == gjson.String && !strings.ContainsRune(value.Str, utf8.RuneError) {
		return value.Str
	}
	text := value.Raw
	_ = json.Unmarshal([]byte(value.Raw), &text) // gjson can lose the character after half a surrogate pair
	return text
}

// readWhole stores a JSON value if it is a whole number that fits, however it is spelt: 100, 100.0 or 1e2.
// It moves the point in the text, since a float would round.
func readWhole[N int | int64](value string, place *N) bool {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(value), "e")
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

// readTerms reads one term, or a list of them.
func readTerms(value gjson.Result) (terms []Term, ok bool) {
	items := value.Array() // of which anything but an array is the one item
	terms = make([]Term, len(items))
	for i, item := range items {
		if !terms[i].read(item) {
			return nil, false
		}
	}
	return terms, true
}

// read takes a string, or an object with a term and perhaps its args, and no other key.
func (t *Term) read(value gjson.Result) bool {
	if value.IsObject() {
		var args []any
		keys := 0
		for range value.ForEach {
			keys++
		}
		decoder := json.NewDecoder(strings.NewReader(value.Get("args").Raw))
		decoder.UseNumber()
		if keys > 2 || keys == 2 && decoder.Decode(&args) != nil {
			return false
		}
		t.Args, value = argsOf(args), value.Get("term")
	}
	t.Text = textOf(value)
	return value.Type == gjson.String
}

func argsOf(values []any) (args []Arg) {
	for _, value := range values {
		if list, ok := value.([]any); ok {
			value = List(argsOf(list)...).value
		}
		args = append(args, Arg{value})
	}
	return args
}

// conjoin makes one goal of several, which share their variables.
func conjoin(goals []Term) (all Term) {
	if len(goals) == 1 {
		return goals[0]
	}
	all.Text = strings.Join(words.Each(goals, func(t Term) string {
		all.Args = append(all.Args, t.Args...)
		return "(" + strings.TrimSuffix(strings.TrimSpace(t.Text), ".") + ")"
	}), ", ")
	return all
}
