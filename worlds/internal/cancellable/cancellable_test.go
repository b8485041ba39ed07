package cancellable

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestWorkHasItsGracePeriod(t *testing.T) {
	for length, want := range map[time.Duration]error{time.Second: nil, 3 * time.Second: nil, 5 * time.Second: context.DeadlineExceeded} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
			defer cancel()
			finished, err := Call(ctx, 2*time.Second, func() (bool, error) {
				time.Sleep(length)
				return true, nil
			})
			if !errors.Is(err, want) || finished != (want == nil) {
				t.Errorf("work of %v gives %v, with error %v", length, finished, err)
			}
			time.Sleep(length) // for work that was left behind
		})
	}
}

func TestAReaderEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := Reader(ctx, strings.NewReader("ab"))
	if n, err := r.Read(make([]byte, 1)); n != 1 || err != nil {
		t.Errorf("it read %d bytes, with error %v", n, err)
	}
	cancel()
	if rest, err := io.ReadAll(r); len(rest) > 0 || !errors.Is(err, context.Canceled) {
		t.Errorf("it read %q, with error %v", rest, err)
	}
}
