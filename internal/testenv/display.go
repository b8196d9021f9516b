package testenv

import (
	"os"
	"testing"
)

// Unavailable skips a test that needs something the machine lacks, or fails it
// under `make test`, which provides everything and sets TEXELIER_REQUIRE_GL.
func Unavailable(tb testing.TB, reason error) {
	tb.Helper()
	if os.Getenv("TEXELIER_REQUIRE_GL") != "" {
		tb.Fatal(reason)
	}
	tb.Skipf("%v; `make test` provides it", reason)
}
