package texture

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
)

// Stream decodes every texel on all cores, and hands emit runs of whole rows in
// the order of Desc.Surfaces. The slice is reused once emit returns.
func (t *Texture) Stream(ctx context.Context, emit func([]formats.RGBA) error) error {
	const bandTexels, pieces = 1 << 19, 8
	var buffer []formats.RGBA
	block := t.desc.Format.Block().Height
	for s := range t.desc.Surfaces() {
		e := t.desc.Extent(s.Level)
		pieceRows := max(bandTexels/pieces/e.Width/block, 1) * block
		var im formats.Image
		var at image.Point
		for y := 0; y < e.Height; y += pieces * pieceRows {
			band := image.Rect(0, y, e.Width, min(y+pieces*pieceRows, e.Height))
			var err error
			if !band.In(im.Bounds().Add(at)) { // a planar surface comes whole the first time
				if im, at, err = t.Region(s, band); err != nil {
					return err
				}
			}
			count := band.Dx() * band.Dy()
			if len(buffer) < count {
				buffer = make([]formats.RGBA, count)
			}
			err = parallel.For(ctx, (band.Dy()+pieceRows-1)/pieceRows, func(i int) error {
				piece := image.Rect(0, y+i*pieceRows, e.Width, y+(i+1)*pieceRows).Intersect(band)
				return im.Decode(buffer[i*pieceRows*e.Width:], piece.Sub(at))
			})
			if err == nil {
				err = emit(buffer[:count])
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
