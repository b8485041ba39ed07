package syntax

import (
	"slices"
	"strings"
)

// This file names the feature of another logic language that a sentence uses, once it has failed to parse.

// A feature is a notation that Cairn does not read, and what to do without it.
type feature struct{ name, hint string }

var (
	finiteDomains = feature{"constraints over finite domains (CLP(FD))", "try values with between/3, and then test them with is, =:= or <"}
	handlingRules = feature{"Constraint Handling Rules (CHR)", "write rules as Head :- Body, or a scenario's reactions"}
	ranges        = feature{"ranges", "write a rule with between/3, as in step(N) :- between(1, 3, N)."}
	choiceRules   = feature{"choice rules, as answer set programming has them", "declare what may be chosen with assumable/1, and ask with --label"}
	optimisation  = feature{"optimisation, as answer set programming has it", "use aggregate_all(min(Cost), Goal, Least)"}
	aggregates    = feature{"the aggregates of answer set programming", "use aggregate_all/3, as in aggregate_all(count, Goal, N)"}
	statements    = feature{"the # statements of answer set programming", "remove it: the query says what to show, and a constant can be a fact"}
	probabilities = feature{"probabilities, as ProbLog has them", "make the number an argument, or declare the fact with assumable/1"}
	dicts         = feature{"dicts", "use a compound term, a list of pairs, or get_assoc/3"}
	rationals     = feature{"rational numbers", "write a division, which gives a float"}
	modules       = feature{"modules", "remove the directive: the library is always loaded, and consult/1 reads another file"}
	quotations    = feature{"quasi quotations", "write the text as a string"}
	loops         = feature{"do loops", "use forall/2, maplist/2 or foldl/4"}
)

// featureSymbols are the tokens that show a feature wherever they stand.
var featureSymbols = map[string]feature{
	"#=": finiteDomains, `#\=`: finiteDomains, "#<": finiteDomains, "#>": finiteDomains, "#=<": finiteDomains, "#>=": finiteDomains,
	"#<==>": finiteDomains, "#==>": finiteDomains, "#<==": finiteDomains, `#\/`: finiteDomains, `#/\`: finiteDomains,
	"<=>": handlingRules, "==>": handlingRules, "chr_constraint": handlingRules, "chr_type": handlingRules, ":~": optimisation,
}

// hashWords are the words that show a feature straight after a #.
var hashWords = map[string]feature{
	"show": statements, "const": statements, "program": statements, "external": statements, "defined": statements,
	"minimize": optimisation, "maximize": optimisation, "count": aggregates, "sum": aggregates, "min": aggregates, "max": aggregates,
}

// maxFeatureTokens bounds the part of a sentence that is searched.
const maxFeatureTokens = 10_000

// withFeature replaces the error of the sentence that starts at a token, if that uses a feature which Cairn lacks.
func (p *parser) withFeature(first token, err error) error {
	var last token
	for t, n := first, 0; n < maxFeatureTokens && !slices.Contains([]tokenKind{tokenStop, tokenEOF, tokenFault}, t.kind); n++ {
		next := scan(p.text, t.end)
		if f, ok := p.featureAt(last, t, next); ok && !p.rolesOf(t).follows() && !p.rolesOf(t).prefix.exists() {
			return p.errorAt(t.start, "Cairn does not have "+f.name, f.hint)
		}
		if t.kind == tokenName && t.text == "#" { // more likely a comment, whose words mean nothing
			break
		}
		last, t = t, next
	}
	return err
}

// featureAt returns the feature that a token shows, between its neighbours. Before the first there is the zero token.
func (p *parser) featureAt(last, t, next token) (feature, bool) {
	afterTerm := slices.Contains([]tokenKind{tokenVariable, tokenInteger, tokenFloat, tokenClose}, last.kind)
	named := last.kind == tokenVariable || last.kind == tokenName && classOf(rune(last.text[0])) == classLower
	switch {
	case t.kind == tokenOpen && t.text == "{" && next.kind == tokenBar:
		return quotations, true
	case t.kind == tokenOpen && t.text == "{" && named && last.end == t.start:
		return dicts, true
	case t.kind == tokenOpen && t.text == "{":
		return choiceRules, last.kind == tokenInteger
	case t.kind == tokenInteger:
		return choiceRules, last.kind == tokenClose && last.text == "}"
	case t.kind != tokenName:
		return feature{}, false
	}
	switch t.text {
	case "#":
		f, ok := hashWords[next.text]
		return f, ok && next.start == t.end
	case "in", "ins":
		return finiteDomains, afterTerm && strings.HasPrefix(scan(p.text, next.end).text, "..")
	case "..", "..-":
		return ranges, (afterTerm || named) && last.text != ")" && (next.kind == tokenInteger || next.start == t.end && next.kind != tokenEOF)
	case "::":
		return probabilities, last.kind == tokenFloat || last.kind == tokenInteger
	case "import", "export":
		return modules, last.text == ":-" && next.kind == tokenName
	case "do":
		return loops, last.kind == tokenClose
	}
	if last.kind == tokenInteger && last.end == t.start && len(t.text) > 1 && strings.TrimRight(t.text, "0123456789") == "r" {
		return rationals, true
	}
	f, ok := featureSymbols[t.text]
	return f, ok
}
