// Package format makes the text of format/2.
//
// A directive is a tilde, an optional number and a letter. The number is written
// in digits, as a backquote and a character, or as a star that takes it from the arguments.
package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Text returns what a format makes of a list of arguments, or of a single one, starting at a column.
func Text(format, arguments term.Term, ops *syntax.Operators, column int) (string, error) {
	rest, err := builtin.Text(format)
	if err != nil {
		return "", err
	}
	args, tail := term.Items(arguments)
	if tail != term.Term(term.Nil) {
		args = []term.Term{term.Deref(arguments)}
	}
	p := printer{rest: rest, args: args, ops: ops, column: column}
	for more := true; more && err == nil; {
		var plain string
		plain, p.rest, more = strings.Cut(p.rest, "~")
		p.write(plain)
		if more {
			err = p.directive()
		}
		if len(p.text) > fault.MaxText {
			err = fault.ErrLongText
		}
	}
	if err == nil && len(p.args) > 0 {
		err = fault.Format("too many arguments")
	}
	if err != nil {
		return "", err
	}
	return string(p.text), nil
}

// Column returns where the output stands once a text has been written from a column.
func Column(column int, text string) int {
	if end := strings.LastIndexByte(text, '\n'); end >= 0 {
		column, text = 0, text[end+1:]
	}
	return column + utf8.RuneCountInString(text)
}

type printer struct {
	rest string // the part of the format that is still to be read
	args []term.Term
	ops  *syntax.Operators

	text         []byte
	column, stop int    // the present column, and that of the last column stop
	fills        []fill // the fills since that stop
}

// A fill is a place that takes up the slack before the next column stop.
type fill struct {
	at   int
	with rune
}

func (p *printer) write(text string) {
	if strings.Contains(text, "\n") {
		p.stop, p.fills = 0, nil
	}
	p.text, p.column = append(p.text, text...), Column(p.column, text)
}

func (p *printer) character() rune {
	r, size := utf8.DecodeRuneInString(p.rest)
	p.rest = p.rest[size:]
	return r
}

func (p *printer) argument() (term.Term, error) {
	if len(p.args) == 0 {
		return nil, fault.Format("not enough arguments")
	}
	arg := p.args[0]
	p.args = p.args[1:]
	return arg, nil
}

// A number is the numeric argument of a directive, or negative if it has none.
type number int

func (n number) or(otherwise int) int {
	if n < 0 {
		return otherwise
	}
	return int(n)
}

func (p *printer) number() (number, error) {
	n := int64(-1)
	switch {
	case strings.HasPrefix(p.rest, "`"):
		p.character()
		n = int64(p.character())
	case strings.HasPrefix(p.rest, "*"):
		p.character()
		arg, err := p.argument()
		if err == nil {
			n, err = builtin.Natural(arg)
		}
		if err != nil {
			return 0, err
		}
	default:
		for p.rest != "" && '0' <= p.rest[0] && p.rest[0] <= '9' && n <= fault.MaxText {
			n = 10*max(n, 0) + int64(p.character()-'0')
		}
	}
	if n > fault.MaxText {
		return 0, fault.ErrLongText
	}
	return number(n), nil
}

func (p *printer) directive() error {
	n, err := p.number()
	if err != nil {
		return err
	}
	if p.rest == "" {
		return fault.Format("the format ends within a directive")
	}
	switch letter := p.character(); letter {
	case '~':
		p.write("~")
	case 'n':
		p.write(strings.Repeat("\n", n.or(1)))
	case 'N':
		p.write(strings.Repeat("\n", min(p.column, 1)))
	case 't':
		p.fills = append(p.fills, fill{len(p.text), rune(n.or(' '))})
	case '|':
		p.padTo(n.or(p.column))
	case '+':
		p.padTo(p.stop + n.or(8))
	default:
		arg, err := p.argument()
		if err != nil {
			return err
		}
		text, err := p.convert(letter, n, arg)
		p.write(text)
		return err
	}
	return nil
}

