// Package figure draws towers of blocks, and pictures of the shared tree: as text, as JSON, as
// a Graphviz graph, as an SVG image, and as a web page that steps through a history of theories.
//
// [NewTree] turns a picture into a [Tree], which is the JSON form, and all the
// others are made from that. Whatever the user wrote stays text in each of them.
package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover"
)

// A Tree is a picture with its nodes numbered from 1 and their labels written out.
type Tree struct {
	Goal     string   `json:"goal"`
	Theories []Theory `json:"theories"`
	Nodes    []Node   `json:"nodes"`
	Edges    []Edge   `json:"edges"`
	// Rules has the rules that labels call "rule 1", "rule 2" and so on.
	Rules []string `json:"rules"`
	// LeftOut counts the nodes that are not shown, and Reason says why the tree is unfinished, if it is.
	LeftOut int    `json:"left_out"`
	Reason  string `json:"reason,omitzero"`
}

// A Theory says what one change did to the whole tree, shown or not.
type Theory struct {
	Change      string `json:"change"`
	From        int    `json:"from"`
	Grown       int    `json:"grown"`
	Reused      int    `json:"reused"`
	BackOn      int    `json:"back_on"`
	SwitchedOff int    `json:"switched_off"`
	Answers     int    `json:"answers"`
	Undefined   int    `json:"undefined"`
	Resolutions int64  `json:"resolutions"`
	Complete    bool   `json:"complete"`
}

// A Node is a [prover.PictureNode].
type Node struct {
	ID       int             `json:"id"`
	Kind     prover.NodeKind `json:"kind"`
	Text     string          `json:"text"`
	Head     string          `json:"head,omitzero"`
	Label    string          `json:"label"`
	WaitsFor string          `json:"waits_for,omitzero"`
	Subgoal  int             `json:"subgoal,omitzero"`
	// Undefined lists the theories in which it is an undefined answer.
	Undefined []int `json:"undefined"`
	// LeftOut counts the edges from it that are not shown.
	LeftOut int `json:"left_out,omitzero"`
	Presence
}

// An Edge is a [prover.PictureEdge]. It has no To if the step failed.
type Edge struct {
	From      int                  `json:"from"`
	To        int                  `json:"to,omitzero"`
	Kind      prover.ConditionKind `json:"kind"`
	Condition string               `json:"condition,omitzero"`
	Failure   string               `json:"failure,omitzero"`
	// Graft is set if an earlier edge leads to the same node.
	Graft bool `json:"graft,omitzero"`
	Presence
}

// Presence says when a node or an edge was grown, in which theories it is, and what the last change did to it.
type Presence struct {
	GrownIn  int    `json:"grown_in"`
	Theories []int  `json:"theories"`
	Status   Status `json:"status"`
}

// A Status is what a change did to a node or an edge.
type Status string

// A node or an edge that is Grown, Reused or BackOn is in the last theory, and the others are not.
const (
	Grown       Status = "grown"
	Reused      Status = "reused"
	BackOn      Status = "back_on"
	SwitchedOff Status = "switched_off"
	StillOff    Status = "still_off"
)

func (s Status) String() string { return strings.ReplaceAll(string(s), "_", " ") }

// NewTree numbers and labels a picture. Changes has the change that led to each of its theories.
func NewTree(p *meta.Picture, changes []string) *Tree {
	t := &Tree{Goal: p.Nodes[0].Text, Edges: []Edge{}, Rules: []string{}, LeftOut: p.Size - len(p.Nodes)}
	for i, f := range p.Frames {
		t.Theories = append(t.Theories,
			Theory{changes[i], f.From, f.Grown, f.Reused, f.BackOn, f.Off, f.Answers, f.Undefined, f.Resolutions, f.Complete})
	}
	ways, numbers := make([][]string, len(p.Nodes)), map[string]string{}
	for _, e := range p.Edges {
		edge := Edge{From: e.From + 1, To: e.To + 1, Kind: e.Kind, Condition: e.Condition, Failure: e.Failure, Presence: t.presence(e.In[0], e.In)}
		if e.Kind == prover.RuleCondition {
			if numbers[e.Condition] == "" {
				t.Rules = append(t.Rules, e.Condition)
				numbers[e.Condition] = fmt.Sprint("rule ", len(t.Rules))
			}
			edge.Condition = numbers[e.Condition]
		}
		if e.To >= 0 {
			edge.Graft, ways[e.To] = ways[e.To] != nil, append(ways[e.To], edge.label())
		}
		t.Edges = append(t.Edges, edge)
	}
	for i, n := range p.Nodes {
		if n.HiddenIn > 0 {
			ways[i] = append(ways[i], "...")
		} else if n.Kind == prover.GoalNode {
			ways[i] = []string{"true"}
		}
		t.Nodes = append(t.Nodes, Node{
			ID: i + 1, Kind: n.Kind, Text: n.Text, Head: n.Head, Label: strings.Join(ways[i], " | "), WaitsFor: n.Pattern,
			Subgoal: n.Subgoal + 1, Undefined: append([]int{}, n.Undefined...), LeftOut: n.HiddenOut, Presence: t.presence(n.Born, n.In),
		})
	}
	return t
}

func (t *Tree) presence(born int, in []int) Presence {
	last := len(t.Theories) - 1
	p := Presence{born, in, StillOff}
	switch is, was := slices.Contains(in, last), slices.Contains(in, t.Last().From); {
	case is && was:
		p.Status = Reused
	case is && born == last:
		p.Status = Grown
	case is:
		p.Status = BackOn
	case was:
		p.Status = SwitchedOff
	}
	return p
}

// Last returns the theory that each Status is about.
func (t *Tree) Last() Theory { return t.Theories[len(t.Theories)-1] }

// label returns the edge's part in the label of the node that it leads to.
func (e Edge) label() string {
	if e.Condition == "" {
		return fmt.Sprint("#", e.From)
	}
	return fmt.Sprintf("#%d & %s", e.From, e.Condition)
}
