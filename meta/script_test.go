package meta_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
)

// TestScripts runs the Prolog files in testdata. In them a comment
//
//	%? OPTIONS ?- Goal.
//
// asks a query, and the lines after it that start with %> are what it must give.
// The options are a search, a limit, and the words why, label and warnings.
func TestScripts(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.pl")
	if len(files) == 0 {
		t.Fatal("there are no scripts")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			var output strings.Builder
			theory, err := meta.Read(t.Context(), filepath.ToSlash(file), string(text), meta.WithOutput(&output), meta.WithMemory(64<<20))
			if err != nil {
				t.Fatal(err)
			}
			lines := strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\n")
			for i, line := range lines {
				options, goal, _ := strings.Cut(line, "?- ")
				if !strings.HasPrefix(options, "%?") {
					continue
				}
				var want []string
				for j := i + 1; strings.HasPrefix(lines[j], "%> "); j++ {
					want = append(want, lines[j][3:])
				}
				output.Reset()
				got := runQuery(t, theory, strings.Fields(options[2:]), goal)
				if output.Len() > 0 {
					got = append([]string{"wrote " + strconv.Quote(output.String())}, got...)
				}
				if strings.Join(got, "\n") != strings.Join(want, "\n") {
					t.Errorf("%s:%d: %s gives\n%%> %s", file, i+1, goal, strings.Join(got, "\n%> "))
				}
			}
		})
	}
}

func runQuery(t *testing.T, theory meta.Theory, words []string, text string) (lines []string) {
	goal, err := syntax.Parse(text, syntax.Pos{}, theory.Operators())
	if err != nil {
		t.Fatal(err)
	}
	var options meta.QueryOptions
	for _, word := range words {
		switch limit, err := strconv.Atoi(word); {
		case err == nil:
			options.Limit = limit
		case word == "why":
			options.Why = true
		case word == "label":
			return runLabel(t, theory, goal)
		case word == "warnings":
			for _, warning := range theory.Warnings(goal) {
				lines = append(lines, warning.Error()+"; "+warning.Hint)
			}
			return lines
		default:
			options.Search, err = meta.ParseSearch(word)
			if err != nil {
				t.Fatal(err)
			}
		}
	}
	result, err := theory.Query(t.Context(), goal, options)
	if err != nil {
		return []string{"error: " + err.Error()}
	}
	return describe(result)
}

func describe(result meta.Result) (lines []string) {
	for i, answer := range result.Answers {
		lines = append(lines, answer.String())
		if result.Proofs != nil {
			lines = append(lines, outline(result.Proofs[i], "  ")...)
		}
	}
	for _, answer := range result.Undefined {
		lines = append(lines, "undefined: "+answer.String())
	}
	switch {
	case len(lines) == 0:
		lines = append(lines, result.Status.String())
	case !result.Complete:
		lines = append(lines, "...")
	}
	for _, o := range result.Obstacles {
		lines = append(lines, "  "+o.Kind.String()+" "+syntax.Format(o.Goal)+lineOf(o.Pos))
	}
	return lines
}

func outline(proof *meta.Proof, indent string) []string {
	lines := []string{indent + syntax.Format(proof.Goal) + ": " + proof.Reason.String() + lineOf(proof.Pos)}
	for _, child := range proof.Children {
		lines = append(lines, outline(child, indent+"  ")...)
	}
	return lines
}

func lineOf(pos syntax.Pos) string {
	if pos.Line == 0 {
		return ""
	}
	return ", line " + strconv.Itoa(pos.Line)
}

func runLabel(t *testing.T, theory meta.Theory, goal syntax.Sentence) []string {
	label, err := theory.Label(t.Context(), goal.Term)
	if err != nil {
		return []string{"error: " + err.Error()}
	}
	return []string{"label" + formatSets(label.Environments), "nogoods" + formatSets(label.Nogoods), "diagnoses" + formatSets(label.Diagnoses)}
}
