package formats

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/texelier/texelier/internal/names"
)

// Quality trades encoding time for accuracy.
type Quality uint8

// The qualities.
const (
	Normal Quality = iota
	Fast
	Best
)

var qualities = names.Table[Quality]{What: "quality", Entries: []names.Entry[Quality]{
	{Value: Fast, Name: "fast"}, {Value: Normal, Name: "normal"}, {Value: Best, Name: "best"},
}}

// Qualities returns every quality, the fastest first.
func Qualities() []Quality { return qualities.Values() }

// ParseQuality reads what String writes, in any letter case.
func ParseQuality(text string) (Quality, error) { return qualities.Parse(text) }

func (q Quality) String() string { return qualities.Name(q) }

// Options steer the encoders of compressed formats.
type Options struct {
	Quality Quality
	// IgnoreAlpha keeps the colour of clear texels in a format whose 1-bit alpha would turn them black.
	IgnoreAlpha bool
	// AlphaThreshold is the least alpha that 1-bit alpha keeps. 0 means 0.5.
	AlphaThreshold float32
	// Weights is how much each channel's squared error counts, around 1. Zeros mean equally.
	Weights RGBA
	// RDO, from 0 to 100, trades quality for blocks that zip better, in BC1 to BC5, BC7 and UASTC. 0 is off.
	// Blocks then borrow from those before them in the region that is encoded, so larger regions zip better.
	RDO int
}

// MaxRDO is the Options.RDO that gives the smallest zipped size.
const MaxRDO = 100

// ParseRDO reads a whole number from 0 to MaxRDO, with or without a percent sign, or "off" for 0.
func ParseRDO(text string) (int, error) {
	typed := strings.TrimSpace(norm.NFKC.String(text))
	if strings.EqualFold(typed, "off") {
		return 0, nil
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(typed, "%")), 64)
	if err != nil || value != math.Trunc(value) || value < 0 || value > MaxRDO {
		return 0, fmt.Errorf("%q is not a whole number from 0 (off) to %d (smallest)", text, MaxRDO)
	}
	return int(value), nil
}

// TakesRDO reports whether Options.RDO has an effect on the format.
func (f Format) TakesRDO() bool {
	switch f.Blocks() {
	case BC1Unorm, BC1RGBUnorm, BC2Unorm, BC3Unorm, BC4Unorm, BC4Snorm, BC5Unorm, BC5Snorm, BC7Unorm, UASTCUnorm:
		return true
	}
	return false
}
