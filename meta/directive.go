package meta

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// directive obeys a declaration, or else runs a goal. A conjunction of declarations is taken one by one.
func (l *loader) directive(s syntax.Sentence) error {
	goals := term.Conjuncts(s.Term)
	for i, goal := range goals {
		declared, err := l.declaration(s, goal)
		if err != nil {
			return err
		}
		if !declared {
			s.Term = term.And(goals[i:]...)
			return l.run(s)
		}
	}
	return nil
}

// declaration obeys a goal that speaks to the loader, and reports whether it was one.
func (l *loader) declaration(s syntax.Sentence, goal term.Term) (bool, error) {
	pred, args, ok := term.Callable(goal)
	if !ok {
		return false, nil
	}
	switch pred.String() {
	case "dynamic/1", "discontiguous/1", "multifile/1":
		return true, eachPredicate(args[0], l.declare)
	case "table/1":
		if err := checkModes(args[0]); err != nil {
			return true, err
		}
		return true, eachPredicate(args[0], func(pred term.Indicator) {
			l.declare(pred)
			l.config.Tabled[pred] = true
		})
	case "op/3":
		return true, l.operator(args[0], args[1], args[2])
	case "initialization/1":
		s.Term = args[0]
		l.last = append(l.last, s)
	case "include/1":
		return true, l.include(s.Pos, args[0], false)
	case "consult/1", "ensure_loaded/1", "use_module/1", "use_module/2":
		return true, l.include(s.Pos, args[0], true)
	case "[|]/2":
		return true, l.include(s.Pos, goal, true)
	case "module/2":
		return true, l.exportedOperators(args[1])
	case "if/1", "elif/1", "else/0", "endif/0":
		return true, syntax.Errorf(s.Pos, "Cairn has no conditional compilation").WithHint("keep the clauses of one branch, and delete the others")
	case "set_prolog_flag/2":
		l.warnings = append(l.warnings, syntax.Errorf(s.Pos, "Cairn has no Prolog flags, so %s is ignored", brief(goal, s.Variables)))
	case "auto_table/0":
		l.warnings = append(l.warnings, syntax.Errorf(s.Pos, "auto_table is ignored").WithHint("the tree tables every predicate; for --search depth-first, name them with table"))
	case "encoding/1":
		// The text has been decoded already.
	case "initialization/2", "style_check/1", "meta_predicate/1":
		// These are for a Prolog's own top level and modules. Here the query says what to run.
	default:
		return false, nil
	}
	return true, nil
}

func (l *loader) declare(pred term.Indicator) {
	l.config.Declared[pred] = true
	if l.database != nil {
		l.database.Declare(pred)
	}
}

// members returns the items of a list or a conjunction, or else the term itself.
func members(t term.Term) []term.Term {
	if items, tail := term.Items(t); tail == term.Term(term.Nil) {
		return items
	}
	return term.Conjuncts(t)
}

// checkModes refuses a declaration such as table path(_, _, min), which asks to keep only the best answers.
func checkModes(spec term.Term) error {
	for _, item := range members(spec) {
		if options, ok := term.ArgsOf(item, term.NewAtom("as"), 2); ok {
			item = options[0]
		}
		pred, modes, _ := term.Callable(item)
		if !slices.Contains([]string{"//2", "///2", ",/2", "[|]/2", ":/2"}, pred.String()) && len(modes) > 0 {
			return &syntax.Error{
				Message: "Cairn does not have mode-directed tabling (answer subsumption)",
				Hint:    "write table " + pred.String() + ", keep its answers finite, and pick the best with aggregate_all(min(X), Goal, Least)",
			}
		}
	}
	return nil
}

// eachPredicate reads a declaration's argument, such as (on/2, block/1) as incremental.
func eachPredicate(spec term.Term, declare func(term.Indicator)) error {
	for pending := members(spec); len(pending) > 0; pending = pending[1:] {
		if options, ok := term.ArgsOf(pending[0], term.NewAtom("as"), 2); ok {
			pending = append(pending, members(options[0])...)
			continue
		}
		pred, ok := indicator(pending[0])
		if !ok {
			return &syntax.Error{Message: brief(pending[0], nil) + " does not name a predicate", Hint: "write Name/Arity, as in on/2"}
		}
		if sld.Reserved(pred) {
			return fmt.Errorf("%s is built in, and cannot be declared", pred)
		}
		declare(pred)
	}
	return nil
}

func indicator(spec term.Term) (term.Indicator, bool) {
	form, parts, _ := term.Callable(spec)
	if form.Arity != 2 {
		return term.Indicator{}, false
	}
	name, named := parts[0].(term.Atom)
	arity, counted := parts[1].(term.Int)
	hidden, ok := map[string]int{"/": 0, "//": 2}[form.Name.String()] // a grammar rule has two more arguments
	return term.Indicator{Name: name, Arity: int(arity) + hidden}, ok && named && counted && arity >= 0
}

func (l *loader) operator(priority, kind, names term.Term) error {
	for _, name := range members(names) {
		p, isInt := priority.(term.Int)
		k, isKind := kind.(term.Atom)
		n, isName := name.(term.Atom)
		if !isInt || !isKind || !isName {
			return &syntax.Error{Message: "op/3 needs a priority, a type and a name", Hint: "as in op(700, xfx, likes)"}
		}
		ops, err := l.config.Operators.With(int(p), k.String(), n)
		if err != nil {
			return err
		}
		l.config.Operators = ops
	}
	return nil
}

func (l *loader) exportedOperators(exports term.Term) error {
	for _, export := range members(exports) {
		if args, ok := term.ArgsOf(export, term.NewAtom("op"), 3); ok {
			if err := l.operator(args[0], args[1], args[2]); err != nil {
				return err
			}
		}
	}
	return nil
}

// include reads other files, named relative to the one that asks for them. If once,
// a file that has been begun is skipped, so files may load each other or themselves.
func (l *loader) include(from syntax.Pos, files term.Term, once bool) error {
	read := l.includes.Read
	if once {
		read = l.includes.ReadOnce
	}
	for _, file := range members(files) {
		if _, library := term.ArgsOf(file, term.NewAtom("library"), 1); library {
			continue // all the library that Cairn has is always loaded
		}
		if !term.IsGround(file) {
			return fmt.Errorf("%s does not name a file", brief(file, nil))
		}
		path := syntax.Writer{Unquoted: true, Compact: true}.Format(file)
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(from.File), path)
		}
		if info, err := os.Stat(path + ".pl"); err == nil && !info.IsDir() {
			path += ".pl"
		}
		if err := read(from, path, func(text string) error { return l.read(path, text) }); err != nil {
			return err
		}
	}
	return nil
}
