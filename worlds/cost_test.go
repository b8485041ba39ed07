package worlds_test

import (
	"testing"

	"github.com/cairn/cairn/worlds"
)

func TestFormatCost(t *testing.T) {
	sum := func(n int, each float64) (total float64) {
		for range n {
			total += each
		}
		return total
	}
	for cost, want := range map[float64]string{
		0: "0", 14: "14", 2.5: "2.5", 1e21: "1000000000000000000000", 1e-25: "0.0000000000000000000000001",
		sum(3, 1.1): "3.3", sum(1000, 0.1): "100", sum(3, 1e-9): "0.000000003",
		1e15 + 1.5: "1000000000000001.5", 1234.56789012: "1234.56789012",
	} {
		if got := worlds.FormatCost(cost); got != want {
			t.Errorf("%v is written as %s, want %s", cost, got, want)
		}
	}
}
