package pddl

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/internal/sexpr"
	"github.com/cairn/cairn/worlds/words"
)

// A definition is a domain or a problem, with its sections sorted by keyword.
type definition struct {
	name     sexpr.Expr
	sections map[string][]sexpr.Expr
}

// The sections that may be given. Requirements and the lengths that old problems suggest have no effect.
const (
	domainSections  = ":requirements :types :constants :predicates :functions :derived :action"
	problemSections = ":domain :requirements :objects :init :goal :metric :length"
)

// readDefinition finds the domain or the problem in a file, which may hold both.
func readDefinition(ctx context.Context, file File, what, sections string) (definition, error) {
	text, err := syntax.Decode(file.Name, file)
	if err != nil {
		return definition{}, err
	}
	start := syntax.Pos{File: file.Name, Line: 1, Column: 1}
	exprs, err := sexpr.ReadFolded(ctx, text, start)
	if err != nil {
		return definition{}, err
	}
	opening := fmt.Sprintf("a %s starts with (define (%[1]s NAME)", what)
	missing := sexpr.Expr{Pos: start}.Errorf(opening, "there is no %s in this file", what)
	var found *sexpr.Expr
	for i, e := range exprs {
		switch {
		case e.Head() == "in-package": // from the days when PDDL was loaded into Lisp
		case strings.HasPrefix(e.Head(), ":") && i > 0:
			return definition{}, e.Errorf("remove a ) from the lines above", "%v is outside the definition", e)
		case e.Head() != "define" || len(e.Items) < 2:
			return definition{}, e.Errorf(opening+"; a comment starts with ;", "expected a definition, but found %v", e)
		case len(e.Items[1].Items) != 2 || e.Items[1].Items[1].IsList():
			return definition{}, e.Items[1].Errorf(opening, "expected (%s NAME), but found %v", what, e.Items[1])
		case e.Items[1].Head() != what:
			missing = e.Items[1].Errorf("give the domain first, and then the problem", "expected a %s, but found %v", what, e.Items[1])
		case found != nil:
			return definition{}, e.Errorf("put it in a file of its own", "a second %s starts here", what)
		default:
			found = &exprs[i]
		}
	}
	if found == nil {
		return definition{}, missing
	}
	return sortSections(*found, what, strings.Fields(sections))
}

func sortSections(define sexpr.Expr, what string, keywords []string) (definition, error) {
	d := definition{name: define.Items[1].Items[1], sections: map[string][]sexpr.Expr{}}
	for _, section := range define.Items[2:] {
		keyword := section.Head()
		switch {
		case slices.Contains(keywords, keyword):
			d.sections[keyword] = append(d.sections[keyword], section)
		case feature(keyword) != "":
			return d, refuse(section, feature(keyword))
		case strings.HasPrefix(section.Word, ":"):
			return d, section.Errorf("remove a ) from the lines above, or put a ( before it", "%v is outside any section", section)
		default:
			choice := fmt.Sprintf("the sections of a %s are %s", what, strings.Join(keywords, ", "))
			return d, section.Errorf(syntax.DidYouMean(keyword, keywords, choice), "expected a section, but found %v", section)
		}
	}
	return d, nil
}

// feature names the extension of PDDL to which a word belongs, or returns "".
func feature(word string) string {
	switch word {
	case ":durative-action", ":duration":
		return "durative actions"
	case ":process", ":event":
		return "processes and events"
	case "<", ">", "<=", ">=", "increase", "decrease", "assign", "scale-up", "scale-down":
		return "numeric fluents"
	case ":constraints", "always", "sometime", "within", "at-most-once", "sometime-after", "sometime-before":
		return "trajectory constraints"
	case "preference", "is-violated":
		return "preferences"
	case "oneof", "probabilistic", "unknown", ":observe":
		return "uncertain effects and observations"
	case ":task", ":method", ":htn", ":expansion":
		return "hierarchical tasks"
	case ":axiom", ":vars", ":extends", ":timeless", ":safety", ":situation":
		return "the parts of PDDL 1.2 that later versions dropped"
	}
	return ""
}

func refuse(e sexpr.Expr, feature string) error {
	return e.Errorf("Cairn reads classical PDDL: typing, ADL, derived predicates and action costs",
		"%s are not supported: %v", feature, e)
}

// operands returns the n items that follow the head of a list. The form shows how it is written.
func operands(e sexpr.Expr, n int, form string) ([]sexpr.Expr, error) {
	if len(e.Items) != n+1 {
		return nil, e.Errorf("write "+form+", with (and ...) round several parts",
			"%s takes %s, but has %d", e.Head(), words.Count(n, "part"), len(e.Items)-1)
	}
	return e.Items[1:], nil
}
