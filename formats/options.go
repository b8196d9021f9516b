package formats

import "github.com/texelier/texelier/internal/names"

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
	RDO int
}
