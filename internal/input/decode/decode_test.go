package decode_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/grasp/grasp/internal/input/decode"
)

// TestMain seeds the property tests; -rapid.seed=0 draws a new seed.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func Example() {
	text, guessed, err := decode.Text([]byte("set\r\nK\xf6ln\r\n"), nil)
	fmt.Printf("%q %d %v\n", text, guessed, err)
	// Output: "set\nKöln\n" 2 <nil>
}

func TestUnpackFindsTheFirstLongLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lengths := rapid.SliceOf(rapid.IntRange(0, 400)).Draw(t, "lengths")
		lines := make([]string, len(lengths))
		for i, n := range lengths {
			lines[i] = strings.Repeat("a", n)
		}
		text := strings.Join(lines, rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end"))
		limit := rapid.IntRange(1, 400).Draw(t, "limit")
		var in io.Reader = strings.NewReader(text)
		if rapid.Bool().Draw(t, "byte by byte") {
			in = iotest.OneByteReader(in)
		}
		data, err := decode.Unpack(in, 1<<20, limit)
		long := slices.IndexFunc(lengths, func(n int) bool { return n > limit })
		fault, _ := errors.AsType[*decode.Error](err)
		if long < 0 && (err != nil || string(data) != text) || long >= 0 && (fault == nil || fault.Line != long+1) {
			t.Fatalf("got %d bytes and the error %v; the first long line is %d", len(data), err, long+1)
		}
	})
}

type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, bytes.Repeat([]byte(e), len(p))), nil
}

func TestUnpackStopsEndlessInput(t *testing.T) {
	for text, want := range map[endless]error{"a\n": decode.ErrTooLarge, "a": decode.ErrLongLine, "{": decode.ErrTooLarge} {
		if _, err := decode.Unpack(text, 1<<20, 1<<10); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", text, err, want)
		}
	}
}
