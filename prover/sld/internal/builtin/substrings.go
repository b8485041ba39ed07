package builtin

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// This file joins texts and takes them apart.

func concat(form Form) Generator {
	return func(tr *term.Trail, args []term.Term) (Attempt, error) {
		var texts [3]string
		for i, arg := range args {
			var err error
			texts[i], err = atomicText(arg)
			if err != nil && !Unbound(arg) {
				return nil, err
			}
		}
		front, back, whole := texts[0], texts[1], texts[2]
		first, last := 0, len(whole)
		switch {
		case !Unbound(args[0]) && !Unbound(args[1]):
			ok, err := form.Unify(tr, args[2], front+back)
			return only(ok), err
		case Unbound(args[2]):
			return nil, fault.Instantiation()
		case !Unbound(args[0]):
			first, last = len(front), min(len(front), last)
		case !Unbound(args[1]):
			first, last = max(last-len(back), 0), last-len(back)
		}
		return Count(int64(first), int64(last), func(i int64) bool {
			return (i == int64(len(whole)) || utf8.RuneStart(whole[i])) &&
				form.unifyPart(tr, args[0], whole[:i]) && form.unifyPart(tr, args[1], whole[i:])
		}), nil
	}
}

// subText is sub_atom(Whole, Before, Length, After, Part). It tries only the places that the bound arguments leave open.
func subText(form Form) Generator {
	return func(tr *term.Trail, args []term.Term) (Attempt, error) {
		whole, err := atomicText(args[0])
		if err := cmp.Or(err, naturals(args[1:4]...)); err != nil {
			return nil, err
		}
		chars := []rune(whole)
		size := int64(len(chars))
		var low, high [3]int64 // the least and greatest values of Before, Length and After
		for i := range low {
			low[i], high[i], err = narrow(args[i+1], 0, size)
			if err != nil || low[i] > high[i] {
				return nil, err
			}
		}
		if !Unbound(args[4]) {
			part, err := atomicText(args[4])
			if err != nil {
				return nil, err
			}
			n := int64(utf8.RuneCountInString(part))
			low[1], high[1] = max(low[1], n), min(high[1], n)
		}
		first, last := max(low[0], size-high[1]-high[2]), min(high[0], size-low[1]-low[2])
		if low[1] > high[1] {
			return nil, nil
		}
		return nest(first, last, func(before int64) Attempt {
			return Count(max(low[1], size-before-high[2]), min(high[1], size-before-low[2]), func(n int64) bool {
				return form.unifyPart(tr, args[4], string(chars[before:before+n])) && tr.Unify(args[1], term.Int(before)) &&
					tr.Unify(args[2], term.Int(n)) && tr.Unify(args[3], term.Int(size-before-n))
			})
		}), nil
	}
}

// nest runs through the attempts of each integer from first to last.
func nest(first, last int64, attempts func(i int64) Attempt) Attempt {
	var inner Attempt
	return func() (ok, more bool) {
		if inner == nil && first <= last {
			inner = attempts(first)
			first++
		}
		if inner != nil {
			ok, more = inner()
			if !more {
				inner = nil
			}
		}
		return ok, more || first <= last
	}
}

// joinOrSplit is atomic_list_concat/3.
func joinOrSplit(tr *term.Trail, args []term.Term) (bool, error) {
	separator, err := atomicText(args[1])
	if err != nil {
		return false, err
	}
	items, err := List(args[0])
	if err == nil && !slices.ContainsFunc(items, Unbound) {
		texts, size := make([]string, len(items)), 0
		for i, item := range items {
			texts[i], err = atomicText(item)
			if err != nil {
				return false, err
			}
			size += len(texts[i]) + len(separator)
			if err := checkText(tr, size); err != nil {
				return false, err
			}
		}
		return atomForm.Unify(tr, args[2], strings.Join(texts, separator))
	}
	if _, tail := skipList(args[0]); err != nil && !Unbound(tail) {
		return false, err
	}
	whole, err := atomicText(args[2])
	switch {
	case err != nil:
		return false, err
	case separator == "":
		return false, fault.Domain("non_empty_atom", args[1])
	}
	var parts []term.Term
	for part := range strings.SplitSeq(whole, separator) {
		parts = append(parts, term.NewAtom(part))
	}
	return tr.Unify(args[0], term.List(parts...)), nil
}

func splitString(tr *term.Trail, args []term.Term) (bool, error) {
	var texts [3]string
	for i := range texts {
		var err error
		texts[i], err = Text(args[i])
		if err != nil {
			return false, err
		}
	}
	separators, padding := texts[1], texts[2]
	var parts []term.Term
	for rest := strings.Trim(texts[0], padding); ; {
		end := strings.IndexAny(rest, separators)
		if end < 0 {
			return tr.Unify(args[3], term.List(append(parts, term.String(rest))...)), nil
		}
		_, width := utf8.DecodeRuneInString(rest[end:])
		parts = append(parts, term.String(strings.TrimRight(rest[:end], padding)))
		rest = strings.TrimLeft(rest[end+width:], padding)
	}
}
