package syntax

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxBytes is the size of the longest text that [Decode] accepts.
const MaxBytes = 512 << 20

// Decode reads a text file as people save it, and returns UTF-8 whose lines end
// in "\n". It accepts UTF-8, UTF-16 and UTF-32, takes bytes that are not UTF-8
// for Windows-1252, and drops a byte order mark. The name is for errors.
func Decode(name string, r io.Reader) (string, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(4)
	switch wide := wideEncoding(head); {
	case err != nil && !errors.Is(err, io.EOF):
		return "", unreadable(name, err)
	case err != nil: // a terminal must not be read again after its end
		r = bytes.NewReader(head)
		if wide != nil {
			r = wide.NewDecoder().Reader(r)
		}
	case wide != nil:
		r = wide.NewDecoder().Reader(buffered)
	default:
		r = buffered
	}
	text, err := readText(name, r)
	if err != nil {
		return "", err
	}
	text = strings.TrimPrefix(repair(text), "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n"), nil
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte order mark, or UTF-16 by
// the zero bytes in its first two characters. It returns nil for anything else.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeros := func(i int) bool {
		return len(head) == 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 && head[3-i] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// readText reads to the end, but gives up as soon as the input proves binary or too long.
func readText(name string, r io.Reader) (string, error) {
	var text bytes.Buffer
	for {
		n, err := io.CopyN(&text, r, 1<<16)
		switch {
		case bytes.IndexByte(text.Bytes()[text.Len()-int(n):], 0) >= 0:
			return "", &Error{Pos: Pos{File: name}, Message: "this is not a text file", Hint: "save it as plain text, in UTF-8"}
		case text.Len() > MaxBytes:
			return "", Errorf(Pos{File: name}, "the file is longer than the limit of %d MiB", MaxBytes>>20)
		case errors.Is(err, io.EOF):
			return text.String(), nil
		case err != nil:
			return "", unreadable(name, err)
		}
	}
}

func unreadable(name string, err error) error {
	if named, ok := errors.AsType[*fs.PathError](err); ok {
		err = named.Err
	}
	return Errorf(Pos{File: name}, "cannot read it: %w", err)
}

// repair reads each byte that is not part of a UTF-8 character as Windows-1252.
func repair(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var repaired strings.Builder
	for len(text) > 0 {
		c, size := utf8.DecodeRuneInString(text)
		if c == utf8.RuneError && size == 1 {
			c = charmap.Windows1252.DecodeByte(text[0])
		}
		repaired.WriteRune(c)
		text = text[size:]
	}
	return repaired.String()
}
