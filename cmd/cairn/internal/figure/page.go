package figure

import (
	"bytes"
	_ "embed" // for the parts of the page
	"html/template"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed world.js
	worldJS string
	//go:embed tree.js
	treeJS string
	//go:embed page.js
	pageJS string
)

// A Page steps through histories of theories, and shows each as a state and on the tree.
type Page struct {
	Title string `json:"title"`
	// Notes say what came of it all, and what the page leaves out.
	Notes []string `json:"notes,omitzero"`
	// Moments are the theories, in the order of each tree's.
	Moments   []Moment  `json:"moments"`
	Histories []History `json:"histories"`
	// Tabs are the goals whose trees can be chosen.
	Tabs []Tab `json:"tabs,omitzero"`
}

// A Moment is a theory, and the change that led to it.
type Moment struct {
	Title string `json:"title"`
	// Towers are each from the bottom up.
	Towers [][]string `json:"towers,omitzero"`
	Held   string     `json:"held,omitzero"`
	// Deleted and Added are the change. Facts are those that could have changed and did not, less what the towers show.
	Deleted []string `json:"deleted,omitzero"`
	Added   []string `json:"added,omitzero"`
	Facts   []string `json:"facts,omitzero"`
	// Large is set if it is shown only by its changes.
	Large bool `json:"large,omitzero"`
}

// A History is one way through the moments.
type History struct {
	Title string `json:"title"`
	Steps []Step `json:"steps"`
}

// A Step is the index of a moment, with what was observed or asked there.
type Step struct {
	Moment  int      `json:"moment"`
	Remarks []string `json:"remarks,omitzero"`
}

// A Tab is the tree of one goal.
type Tab struct {
	Title string `json:"title"`
	Tree  *Tree  `json:"tree"`
}

// HTML returns the page as one file that needs no other. The user's text is
// in it only as escaped JSON, which the scripts put into text nodes.
func (p Page) HTML() ([]byte, error) {
	layout, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = layout.Execute(&out, struct {
		Page   Page
		Style  template.CSS
		Script template.JS
	}{p, template.CSS(pageCSS), template.JS(worldJS + "\n" + treeJS + "\n" + pageJS)})
	return out.Bytes(), err
}
