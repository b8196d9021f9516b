package fill

import (
	"image"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/texelier/texelier/formats"
)

var labelFont = sync.OnceValues(func() (*opentype.Font, error) { return opentype.Parse(gobold.TTF) })

// lettering writes labels for one worker, and keeps the masks of the surface in hand.
type lettering struct {
	faces map[int]font.Face
	masks [2]struct {
		text string
		size int
		mask *image.Alpha
	}
}

func newLettering() *lettering { return &lettering{faces: map[int]font.Face{}} }

// linePlaces are the sizes and the heights of the two lines, in hundredths of a surface's shorter edge.
var linePlaces = [2]struct{ size, middle int }{{size: 42, middle: 36}, {size: 19, middle: 68}}

// write draws two centred lines in white into a band of a surface. Lines too small to read are left out.
func (l *lettering) write(texels []formats.RGBA8, band, surface image.Rectangle, lines [2]string) error {
	const smallest, largest = 5, 256
	edge := min(surface.Dx(), surface.Dy())
	for i, place := range linePlaces {
		fitsWidth := surface.Dx() * 3 / 2 / len([]rune(lines[i])) // a letter is about two thirds as wide as its size
		size := min(edge*place.size/100, fitsWidth)
		if size < smallest {
			continue
		}
		zoom := (size + largest - 1) / largest // larger letters are magnified, which costs less than drawing them
		mask, err := l.mask(i, lines[i], size/zoom)
		if err != nil {
			return err
		}
		centre := image.Pt(surface.Dx()/2, (surface.Dy()-edge)/2+edge*place.middle/100)
		stamp(texels, band, mask, centre.Sub(mask.Rect.Size().Mul(zoom).Div(2)), zoom)
	}
	return nil
}

// mask returns the coverage of a line's text, which is drawn again only when that has changed.
func (l *lettering) mask(line int, text string, size int) (*image.Alpha, error) {
	kept := &l.masks[line]
	if kept.text == text && kept.size == size {
		return kept.mask, nil
	}
	if l.faces[size] == nil {
		f, err := labelFont()
		if err != nil {
			return nil, err
		}
		const dpi = 72 // at which a point is a texel
		l.faces[size], err = opentype.NewFace(f, &opentype.FaceOptions{Size: float64(size), DPI: dpi})
		if err != nil {
			return nil, err
		}
	}
	pen := font.Drawer{Src: image.Opaque, Face: l.faces[size], Dot: fixed.P(0, size*7/8)}
	mask := image.NewAlpha(image.Rect(0, 0, pen.MeasureString(text).Ceil(), size*9/8))
	pen.Dst = mask
	pen.DrawString(text)
	kept.text, kept.size, kept.mask = text, size, mask
	return mask, nil
}

// stamp whitens a band where a mask, magnified and with its corner at a point, covers it.
func stamp(texels []formats.RGBA8, band image.Rectangle, mask *image.Alpha, at image.Point, zoom int) {
	area := image.Rectangle{at, at.Add(mask.Rect.Size().Mul(zoom))}.Intersect(band)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := texels[(y-band.Min.Y)*band.Dx():]
		maskRow := mask.Pix[(y-at.Y)/zoom*mask.Stride:][:mask.Rect.Dx()]
		for i, coverage := range maskRow {
			if coverage == 0 {
				continue
			}
			left := max(at.X+i*zoom, area.Min.X)
			right := min(at.X+(i+1)*zoom, area.Max.X)
			for x := left; x < right; x++ {
				for c := range formats.Alpha {
					row[x][c] += uint8(int(255-row[x][c]) * int(coverage) / 255)
				}
			}
		}
	}
}
