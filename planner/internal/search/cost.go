package search

import "math"

// Cheaper reports whether cost a is below b by more than the rounding of a sum
// could explain. Without the margin, 0.1+0.2 and 0.3 would be different costs.
// The margin is never more than a billionth, however large the costs are.
func Cheaper(a, b float64) bool { return a < b*(1-1e-13) || b-a > 1e-9 }

// RoundsAway reports whether the sum of two costs keeps fewer than six digits of the smaller, as 1e15 + 0.01 does.
func RoundsAway(a, b float64) bool {
	if a < b {
		a, b = b, a
	}
	return math.Abs(a+b-a-b) > b*1e-6
}
