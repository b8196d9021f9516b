package fill

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// The pattern is a grid of eight by eight cells in the surface's tint, fading
// to dark at the top left, with its name across it. The left of the bottom row
// is a ramp of alpha, and the cell at the bottom right is the plain tint.
const cells = 8

// Tint returns the colour that tells a surface from its neighbours in level, face, slice and layer.
func Tint(d texture.Desc, s texture.Surface) formats.RGBA8 {
	const golden = 0.381966 // of a turn: no two steps land close together
	column := (s.Layer*d.Faces()+int(s.Face))*d.Extent(s.Level).Depth + s.Slice
	const firstHue, huePerLevel = 0.57, 0.087
	_, hue := math.Modf(firstHue + float64(golden*float64(column)) + float64(huePerLevel*float64(s.Level)))
	const darkest, span = 60, 160
	tint := formats.RGBA8{formats.Alpha: 255}
	for c, offset := range []float64{1, 2.0 / 3, 1.0 / 3} {
		_, turn := math.Modf(hue + offset)
		share := min(max(math.Abs(float64(6*turn)-3)-1, 0), 1) // of this channel in the pure hue
		tint[c] = uint8(darkest + float64(span*share))
	}
	return tint
}

// labelLines returns the large and the small line that name a surface.
func labelLines(d texture.Desc, s texture.Surface) [2]string {
	var place []string
	if d.Layers > 1 {
		place = append(place, fmt.Sprintf("#%d", s.Layer))
	}
	switch d.Kind {
	case texture.KindCube:
		place = append(place, s.Face.String())
	case texture.KindVolume:
		place = append(place, fmt.Sprintf("z%d", s.Slice))
	default:
	}
	level := fmt.Sprintf("mip %d", s.Level)
	if place == nil {
		e := d.Extent(s.Level)
		return [2]string{level, fmt.Sprintf("%d×%d", e.Width, e.Height)}
	}
	return [2]string{strings.Join(place, " "), level}
}

func patternPainter(d texture.Desc, o formats.Options) painter {
	return func() paintBand {
		e := newEncoder(d.Format, o, true)
		labels := newLettering()
		var texels []formats.RGBA8
		return func(s texture.Surface, im formats.Image, band image.Rectangle) error {
			count := band.Dx() * band.Dy()
			texels = slices.Grow(texels[:0], count)[:count]
			tint := Tint(d, s)
			for y := band.Min.Y; y < band.Max.Y; y++ {
				paintRow(texels[(y-band.Min.Y)*im.Width:][:im.Width], y, im.Height, tint)
			}
			if err := labels.write(texels, band, im.Bounds(), labelLines(d, s)); err != nil {
				return err
			}
			if !d.Format.Has(formats.Red) { // the one channel would show nothing but the ramp
				for i, t := range texels {
					grey := uint8((int(t[0]) + 2*int(t[1]) + int(t[2])) / 4)
					texels[i] = formats.RGBA8{grey, grey, grey, grey}
				}
			}
			return e.encode(im, band, texels)
		}
	}
}

func paintRow(row []formats.RGBA8, y, height int, tint formats.RGBA8) {
	const fadePerCell, chequer = 9, 26 // in 256ths of the tint
	width := len(row)
	cellY := cells - 1 - (height-1-y)*cells/height // counted from the far side, so that one texel is the tint
	for cellX := range cells {
		run := row[cellX*width/cells : (cellX+1)*width/cells]
		fromCorner := 2*cells - 2 - cellX - cellY
		light := 256 - fadePerCell*fromCorner - chequer*((cellX+cellY)&1)
		colour := tint
		for c := range formats.Alpha {
			colour[c] = uint8(int(tint[c]) * light >> 8)
		}
		for x := range run {
			run[x] = colour
		}
	}
	if cellY == cells-1 && min(width, height) >= cells {
		for x := range width / 2 {
			row[x][formats.Alpha] = uint8(2 * 255 * x / width)
		}
	}
}
