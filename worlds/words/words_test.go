package words_test

import (
	"fmt"
	"strconv"

	"github.com/cairn/cairn/worlds/words"
)

func ExampleSeries() {
	fmt.Println(words.Series([]string{words.Count(1, "step"), words.Count(0, "node"), words.Quoted("none")}, "or"))
	// Output: 1 step, 0 nodes or "none"
}

func ExampleFirstFew() {
	fmt.Println(words.Series(words.FirstFew([]int{1, 2, 3}, 40, strconv.Itoa), "and"))
	// Output: 1, 2, 3 and 40 more
}

func ExamplePrintable() {
	fmt.Println(words.Printable("one\nline\x1b[2J"))
	// Output: one line�[2J
}
