package view

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Readout is a texel in words.
type Readout struct {
	Format formats.Format
	Value  formats.RGBA
	// Stored is the bytes of the texel or of its block, in the file's order; nil when only the GPU has them.
	Stored []byte
}

// ReadTexel takes a texel from a texture's stored bytes.
func ReadTexel(t *texture.Texture, at Texel) (Readout, error) {
	im, corner, err := t.Region(at.Surface, at.Rect())
	if err != nil {
		return Readout{}, err
	}
	var value [1]formats.RGBA
	im.Format = im.Format.DefaultView()
	err = im.Decode(value[:], at.Rect().Sub(corner))
	r := Readout{Format: im.Format, Value: value[0]}
	if !im.Format.Planar() {
		r.Stored = im.Data[:im.Format.Block().Bytes]
	}
	return r, err
}

// Letter returns what a channel is called in a format.
func Letter(f formats.Format, c formats.Channel) string {
	switch {
	case f.Luminance():
		return "LGBA"[c : c+1]
	case f.Class() == formats.Depth:
		return "DS  "[c : c+1]
	}
	return "RGBA"[c : c+1]
}

// Lines always returns four: each channel as a float, in 8 bits, and as the number that its field holds.
func (r Readout) Lines() string {
	var lines [4]string
	for c := range formats.Alpha + 1 {
		if lines[c] = Letter(r.Format, c); r.Format.Has(c) {
			lines[c] += fmt.Sprintf(" %10s %4d %10s", r.float(c), r.byteOf(c), r.bits(c))
		}
	}
	return strings.Join(lines[:], "\n")
}

func (r Readout) float(c formats.Channel) string {
	switch v := float64(r.Value[c]); r.Format.Number() {
	case formats.UNorm, formats.SNorm:
		return strconv.FormatFloat(v, 'f', 5, 64)
	case formats.UInt, formats.SInt:
		return strconv.FormatFloat(v, 'f', 0, 64)
	default:
		return strconv.FormatFloat(v, 'g', 6, 32)
	}
}

func (r Readout) byteOf(c formats.Channel) uint8 {
	low, high := r.Format.Range()
	if unit := float64((r.Value[c] - low[c]) / (high[c] - low[c])); unit > 0 {
		return uint8(math.Round(min(unit, 1) * 255))
	}
	return 0
}

// bits returns a channel's field from the stored bytes; a block has none.
func (r Readout) bits(c formats.Channel) string {
	for _, field := range r.Format.Fields() {
		if field.Channel != c || field.Shift+field.Bits > 8*len(r.Stored) {
			continue
		}
		var held uint64
		for i := range field.Bits {
			held |= uint64(r.Stored[(field.Shift+i)/8]>>((field.Shift+i)%8)&1) << i
		}
		return fmt.Sprintf("0x%0*x", (field.Bits+3)/4, held)
	}
	return ""
}

// Hex returns the colour as #rrggbbaa.
func (r Readout) Hex() string {
	return fmt.Sprintf("#%02x%02x%02x%02x", r.byteOf(formats.Red), r.byteOf(formats.Green), r.byteOf(formats.Blue), r.byteOf(formats.Alpha))
}

// Bytes returns the stored bytes in two lines of at most eight.
func (r Readout) Bytes() string {
	half := min(len(r.Stored), 8)
	return fmt.Sprintf("% x\n% x", r.Stored[:half], r.Stored[half:])
}

// shortValues returns what is written on a magnified texel.
func shortValues(f formats.Format, value formats.RGBA) (lines []string) {
	r := Readout{Format: f, Value: value}
	for c := range formats.Alpha + 1 {
		switch {
		case !f.Has(c):
		case f.FitsRGBA8():
			lines = append(lines, fmt.Sprint(Letter(f, c), " ", r.byteOf(c)))
		default:
			text := fmt.Sprintf("%.4g", value[c])
			if len(text) > len("-0.1234") { // which would reach into the next texel
				text = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(fmt.Sprintf("%.1e", value[c]))
			}
			lines = append(lines, Letter(f, c)+" "+text)
		}
	}
	return lines
}
