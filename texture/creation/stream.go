package creation

import (
	"errors"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// painter fills all of a locked surface.
type painter func(s texture.Surface, locked formats.Image) error

// stream rewrites every surface as the document with a band of inverted colour moving down it.
func (l *Live) stream(seconds float64) error {
	const secondsPerPass = 3
	_, phase := math.Modf(seconds / secondsPerPass)
	d := l.doc.Desc()
	frames := map[texture.Subresource][]byte{} // for a preview by copy, which is read meanwhile
	err := l.texture.rewrite(func(s texture.Surface, locked formats.Image) error {
		im, err := l.doc.Image(s)
		if err != nil {
			return err
		}
		locked.Palette = im.Palette
		err = errors.Join(locked.CopyFrom(im), invertBand(locked, phase))
		if err != nil || l.copy == nil {
			return err
		}
		layout := d.Layout(s.Level)
		if s.Slice == 0 {
			frames[s.Subresource] = make([]byte, layout.Bytes)
		}
		im.Pitch = layout.Pitch
		im.Data = frames[s.Subresource][int64(s.Slice)*layout.SlicePitch:]
		return im.CopyFrom(locked)
	})
	for s, frame := range frames {
		err = errors.Join(err, l.copy.Set(s, frame))
	}
	return err
}

// invertBand inverts the colour of some rows, which start at a share of the height.
func invertBand(im formats.Image, phase float64) error {
	const bandsHigh = 12
	top := int(phase * float64(im.Height))
	band := im.Format.Cover(image.Rect(0, top, im.Width, top+max(im.Height/bandsHigh, 1)), im.Width, im.Height)
	texels := make([]formats.RGBA, band.Dx()*band.Dy())
	if err := im.Decode(texels, band); err != nil {
		return err
	}
	low, high := im.Format.Range()
	for i := range texels {
		for c := range formats.Alpha {
			texels[i][c] = max(low[c]+high[c]-texels[i][c], low[c])
		}
		if !im.Format.Has(formats.Red) {
			texels[i][formats.Alpha] = 1 - texels[i][formats.Alpha]
		}
	}
	return im.Encode(texels, band, formats.Options{Quality: formats.Fast})
}
