package figure

import (
	"slices"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
)

// The most that towers may take of a screen.
const (
	screenWidth = 100
	mostHeight  = 12 // in blocks
)

// Towers draws towers as text, each given from the bottom up, and the held block if
// there is one. It returns nil if they would not fit on a screen.
//
//	 ┌───┐   ║
//	 │ c │ ┌─╨─┐
//	 ├───┤ │ b │
//	 │ a │ └───┘
//	━┷━━━┷━━━━━━━
func Towers(towers [][]string, held string) []string {
	inner, height := screen.Width(held)+2, 0
	for _, tower := range towers {
		height = max(height, len(tower))
		for _, name := range tower {
			inner = max(inner, screen.Width(name)+2)
		}
	}
	if height > mostHeight || (len(towers)+1)*(inner+3) > screenWidth {
		return nil
	}
	edge, blank := strings.Repeat("─", inner), strings.Repeat(" ", inner+2)
	face := func(name string) string { return "│" + centre(name, inner, " ") + "│" }

	// Each column is listed from the table up.
	var columns [][]string
	for _, tower := range towers {
		var column []string
		for _, name := range tower {
			column = append(column, face(name), "├"+edge+"┤")
		}
		column[len(column)-1] = "┌" + edge + "┐"
		columns = append(columns, column)
	}
	rows := 2 * height
	if held != "" {
		hand := []string{"└" + edge + "┘", face(held), "┌" + centre("╨", inner, "─") + "┐", centre("║", inner+2, " ")}
		rows = max(rows, len(hand))
		columns = append(columns, append(slices.Repeat([]string{blank}, rows-len(hand)), hand...))
	}
	var lines []string
	for row := rows - 1; row >= 0; row-- {
		line := ""
		for _, column := range columns {
			if row < len(column) {
				line += " " + column[row]
			} else {
				line += " " + blank
			}
		}
		lines = append(lines, strings.TrimRight(line, " "))
	}
	table := strings.Repeat("━┷"+strings.Repeat("━", inner)+"┷", len(towers))
	return append(lines, table+strings.Repeat("━", (len(columns)-len(towers))*(inner+3)+1))
}

func centre(text string, width int, fill string) string {
	room := width - screen.Width(text)
	return strings.Repeat(fill, room/2) + text + strings.Repeat(fill, room-room/2)
}
