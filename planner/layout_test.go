package planner_test

import (
	"go/build"
	"os"
	"slices"
	"strings"
	"testing"
)

// stages has what each package under internal may import of the others. Each comes after all that it imports.
var stages = []struct{ name, imports string }{
	{"condition", ""},
	{"step", "condition"},
	{"replay", "step"},
	{"search", ""},
	{"task", "step search"},
	{"ground", "step task"},
	{"simplify", "task"},
	{"heuristic", "search task"},
	{"improve", "search task"},
	{"open", "step search"},
	{"explain", "step replay search task heuristic open"},
	{"blocks", ""},
	{"blocks/recognise", "condition step blocks"},
	{"advice", "step replay"},
	{"clauses", "step"},
	{"solve", "step replay search task ground heuristic open explain blocks blocks/recognise advice clauses"},
	{"plantest", "step search task ground"},
}

func TestStagesImportOnlyEarlierOnes(t *testing.T) {
	var earlier []string
	for _, stage := range stages {
		pkg, err := build.ImportDir("internal/"+stage.name, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range pkg.Imports {
			_, other, internal := strings.Cut(path, "/planner/internal/")
			allowed := slices.Contains(earlier, other) && slices.Contains(strings.Fields(stage.imports), other)
			if internal && !allowed && !strings.HasPrefix(other, stage.name+"/") || strings.HasSuffix(path, "/planner") {
				t.Errorf("%s imports %s", stage.name, path)
			}
		}
		if pkg.Doc == "" || len(pkg.TestGoFiles)+len(pkg.XTestGoFiles) == 0 && stage.name != "plantest" {
			t.Errorf("%s lacks a doc comment or tests", stage.name)
		}
		earlier = append(earlier, stage.name)
	}
	folders, _ := os.ReadDir("internal")
	for _, folder := range folders {
		if !slices.Contains(earlier, folder.Name()) {
			t.Errorf("%s has no place among the stages", folder.Name())
		}
	}
}
