package view

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Readout is one texel, to be put into words.
type Readout struct {
	Format formats.Format // typed, never typeless
	Value  formats.RGBA   // as stored: no curve, swizzle or view setting has touched it
	// Stored is the bytes of the texel or of its block, in the file's order. They may be the texture's own, and must
	// not be changed. It is nil for a planar format and PVRTC, and when only the GPU has them.
	Stored []byte
}

// ReadTexel takes a texel from a texture's stored bytes. It may have to read the file, and fails for a place that
// the texture lacks or a format that cannot be decoded.
func ReadTexel(t *texture.Texture, at Texel) (Readout, error) {
	im, corner, err := t.Region(at.Surface, at.Rect())
	if err != nil {
		return Readout{}, err
	}
	var value [1]formats.RGBA
	im.Format = im.Format.DefaultView()
	err = im.Decode(value[:], at.Rect().Sub(corner))
	r := Readout{Format: im.Format, Value: value[0]}
	if !im.Format.Indivisible() {
		r.Stored = im.Data[:im.Format.Block().Bytes]
	}
	return r, err
}

// What the four channels are called in each kind of format.
var (
	colourLetters    = [4]string{"R", "G", "B", "A"}
	luminanceLetters = [4]string{"L", "G", "B", "A"}
	depthLetters     = [4]string{"D", "S", " ", " "}
)

// Letter returns what a channel is called in a format: R, G, B or A, with L for luminance, and D and S for depth
// and stencil.
func Letter(f formats.Format, c formats.Channel) string {
	switch {
	case f.Luminance():
		return luminanceLetters[c]
	case f.Class() == formats.Depth:
		return depthLetters[c]
	}
	return colourLetters[c]
}

// Lines always returns four: each channel as a float, in 8 bits, and as the number that its field holds.
// A channel that the format lacks has only its letter.
func (r Readout) Lines() string {
	var lines [4]string
	for c := range formats.Alpha + 1 {
		lines[c] = Letter(r.Format, c)
		if r.Format.Has(c) {
			lines[c] += fmt.Sprintf(" %10s %4d %10s", r.float(c), r.byteOf(c), r.bits(c))
		}
	}
	return strings.Join(lines[:], "\n")
}

func (r Readout) float(c formats.Channel) string {
	v := float64(r.Value[c])
	switch r.Format.Number() {
	case formats.UNorm, formats.SNorm:
		return strconv.FormatFloat(v, 'f', 5, 64)
	case formats.UInt, formats.SInt:
		return strconv.FormatFloat(v, 'f', 0, 64)
	default:
		return strconv.FormatFloat(v, 'g', 6, 32)
	}
}

// byteOf spreads a channel's range over 0 to 255. A NaN gives 0.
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
			at := field.Shift + i
			bit := r.Stored[at/8] >> (at % 8) & 1
			held |= uint64(bit) << i
		}
		digits := (field.Bits + 3) / 4
		return fmt.Sprintf("0x%0*x", digits, held)
	}
	return ""
}

// Hex returns the colour as #rrggbbaa, with each channel's range spread over 00 to ff.
func (r Readout) Hex() string {
	return fmt.Sprintf("#%02x%02x%02x%02x",
		r.byteOf(formats.Red), r.byteOf(formats.Green), r.byteOf(formats.Blue), r.byteOf(formats.Alpha))
}

// Bytes returns the stored bytes in hexadecimal, on two lines: the first eight, and the rest.
func (r Readout) Bytes() string {
	half := min(len(r.Stored), 8)
	return fmt.Sprintf("% x\n% x", r.Stored[:half], r.Stored[half:])
}

// shortExponents drops the plus sign and the leading zero of an exponent.
var shortExponents = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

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
				text = shortExponents.Replace(fmt.Sprintf("%.1e", value[c]))
			}
			lines = append(lines, Letter(f, c)+" "+text)
		}
	}
	return lines
}
