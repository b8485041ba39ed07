package protocol

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestServeReadsLinesOfAnyKind(t *testing.T) {
	const update = `{"op": "update"}`
	input := io.MultiReader(
		strings.NewReader("\ufeff"+update+"\r\n\xff\n"+strings.Repeat("[", 100_000)+"\n"+update+"\r{\"op\":\r\"update\"}\n"),
		strings.NewReader(strings.Repeat(" ", maxLine)), strings.NewReader(update+"\n"+strings.Repeat(" ", 200_000)+update),
	)
	var out strings.Builder
	err := start(t, Options{}).Serve(t.Context(), input, &out)
	want := `{"ok":true,"version":1}
		{"ok":false,"error":"the line is not UTF-8"}
		{"ok":false,"error":"the line is not JSON: invalid character '[' exceeded max depth","hint":"send one JSON object a line"}
		{"ok":true,"version":2}
		{"ok":true,"version":3}
		{"ok":false,"error":"the line is longer than 64 MiB"}
		{"ok":true,"version":4}
		`
	if err != nil || out.String() != strings.ReplaceAll(want, "\t", "") {
		t.Errorf("got %v, after\n%s", err, &out)
	}
}

func TestServeEndsWithTheErrorOfEitherStream(t *testing.T) {
	broken := errors.New("broken")
	if err := start(t, Options{}).Serve(t.Context(), iotest.ErrReader(broken), io.Discard); !errors.Is(err, broken) {
		t.Errorf("a failed read gives %v", err)
	}
	reader, writer := io.Pipe()
	reader.CloseWithError(broken)
	if err := start(t, Options{}).Serve(t.Context(), strings.NewReader(`{"op": "stats"}`), writer); !errors.Is(err, broken) {
		t.Errorf("a failed write gives %v", err)
	}
}
