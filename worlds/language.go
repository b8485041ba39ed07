package worlds

import (
	"path/filepath"
	"regexp"
	"strings"
)

// A Language is one in which an input may be written. It is empty if that is not known.
type Language string

// These are the languages that the module reads. A scenario is in YAML, which includes JSON.
const (
	Prolog Language = "Prolog"
	YAML   Language = "YAML"
	PDDL   Language = "PDDL"
	TPTP   Language = "TPTP"
)

// How a text starts, comments aside: in YAML with a key or a mark of its own, in PDDL with a definition,
// and in TPTP with a formula or an include.
var (
	yamlOpening = opening(`^(?:\s*#.*\n)*\s*(?:["']?[\w ]+["']?:(?:\s|$)|---\s|%YAML|\{|\? |!!)`)
	// A scenario may also stand in a Markdown fence: one that names its language, or one that opens the text.
	yamlFence   = regexp.MustCompile("(?im)^(?:```+|~~~+) *(?:ya?ml|json)\\b|\\A\\s*(?:```+|~~~+)\\s*(?:#|\\{|\\w+:\\s)")
	pddlOpening = opening(`^(?:\s*;.*\n)*\s*\(\s*(?i:define)\s*\(`)
	tptpOpening = opening(`^(?:\s*(?:%.*\n|/\*(?:[^*]|\*+[^*/])*\*+/))*\s*(?:include\s*\(\s*'|(?:cnf|fof|tff|thf)\s*\([^(),]+,\s*` +
		`(?:axiom|hypothesis|definition|assumption|lemma|theorem|plain|type|(?:negated_)?conjecture|question)\s*,)`)
)

// opening compiles a pattern in which a no-break space is a space too.
func opening(pattern string) *regexp.Regexp {
	return regexp.MustCompile(strings.ReplaceAll(pattern, `\s`, `[\s\pZ]`))
}

// LanguageOf tells a file's language by the extension of its name, or else by how its text starts.
// Prolog has no typical start, so it is known only by the extension.
func LanguageOf(file, text string) Language {
	switch named := LanguageOfName(file); {
	case named != "" && named != TPTP: // some Prolog files end in .p too
		return named
	case yamlOpening.MatchString(text):
		return YAML
	case pddlOpening.MatchString(text):
		return PDDL
	case tptpOpening.MatchString(text):
		return TPTP
	case (strings.Contains(text, "```") || strings.Contains(text, "~~~")) && yamlFence.MatchString(text):
		return YAML
	}
	return ""
}

// LanguageOfName returns the language that the extension of a file's name stands for.
func LanguageOfName(file string) Language {
	switch strings.ToLower(filepath.Ext(file)) {
	case ".yaml", ".yml", ".json":
		return YAML
	case ".pl", ".pro", ".prolog":
		return Prolog
	case ".pddl":
		return PDDL
	case ".p", ".tptp", ".ax":
		return TPTP
	}
	return ""
}
