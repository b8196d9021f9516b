// Package icc converts the colours of ICC profiles to sRGB. kovidgoyal/imaging reads and evaluates a profile; this
// package guards it against damaged ones, and tabulates those that are a curve for each channel and a matrix.
//
// The intent is relative colorimetric with black point compensation, as in painting programs, and colours that sRGB
// lacks are clipped.
package icc

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"

	library "github.com/kovidgoyal/imaging/prism/meta/icc"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/srgb"
)

// MaxSize is the most bytes that a profile may have. Those of printers reach a few million.
const MaxSize = 16 << 20

// Space is what a profile's colours are made of. Its value is the number of channels.
type Space int

// The spaces.
const (
	Grey Space = 1
	RGB  Space = 3
	CMYK Space = 4
)

var spaces = map[library.ColorSpace]Space{
	library.ColorSpaceGray: Grey, library.ColorSpaceRGB: RGB, library.ColorSpaceCMYK: CMYK,
}

// Profile is safe for concurrent use.
type Profile struct {
	Space Space

	name     string
	pipeline *library.Pipeline // to sRGB codes, which it does not clip
	tables   func() *tables    // nil unless the light of each channel can be had apart
}

// Parse reads a profile.
func Parse(data []byte) (*Profile, error) {
	if err := checkCounts(data); err != nil {
		return nil, err
	}
	return panics.Value(func() (*Profile, error) { return parse(data) })
}

// checkCounts refuses the lengths that the library would allocate before it checks them.
func checkCounts(data []byte) error {
	const countAt, tableAt, entrySize = 128, 132, 12
	if len(data) < tableAt || len(data) > MaxSize {
		return fmt.Errorf("it has %d bytes", len(data))
	}
	size := int64(len(data))
	number := func(b []byte) int64 { return int64(binary.BigEndian.Uint32(b)) }
	count := number(data[countAt:])
	if tableAt+count*entrySize > size {
		return fmt.Errorf("%d bytes cannot hold its %d tags", size, count)
	}
	for i := range count {
		entry := data[tableAt+i*entrySize:]
		if number(entry[4:])+number(entry[8:]) > size {
			return fmt.Errorf("its tag %q runs past its end", entry[:4])
		}
	}
	const curve, pointsAt = "curv", 4 // from the end of that name
	for _, rest, found := bytes.Cut(data, []byte(curve)); found; _, rest, found = bytes.Cut(rest, []byte(curve)) {
		isWord := len(rest) > 0 && rest[0] >= ' ' // such as "curves" in a description
		if !isWord && len(rest) >= pointsAt+4 && 2*number(rest[pointsAt:]) > size {
			return errors.New("a curve runs past its end")
		}
	}
	return nil
}

func parse(data []byte) (*Profile, error) {
	parsed, err := library.DecodeProfile(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	p := &Profile{Space: spaces[parsed.Header.DataColorSpace]}
	if p.Space == 0 {
		return nil, fmt.Errorf("it is for %v", parsed.Header.DataColorSpace)
	}
	p.name, _ = parsed.Description() // a profile works without one
	const compensatesBlack, clips, mapsGamut, optimises = true, false, false, true
	p.pipeline, err = parsed.CreateTransformerToSRGB(
		library.RelativeColorimetricRenderingIntent, compensatesBlack, int(p.Space), clips, mapsGamut, optimises)
	if err != nil {
		return nil, err
	}
	hasGrid := parsed.TagTable.Has(library.AToB0TagSignature) || parsed.TagTable.Has(library.AToB1TagSignature)
	if p.Space == Grey || p.Space == RGB && !hasGrid {
		p.tables = sync.OnceValue(p.tabulate)
	}
	// A profile that the library cannot evaluate fails here, and not in the middle of a conversion.
	evaluate := p.evaluator()
	for _, v := range []float32{0, 0.5, 1} {
		if colour := evaluate(formats.RGBA{v, v, v, v}); math.IsNaN(float64(colour[0] + colour[1] + colour[2])) {
			return nil, errors.New("it gives no colours")
		}
	}
	return p, nil
}

// Name returns the profile's description.
func (p *Profile) Name() string {
	return cmp.Or(strings.TrimSpace(strings.Trim(p.name, "\x00")), "unnamed")
}

// evaluator returns a function, for one goroutine, from a colour to sRGB codes that are not clipped.
func (p *Profile) evaluator() func(formats.RGBA) [3]float32 {
	var in, out [4]float64
	return func(colour formats.RGBA) [3]float32 {
		for c, v := range colour {
			in[c] = float64(clip(v))
		}
		if p.Space == RGB {
			out[0], out[1], out[2] = p.pipeline.Transform(in[0], in[1], in[2])
		} else {
			p.pipeline.TransformGeneral(out[:], in[:])
		}
		return [3]float32{float32(out[0]), float32(out[1]), float32(out[2])}
	}
}

// clip also makes 0 of NaN.
func clip(v float32) float32 {
	if v > 0 {
		return min(v, 1)
	}
	return 0
}

// ToSRGB converts colours in place. It leaves the fourth channel, which for CMYK is the black ink.
func (p *Profile) ToSRGB(texels []formats.RGBA) {
	if p.tables != nil {
		p.tables().convert(texels)
		return
	}
	evaluate := p.evaluator()
	var last formats.RGBA
	var colour [3]float32
	for i, t := range texels {
		if i == 0 || t != last {
			last, colour = t, evaluate(t)
		}
		texels[i] = formats.RGBA{clip(colour[0]), clip(colour[1]), clip(colour[2]), t[3]}
	}
}

// IsSRGB reports whether converting would move no colour by more than profiles of sRGB differ among themselves.
func (p *Profile) IsSRGB() bool {
	slack := 1.5 / 255
	if strings.HasPrefix(p.Name(), "sRGB") { // some have a plain gamma, or a coarse table
		slack = 10.0 / 255
	}
	if p.Space == CMYK {
		return false
	}
	evaluate := p.evaluator()
	// No channel is 0 beside a bright one, where the curve's steep foot would magnify the rounding of the matrix.
	probes := []formats.RGBA{{0.9, 0.3, 0.3}, {0.3, 0.9, 0.3}, {0.3, 0.3, 0.9}}
	if p.Space == Grey {
		probes = nil
	}
	for _, v := range []float32{0.04, 0.1, 0.25, 0.5, 0.75, 1} {
		probes = append(probes, formats.RGBA{v, v, v})
	}
	for _, probe := range probes {
		for c, v := range evaluate(probe) {
			if math.Abs(float64(v-probe[c])) > slack {
				return false
			}
		}
	}
	return true
}

// ClaimsSRGB reports whether a profile that cannot be used at least has the name.
func ClaimsSRGB(data []byte) bool {
	text := bytes.ReplaceAll(data, []byte{0}, nil) // a description is ASCII or UTF-16
	return bytes.Contains(text, []byte("sRGB"))
}

// light returns the linear sRGB of a colour.
func light(evaluate func(formats.RGBA) [3]float32, colour formats.RGBA) [3]float32 {
	codes := evaluate(colour)
	return [3]float32{srgb.Decode(codes[0]), srgb.Decode(codes[1]), srgb.Decode(codes[2])}
}
