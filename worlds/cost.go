package worlds

import (
	"math"
	"strconv"
)

// FormatCost writes a cost for people: in full, and without the noise that adding
// binary fractions leaves in the last digits, so that 0.1 and 0.2 come to 0.3.
func FormatCost(cost float64) string {
	// The noise in a long sum stays below a part in 1e12. However large a cost is, its halves and tenths are real.
	noise := min(math.Abs(cost)*1e-12, 1e-3)
	for places := range 20 {
		text := strconv.FormatFloat(cost, 'f', places, 64)
		if rounded, _ := strconv.ParseFloat(text, 64); math.Abs(rounded-cost) <= noise {
			return text
		}
	}
	return strconv.FormatFloat(cost, 'f', -1, 64)
}
