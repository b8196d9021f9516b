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
	_, hue := math.Modf(0.57 + float64(golden*float64(column)) + float64(0.087*float64(s.Level)))
	tint := formats.RGBA8{formats.Alpha: 255}
	for c, offset := range []float64{1, 2.0 / 3, 1.0 / 3} {
		_, turn := math.Modf(hue + offset)
		tint[c] = uint8(60 + float64(160*min(max(math.Abs(float64(6*turn)-3)-1, 0), 1)))
	}
	return tint
}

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
	level, e := fmt.Sprintf("mip %d", s.Level), d.Extent(s.Level)
	if place == nil {
		return [2]string{level, fmt.Sprintf("%d×%d", e.Width, e.Height)}
	}
	return [2]string{strings.Join(place, " "), level}
}

func patternPainter(d texture.Desc, o formats.Options) painter {
	return func() func(texture.Surface, formats.Image, image.Rectangle) error {
		e, labels := newEncoder(d.Format, o, true), newLettering()
		var texels []formats.RGBA8
		return func(s texture.Surface, im formats.Image, band image.Rectangle) error {
			texels = slices.Grow(texels[:0], band.Dx()*band.Dy())[:band.Dx()*band.Dy()]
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
	width := len(row)
	cellY := cells - 1 - (height-1-y)*cells/height // counted from the far side, so that one texel is the tint
	for cellX := range cells {
		run := row[cellX*width/cells : (cellX+1)*width/cells]
		light := 256 - 9*(2*cells-2-cellX-cellY) - 26*((cellX+cellY)&1)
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
			row[x][formats.Alpha] = uint8(x * 510 / width)
		}
	}
}
