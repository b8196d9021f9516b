package formats

import (
	"regexp"
	"strconv"
	"strings"
)

// valveNames are those of a VTF that mean nothing else elsewhere. They list channels from the lowest bit up.
var valveNames = map[string]string{
	"RGBA8888": "RGBA8", "BGRA8888": "BGRA8", "BGRX8888": "BGRX8", "RGB888": "RGB8", "BGR888": "BGR8",
	"ABGR8888": "MASKS_R8G8B8A8", "ARGB8888": "MASKS_B8G8R8A8",
	"BGR565": "R5G6B5", "BGRA4444": "A4R4G4B4", "BGRA5551": "A1R5G5B5", "BGRX5551": "X1R5G5B5",
	"I8": "L8", "IA88": "A8L8", "UV88": "V8U8", "UVWQ8888": "Q8W8V8U8", "UVLX8888": "X8L8V8U8",
	"RGBA16161616": "RGBA16", "RGBA16161616F": "RGBA16F", "RGB323232F": "RGB32F", "RGBA32323232F": "RGBA32F",
	"ATI1N": "ATI1", "ATI2N": "ATI2",
}

var maskedField = regexp.MustCompile(`([RGBAUVWQLX])(\d\d?)`)

// parseMasked reads what maskedName writes.
func parseMasked(name string) (Format, bool) {
	const widest = 32
	var m Masks
	for _, field := range maskedField.FindAllStringSubmatch(strings.TrimPrefix(name, "MASKS_"), widest) {
		letter := field[1]
		bits, _ := strconv.Atoi(field[2]) // two digits at most
		m.Bits += bits
		for c := range m.Channel {
			m.Channel[c] <<= bits
		}
		if at := strings.Index("RGBAUVWQL", letter); at >= 0 {
			c := at % len(m.Channel)
			m.Channel[c] = 1<<bits - 1
			m.Signed[c] = strings.Contains("UVWQ", letter)
			m.Luminance = m.Luminance || letter == "L"
		}
	}
	f, err := FromMasks(m)
	return f, err == nil && f.String() == name
}
