package bolt_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/bolt"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Each run of a program goes on where the last one ended.
func Example() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "robot")
	check(err)
	defer os.RemoveAll(folder)

	for _, step := range []string{"move(c, a, table)", "move(b, table, c)"} {
		world, err := worlds.Load(ctx, "sussman")
		check(err)
		journal, err := bolt.Open(filepath.Join(folder, "journal"))
		check(err)
		robot, err := tracker.New(ctx, world, tracker.WithJournal(journal))
		check(err)
		fmt.Println("resumed at version", robot.Now().Version())
		_, err = robot.Do(ctx, step)
		check(err)
		check(journal.Close())
	}
	// Output:
	// resumed at version 0
	// resumed at version 1
}
