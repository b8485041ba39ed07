package screen

import "fmt"

func ExampleWidth() {
	fmt.Println(Width("cafe\u0301"), Width("ブロック"), Pad("箱", 4)+"|")
	// Output: 4 8 箱  |
}
