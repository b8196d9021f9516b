// Package memory knows how much memory the machine has and how to take it cheaply, and writes and reads sizes such as
// "512 MiB".
package memory

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/dustin/go-humanize"
)

// Total returns the memory that this process may use, in bytes, or 8 GiB where the system does not say.
var Total = sync.OnceValue(func() int64 {
	const assumed = 8 << 30
	if total := installed(); total > 0 {
		return int64(min(total, math.MaxInt))
	}
	return assumed
})

// Size writes a count of bytes, such as "341.3 KiB".
func Size(bytes int64) string {
	if bytes == 1 {
		return "1 byte"
	}
	value, unit := float64(bytes), "bytes"
	for _, larger := range []string{"KiB", "MiB", "GiB", "TiB", "PiB"} {
		if value < 1023.95 { // anything more would print as 1024
			break
		}
		value /= 1024
		unit = larger
	}
	return strings.TrimSuffix(strconv.FormatFloat(value, 'f', 1, 64), ".0") + " " + unit
}

// ParseSize reads a positive size such as "512MiB" or "2 GB".
func ParseSize(text string) (int64, error) {
	bytes, err := humanize.ParseBytes(strings.TrimSpace(text))
	if err != nil || bytes == 0 || bytes > math.MaxInt64 {
		return 0, fmt.Errorf("%q is not an amount of memory such as 512MiB or 4GiB", text)
	}
	return int64(bytes), nil
}
