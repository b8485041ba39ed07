package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/words"
)

func (r *run) replCommand() *cli.Command {
	return &cli.Command{
		Name:      "repl",
		ArgsUsage: "[FILE]",
		Usage:     "ask, change and compare theories, a line at a time",
		Description: "Starts from a Prolog file, a scenario or the empty theory. Each reply says what it cost.\n" +
			"Type help for the commands. --timeout and --memory stop a line, and not the run.",
		UsageText: "cairn repl sussman\necho 'why clear(a)' | cairn repl sussman",
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "limit", DefaultText: fmt.Sprint(replLimit), Usage: "show at most `N` answers of a goal"},
		}, workFlags()...),
		Action: func(c *cli.Context) (err error) {
			r.outcome, err = r.repl(c)
			return err
		},
	}
}

// A repl is a conversation about the theories of one family. Theories are
// values, so undoing, naming and switching only keep handles, and copy nothing.
type repl struct {
	*run
	task task
	// undoStack has the theories so far, oldest first. The last is the current one.
	undoStack []moment
	names     map[string]meta.Theory

	limit    int
	detailed bool
	// interrupts has each Ctrl-C that comes while a line is at work. It is nil without a terminal.
	interrupts chan os.Signal
}

const (
	replLimit = 100
	startName = "start"
	// typedName is where errors place the line that was typed.
	typedName = "<input>"
)

var errQuit = errors.New("quit")

func (r *run) repl(c *cli.Context) (_ outcome, err error) {
	s := &repl{run: r, limit: replLimit}
	if err := cmp.Or(r.readCommonFlags(c), readLimit(c, &s.limit)); err != nil {
		return badInput, err
	}
	s.detailed, r.stats = r.stats, false // each reply has its own
	ctx, stop := r.withLimits(c.Context)
	defer stop(nil)
	release := r.enforce(ctx)
	s.task, err = s.begin(ctx, c.Args().First())
	if isLimit(ctx, err) {
		r.log.Line("Stopped: %s.", whyStopped(ctx, err))
		return unknown, nil
	} else if err != nil {
		return badInput, err
	}
	s.undoStack, s.names = []moment{{title: startName, theory: s.task.Start}}, map[string]meta.Theory{startName: s.task.Start}
	s.warnOnce(s.now().Warnings())
	release()
	stop(nil) // each line has the limits afresh
	if screen.IsKeyboard(r.stdin) && r.out.Terminal {
		r.out.Say(screen.Faint, "Type a goal, or help. Tab completes, and Ctrl-D leaves.")
		_, err := s.converse(c.Context, s.keyboard())
		return yes, err // an error in a typed line has been seen by the user, so it does not set the exit code
	}
	return s.converse(c.Context, s.script(bufio.NewReader(r.stdin)))
}

func (s *repl) begin(ctx context.Context, file string) (task, error) {
	switch file {
	case "-":
		return task{}, usageError("put the clauses in a file", "standard input has the commands, so it cannot be the FILE too")
	case "":
		return s.program(ctx, input{name: "the empty theory"})
	}
	return s.programOrScenario(ctx, file)
}

// A lineReader shows a prompt, and returns what was typed after it.
type lineReader func(ctx context.Context, prompt string) (string, error)

// script reads lines from a file or a pipe. It shows them, so that the output reads as a dialogue would.
func (s *repl) script(lines *bufio.Reader) lineReader {
	return func(ctx context.Context, prompt string) (string, error) {
		line, err := await(ctx, 0, func() (string, error) { return lines.ReadString('\n') })
		if line == "" {
			return "", err
		}
		line = strings.TrimRightFunc(strings.TrimPrefix(line, "\ufeff"), unicode.IsSpace)
		if line != "" {
			s.out.Line("%s%s", prompt, words.Printable(line))
		}
		return line, s.out.Flush() // before any warning about the line
	}
}

// converse answers lines until they end. A line that fails changes nothing, and the next is read all the same.
func (s *repl) converse(ctx context.Context, read lineReader) (outcome, error) {
	worst := yes
	var typed strings.Builder
	for number := 1; ; number++ {
		if err := s.out.Flush(); err != nil {
			return worst, err
		}
		line, err := read(ctx, s.prompt())
		switch {
		case ctx.Err() != nil:
			return unknown, nil
		case errors.Is(err, io.EOF):
			return worst, nil
		case err != nil:
			return worst, fmt.Errorf("cannot read a line: %w", err)
		}
		typed.WriteString(line + "\n")
		s.texts[typedName] = typed.String()
		err = s.reply(ctx, line, syntax.Pos{File: typedName, Line: number, Column: 1})
		if errors.Is(err, errQuit) {
			return worst, nil
		} else if err != nil {
			s.report(err)
			worst = badInput
		}
		_ = s.log.Flush() // there is nowhere to report a failure
	}
}

