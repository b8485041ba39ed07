package syntax_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cairn/cairn/prover/syntax"
)

func TestDecode(t *testing.T) {
	for name, c := range map[string][2]string{
		"empty":                 {"", ""},
		"UTF-8 with a mark":     {"\ufeffé.\n", "é.\n"},
		"Windows line ends":     {"a.\r\nb.\r\n\x1a", "a.\nb.\n"},
		"old Mac line ends":     {"a.\rb.", "a.\nb."},
		"Windows-1252":          {"caf\xe9 \x80 \x93", "café € “"},
		"mixed":                 {"é \xe9", "é é"},
		"UTF-16 LE":             {"\xff\xfe\xe9\x00\r\x00\n\x00", "é\n"},
		"UTF-16 BE":             {"\xfe\xff\x00\xe9\x00.", "é."},
		"UTF-16 without a mark": {"a\x00.\x00", "a."},
		"UTF-16, empty":         {"\xff\xfe", ""},
		"UTF-32":                {"\xff\xfe\x00\x00a\x00\x00\x00", "a"},
	} {
		if got, err := syntax.Decode("f.pl", iotest.OneByteReader(strings.NewReader(c[0]))); err != nil || got != c[1] {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, c[1])
		}
	}
}

type endlessZeros struct{}

func (endlessZeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestDecodeRefuses(t *testing.T) {
	if _, err := syntax.Decode("f.pl", endlessZeros{}); err == nil || err.Error() != "f.pl: this is not a text file" {
		t.Errorf("got %v", err)
	}
	broken := io.MultiReader(strings.NewReader("a. b."), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := syntax.Decode("f.pl", broken); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
