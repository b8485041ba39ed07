package syntax

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// This file turns bytes into text for every reader, so that none of them need
// know how a file was saved.

const (
	maxBytes = 512 << 20 // this bounds one file, as it was saved
	// headBytes is the length of the part from which the encoding is told.
	headBytes = 64 << 10
)

// ReadFile returns the text of a file, as [Decode] does.
func ReadFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", unreadable(path, err)
	}
	defer file.Close()
	switch info, err := file.Stat(); {
	case err != nil:
		return "", unreadable(path, err)
	case info.IsDir():
		return "", unreadable(path, errors.New("it is a folder"))
	case info.Size() > maxBytes:
		return "", tooLong(path)
	}
	return Decode(path, file)
}

// Decode reads r to its end, and returns the text as [DecodeString] does. It gives
// up as soon as the input proves binary or too long, so r may be endless.
func Decode(name string, r io.Reader) (string, error) {
	var chunks []string
	buffer := make([]byte, headBytes)
	for wide := false; len(chunks)*headBytes <= maxBytes; {
		var chunk strings.Builder
		n, err := io.CopyBuffer(&chunk, io.LimitReader(r, headBytes), buffer)
		if err != nil {
			return "", unreadable(name, err)
		}
		chunks = append(chunks, chunk.String())
		if len(chunks) == 1 {
			wide = wideEncoding(chunks[0]) != nil
		}
		if n < headBytes || !wide && strings.Contains(chunk.String(), "\x00") {
			return DecodeString(name, strings.Join(chunks, ""))
		}
	}
	return "", tooLong(name)
}

// DecodeString takes the bytes of a text file as people save it, and returns UTF-8
// with composed accents (Unicode's form NFC), lines that end in "\n", and no byte order
// mark. It accepts UTF-8, UTF-16 and UTF-32, and takes bytes that are not UTF-8 for
// Windows-1252. A text that is clean already is not copied. The name is for errors.
func DecodeString(name, saved string) (string, error) {
	if len(saved) > maxBytes {
		return "", tooLong(name)
	}
	text := saved
	if wide := wideEncoding(saved[:min(len(saved), headBytes)]); wide != nil {
		var err error
		text, err = wide.NewDecoder().String(saved)
		if err != nil {
			return "", unreadable(name, err)
		}
	}
	if strings.Contains(text, "\x00") {
		return "", Errorf(Pos{File: name}, "this is not a text file").WithHint("save it as plain text, in UTF-8")
	}
	text = strings.ReplaceAll(repair(text), "\ufeff", "") // files that were joined have one each
	text = strings.TrimRight(text, "\x1a")                // the end-of-file mark of DOS
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return norm.NFC.String(text), nil
}

// wideEncoding recognises UTF-16 and UTF-32, and returns nil for anything else. If there
// is no byte order mark it goes by ASCII, which the punctuation of all our languages is.
func wideEncoding(head string) encoding.Encoding {
	var best encoding.Encoding
	most := len(head) / 16 // a stray zero or two must not count
	for _, wide := range []struct {
		encoding     encoding.Encoding
		mark, sample string // the byte order mark, and how the letter a is encoded
	}{
		{utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "\xff\xfe\x00\x00", "a\x00\x00\x00"},
		{utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "\x00\x00\xfe\xff", "\x00\x00\x00a"},
		{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "\xff\xfe", "a\x00"},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\xfe\xff", "\x00a"},
	} {
		if strings.HasPrefix(head, wide.mark) {
			return wide.encoding
		}
		if n := asciiBytes(head, wide.sample); n > most {
			best, most = wide.encoding, n
		}
	}
	return best
}

// asciiBytes counts the bytes of a text that spell ASCII in the way that the sample spells a.
func asciiBytes(text, sample string) (n int) {
	if !strings.Contains(text, "\x00") {
		return 0
	}
	width, low := len(sample), strings.IndexByte(sample, 'a')
	for ; len(text) >= width; text = text[width:] {
		if c := text[low]; '\t' <= c && c <= '~' && strings.Count(text[:width], "\x00") == width-1 {
			n += width
		}
	}
	return n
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

func tooLong(name string) error {
	return Errorf(Pos{File: name}, "the file is longer than the limit of %d MiB", maxBytes>>20)
}

func unreadable(name string, err error) error {
	if named, ok := errors.AsType[*fs.PathError](err); ok {
		err = named.Err
	}
	return Errorf(Pos{File: name}, "cannot read it: %w", err)
}