func (s *repl) now() meta.Theory { return s.undoStack[len(s.undoStack)-1].theory }

// prompt names the current theory, or else the last one with a name and the number of changes since.
func (s *repl) prompt() string {
	const furthest = 100
	for changes := range min(len(s.undoStack), furthest) {
		names := s.namesOf(s.undoStack[len(s.undoStack)-1-changes].theory)
		if len(names) > 0 && changes == 0 {
			return names[0] + "> "
		} else if len(names) > 0 {
			return fmt.Sprintf("%s+%d> ", names[0], changes)
		}
	}
	return "> "
}

func (s *repl) namesOf(theory meta.Theory) (names []string) {
	for name, named := range s.names {
		if named == theory {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// A typedText is the rest of a line, and where that starts.
type typedText struct {
	text string
	pos  syntax.Pos
}

// recognise splits a line into a command and its argument. A line that starts with no command's name is a goal.
func recognise(line string, pos syntax.Pos) (verb, typedText) {
	rest := strings.TrimLeftFunc(line, unicode.IsSpace)
	word := rest
	if i := strings.IndexFunc(rest, unicode.IsSpace); i >= 0 {
		word = rest[:i]
	}
	rest = rest[len(word):]
	if strings.TrimSpace(rest) == "" {
		word = strings.TrimSuffix(word, ".")
	}
	all := verbs()
	i := slices.IndexFunc(all, func(v verb) bool { return v.name == word || slices.Contains(strings.Fields(v.aliases), word) })
	if i < 0 {
		return all[0], typedText{line, pos}
	}
	rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	pos.Column += len([]rune(line)) - len([]rune(rest))
	return all[i], typedText{rest, pos}
}

// reply does what a line says, and then tells what that cost.
func (s *repl) reply(ctx context.Context, line string, pos syntax.Pos) error {
	if text := strings.TrimSpace(line); text == "" || strings.HasPrefix(text, "%") {
		return nil
	}
	v, arg := recognise(line, pos)
	switch given := strings.TrimSpace(arg.text) != ""; {
	case given && v.takes == "":
		return &syntax.Error{Pos: arg.pos, Message: v.name + " takes nothing more", Hint: `to ask this as a goal, put "ask" before it`}
	case !given && v.takes != "" && v.takes[0] != '[':
		return &syntax.Error{Pos: pos, Message: v.name + " needs more", Hint: "usage: " + v.name + " " + v.takes}
	}
	ctx, stop := s.limited(ctx)
	defer stop(nil)
	before := s.now().Stats()
	s.started = time.Now()
	if err := v.do(s, ctx, arg); isLimit(ctx, err) {
		s.out.Line("%s %s", s.out.Paint(screen.Yellow, "unknown:"), whyStopped(ctx, err))
	} else if err != nil || v.name == "help" {
		return err
	}
	s.out.Say(screen.Faint, "% "+s.cost(before, s.now().Stats()))
	return nil
}

// limited returns the context of one line, which ends at Ctrl-C or a limit.
func (s *repl) limited(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	s.guard.MakeRoom(s.now().Shed) // if there is none, the line is stopped when it needs some
	ctx, stop := s.withLimits(ctx)
	go func() {
		select {
		case <-s.interrupts:
			s.out.Erase() // the terminal's own ^C
			stop(errInterrupted)
		case <-ctx.Done():
		}
	}()
	return ctx, stop
}

// cost says what the prover did between two readings. It is a lookup only if that was nothing at all.
func (s *repl) cost(before, after meta.Stats) string {
	spent := meta.Stats{Resolutions: after.Resolutions - before.Resolutions, Nodes: after.Nodes - before.Nodes, Switches: after.Switches - before.Switches}
	switch {
	case s.detailed:
		return words.Count(spent.Switches, "edge") + " switched, " + s.workOf(spent).String()
	case spent == meta.Stats{}:
		return "lookup"
	case spent.Resolutions == 0 && spent.Switches > 0:
		return "0 resolutions, " + words.Count(spent.Switches, "edge") + " switched"
	}
	return words.Count(spent.Resolutions, "resolution")
}
