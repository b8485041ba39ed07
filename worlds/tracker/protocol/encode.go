package protocol

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/tidwall/gjson"
)

// This file has the JSON of replies and events. Package encoding/json does most of it, but two things are
// appended by hand. An ID must be echoed byte for byte. And one move changes a dozen answers or more, whose
// variables must stay in order. In BenchmarkEvent the library takes ten times as long over those, which adds a tenth to a move.

// ParseMessage reads a line that a session has written.
func ParseMessage(line []byte) (Message, error) {
	var m Message = new(Reply)
	if gjson.GetBytes(line, "event").Exists() {
		m = new(Event)
	}
	return m, json.Unmarshal(line, m)
}

// UnmarshalJSON reads a reply, and tells by its keys which of the parts it has.
func (r *Reply) UnmarshalJSON(text []byte) (err error) {
	type tagged Reply // which lacks this method
	switch object := gjson.ParseBytes(text); {
	case !object.Get("ok").IsBool():
		return errors.New(`a reply has "ok", which is true or false`)
	case !object.Get("ok").Bool():
		err = json.Unmarshal(text, &r.Failure)
	case object.Get("holds").Exists():
		err = json.Unmarshal(text, &r.Why)
	case object.Get("plan").Exists():
		err = json.Unmarshal(text, &r.Plan)
	case object.Get("resolutions").Exists():
		err = json.Unmarshal(text, &r.Stats)
	}
	return cmp.Or(err, json.Unmarshal(text, (*tagged)(r)))
}

// UnmarshalJSON reads an object, and keeps the order of its keys.
func (a *Answer) UnmarshalJSON(text []byte) error {
	*a = Answer{}
	for name, value := range gjson.ParseBytes(text).ForEach {
		*a = append(*a, Binding{name.Str, value.Str})
	}
	return json.Unmarshal(text, new(map[string]string)) // which checks the types
}

// MarshalJSON writes an object with a key for each variable.
func (a Answer) MarshalJSON() ([]byte, error) { return a.appendJSON(nil), nil }

// MarshalJSON writes one object, which has "ok" and the keys of the reply's parts.
func (r Reply) MarshalJSON() ([]byte, error) { return r.appendJSON(nil), nil }

func (r *Reply) appendJSON(line []byte) []byte {
	line = strconv.AppendBool(append(line, `{"ok":`...), r.Failure == nil)
	if len(r.ID) > 0 {
		line = append(append(line, `,"id":`...), r.ID...)
	}
	if r.Stale {
		line = append(line, `,"stale":true`...)
	}
	if r.Failure != nil {
		return appendRest(line, r.Failure)
	}
	line = strconv.AppendInt(append(line, `,"version":`...), r.Version, 10)
	switch {
	case r.Why != nil:
		return appendRest(line, r.Why)
	case r.Plan != nil:
		return appendRest(line, r.Plan)
	case r.Stats != nil:
		return appendRest(line, r.Stats)
	case r.Retracted != nil:
		line = appendValue(append(line, `,"retracted":`...), r.Retracted)
	case r.Watch != 0:
		line = appendAnswers(fmt.Appendf(line, `,"watch":%d,"answers":`, r.Watch), r.Answers)
	case r.Answers != nil:
		line = appendAnswers(append(line, `,"answers":`...), r.Answers)
		line = strconv.AppendBool(append(line, `,"complete":`...), r.Complete)
	}
	if len(r.Undefined) > 0 {
		line = appendAnswers(append(line, `,"undefined":`...), r.Undefined)
	}
	return append(line, '}')
}

func (e *Event) appendJSON(line []byte) []byte {
	if e.Kind != Change {
		return appendValue(line, e)
	}
	line = strconv.AppendInt(append(line, `{"event":"change","watch":`...), int64(e.Watch), 10)
	line = strconv.AppendInt(append(line, `,"version":`...), e.Version, 10)
	line = appendAnswers(append(line, `,"added":`...), e.Added)
	return append(appendAnswers(append(line, `,"removed":`...), e.Removed), '}')
}

func appendAnswers(line []byte, answers []Answer) []byte {
	line = append(line, '[')
	for i, a := range answers {
		if i > 0 {
			line = append(line, ',')
		}
		line = a.appendJSON(line)
	}
	return append(line, ']')
}

func (a Answer) appendJSON(line []byte) []byte {
	line = append(line, '{')
	for i, b := range a {
		if i > 0 {
			line = append(line, ',')
		}
		line = appendString(append(appendString(line, b.Name), ':'), b.Value)
	}
	return append(line, '}')
}

func appendString(line []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			return appendValue(line, text)
		}
	}
	return append(append(append(line, '"'), text...), '"')
}

// appendRest ends an object with the fields of a struct.
func appendRest[T any](line []byte, fields *T) []byte {
	whole := appendValue(line, fields)
	whole[len(line)] = ',' // in place of the struct's own brace
	return whole
}

// appendValue appends a value's JSON, with < and > as they are.
func appendValue[T any](line []byte, value T) []byte {
	text := bytes.NewBuffer(line)
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	if encoder.Encode(value) != nil {
		return append(line, `{"error":"a number is not finite"}`...) // nothing else in a message can fail
	}
	return bytes.TrimSuffix(text.Bytes(), []byte("\n"))
}