// padTo shares the slack among the fills, and gives what is left over to the last.
func (p *printer) padTo(column int) {
	if len(p.fills) == 0 {
		p.fills = []fill{{len(p.text), ' '}}
	}
	slack := max(column-p.column, 0)
	share, extra := slack/len(p.fills), slack%len(p.fills)
	for _, f := range slices.Backward(p.fills) {
		p.text, extra = slices.Insert(p.text, f.at, []byte(strings.Repeat(string(f.with), share+extra))...), 0
	}
	p.column += slack
	p.stop, p.fills = p.column, nil
}

// convert returns the text of a directive that takes an argument.
func (p *printer) convert(letter rune, n number, arg term.Term) (string, error) {
	writer := syntax.Writer{Operators: p.ops, Compact: true, MaxBytes: fault.MaxText}
	switch letter {
	case 'a', 'w':
		writer.Unquoted = true
		if letter == 'a' && builtin.Unbound(arg) {
			return "", fault.Instantiation()
		}
		return withNames(writer, arg), nil
	case 'p', 'q':
		return withNames(writer, arg), nil
	case 'k':
		writer.IgnoreOps = true
		return writer.Format(arg), nil
	case 's':
		return builtin.Text(arg)
	case 'i':
		return "", nil
	case 'c':
		r, err := builtin.Character(arg)
		return strings.Repeat(string(r), n.or(1)), err
	case 'd', 'D':
		i, err := builtin.Integer(arg)
		return decimal(i, n.or(0), letter == 'D'), err
	case 'r', 'R':
		return inRadix(arg, n.or(0), letter == 'R')
	case 'e', 'f', 'g':
		value, err := arith.Evaluate(arg, nil)
		if i, exact := value.Term().(term.Int); exact && letter == 'f' {
			return strings.TrimSuffix(fmt.Sprintf("%d.%s", i, strings.Repeat("0", n.or(6))), "."), err
		}
		return strconv.FormatFloat(value.Float(), byte(letter), n.or(6), 64), err
	}
	return "", fault.Format("there is no directive ~" + string(letter))
}

func inRadix(arg term.Term, radix int, upper bool) (string, error) {
	if radix < 2 || radix > 36 {
		return "", fault.Format("~r needs a radix from 2 to 36")
	}
	i, err := builtin.Integer(arg)
	if upper {
		return strings.ToUpper(strconv.FormatInt(i, radix)), err
	}
	return strconv.FormatInt(i, radix), err
}

// decimal writes an integer with a point before its last digits, and perhaps with commas between thousands.
func decimal(i int64, fraction int, grouped bool) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(i, 10), "-")
	digits = strings.Repeat("0", max(fraction+1-len(digits), 0)) + digits
	point := len(digits) - fraction
	if fraction > 0 {
		digits = digits[:point] + "." + digits[point:]
	}
	for at := point - 3; grouped && at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if negative {
		return "-" + digits
	}
	return digits
}

// maxNamingDepth bounds the recursion of withNames.
const maxNamingDepth = 100_000

// withNames writes a term with the marks of numbervars/3 as the variables A, B and so on.
func withNames(writer syntax.Writer, t term.Term) string {
	text := writer.Format(t)
	if len(text) > fault.MaxText || !strings.Contains(text, builtin.Numbered.String()) {
		return text
	}
	var rename func(t term.Term, depth int) term.Term
	rename = func(t term.Term, depth int) term.Term {
		pred, args, _ := term.Callable(t)
		if len(args) == 0 || depth > maxNamingDepth {
			return t
		}
		if n, ok := term.Deref(args[0]).(term.Int); ok && n >= 0 && pred == (term.Indicator{Name: builtin.Numbered, Arity: 1}) {
			name := string('A' + rune(n%26))
			if n >= 26 {
				name += strconv.FormatInt(int64(n/26), 10)
			}
			writer.Variables = append(writer.Variables, name)
			return term.Slot(len(writer.Variables) - 1)
		}
		args = slices.Clone(args)
		for i, arg := range args {
			args[i] = rename(arg, depth+1)
		}
		return term.New(pred.Name, args...)
	}
	t = rename(t, 0)
	return writer.Format(t)
}
