package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/worlds/words"
)

// DOT returns the tree as a Graphviz graph. A dotted arrow leads from a call to its subgoal.
func (t *Tree) DOT() string {
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	caption := slices.Concat(t.summaries(), t.numberedRules(), t.caveats(), []string{""})
	line("digraph tree {")
	line("  graph [label=%s, labeljust=l, fontname=Helvetica];", dotLines(`\l`, caption...))
	line(`  node [shape=box, fontname=Helvetica];`)
	line(`  edge [fontname=Helvetica, fontsize=11];`)
	for i, n := range t.Nodes {
		style := "filled"
		if n.Kind == prover.AnswerNode {
			style += ",rounded"
		}
		line("  n%d [label=%s, tooltip=%s, %s];", n.ID, dotString(fmt.Sprintf("#%d  %s", n.ID, t.caption(&t.Nodes[i]))),
			dotString(n.Status.String()+": "+n.Label), n.Status.dot(style))
		if n.Subgoal > 0 {
			line("  n%d -> n%d [style=dotted, arrowhead=empty];", n.ID, n.Subgoal)
		}
		if n.LeftOut > 0 {
			line(`  more%d [label="%d more", shape=plaintext]; n%[1]d -> more%[1]d [style=dotted];`, n.ID, n.LeftOut)
		}
	}
	for i, e := range t.Edges {
		to := fmt.Sprint("n", e.To)
		if e.To == 0 {
			to = fmt.Sprint("failure", i)
			line("  %s [label=%s, shape=plaintext, fontcolor=%q];", to, dotString(e.caption()), e.Status.palette().text)
		}
		line("  n%d -> %s [label=%s, %s];", e.From, to, dotString(" "+e.Condition), e.Status.dot("solid"))
	}
	line("}")
	return out.String()
}

func (s Status) dot(style string) string {
	palette := s.palette()
	if palette.dashed {
		style += ",dashed"
	}
	return fmt.Sprintf("style=%q, color=%q, fillcolor=%q, fontcolor=%q", style, palette.line, palette.fill, palette.text)
}

func dotString(text string) string { return dotLines("", text) }

// dotLines quotes lines as one string. Graphviz reads HTML entities even there.
func dotLines(separator string, lines ...string) string {
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", " ")
	return `"` + strings.Join(words.Each(lines, escaper.Replace), separator) + `"`
}
