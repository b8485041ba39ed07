package words_test

import (
	"fmt"

	"github.com/cairn/cairn/cmd/cairn/internal/words"
)

func ExampleSeries() {
	fmt.Println(words.Series([]string{words.Count(1, "step"), words.Count(0, "node"), words.Quoted("none")}, "or"))
	// Output: 1 step, 0 nodes or "none"
}

func ExampleWidth() {
	fmt.Println(words.Width("cafe\u0301"), words.Width("ブロック"), words.Pad("箱", 4)+"|")
	// Output: 4 8 箱  |
}

func ExamplePrintable() {
	fmt.Println(words.Printable("one\nline\x1b[2J"))
	// Output: one line�[2J
}
