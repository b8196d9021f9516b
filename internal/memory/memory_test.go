package memory_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/texelier/texelier/internal/memory"
)

func TestSize(t *testing.T) {
	for bytes, want := range map[int64]string{
		0: "0 bytes", 1: "1 byte", 1023: "1023 bytes", 1024: "1 KiB", 349524: "341.3 KiB",
		1<<20 - 1: "1 MiB", 10 << 20: "10 MiB", 3 << 29: "1.5 GiB", 1 << 40: "1 TiB", math.MaxInt64: "8192 PiB",
	} {
		if got := memory.Size(bytes); got != want {
			t.Errorf("Size(%d) = %q, want %q", bytes, got, want)
		}
	}
}

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int64{
		"4096": 4096, "512MiB": 512 << 20, " 2 GB ": 2e9, "1.5gib": 3 << 29,
	} {
		if got, err := memory.ParseSize(text); err != nil || got != want {
			t.Errorf("ParseSize(%q) = %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestParseSizeNamesWhatItRefuses(t *testing.T) {
	for _, text := range []string{"", "0", "-1GiB", "lots", "4 texels", "8EiB", "99EiB"} {
		if got, err := memory.ParseSize(text); err == nil || !strings.Contains(err.Error(), strconv.Quote(text)) {
			t.Errorf("ParseSize(%q) = %d, %v", text, got, err)
		}
	}
}

// A wrong unit, or an unlimited container's limit, would land far outside this range.
func TestTotalIsPlausible(t *testing.T) {
	if total := memory.Total(); total < 64<<20 || total > 1<<48 {
		t.Errorf("the machine has %s", memory.Size(total))
	}
}
