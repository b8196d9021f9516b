package formats

import (
	"encoding/hex"
	"fmt"
	"strings"
)

// ParseColor reads #rgb, #rgba, #rrggbb or #rrggbbaa; the # may be left out.
func ParseColor(text string) (RGBA8, error) {
	digits := strings.TrimPrefix(strings.TrimSpace(text), "#")
	if len(digits) <= 4 {
		var doubled strings.Builder
		for _, r := range digits {
			doubled.WriteRune(r)
			doubled.WriteRune(r)
		}
		digits = doubled.String()
	}
	colour := RGBA8{Alpha: 255}
	bytes, err := hex.DecodeString(digits)
	if err != nil || len(bytes) < 3 || len(bytes) > 4 {
		return colour, fmt.Errorf("%q is not a colour such as #ff8000 or, with alpha, #ff800080", text)
	}
	copy(colour[:], bytes)
	return colour, nil
}
