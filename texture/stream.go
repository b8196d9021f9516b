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
	const (
		bandTexels = 1 << 19 // about how many emit gets at once
		pieces     = 8       // of a band, which are decoded at the same time
	)
	var buffer []formats.RGBA
	block := t.desc.Format.Block().Height
	for s := range t.desc.Surfaces() {
		e := t.desc.Extent(s.Level)
		pieceRows := max(bandTexels/pieces/e.Width/block, 1) * block
		var im formats.Image
		var at image.Point
		for y := 0; y < e.Height; y += pieces * pieceRows {
			band := image.Rect(0, y, e.Width, min(y+pieces*pieceRows, e.Height))
			if !band.In(im.Bounds().Add(at)) { // an indivisible surface comes whole the first time
				var err error
				im, at, err = t.Region(s, band)
				if err != nil {
					return err
				}
			}
			count := band.Dx() * band.Dy()
			if len(buffer) < count {
				buffer = make([]formats.RGBA, count)
			}
			if err := decodeInPieces(ctx, buffer, im, band.Sub(at), pieceRows); err != nil {
				return err
			}
			if err := emit(buffer[:count]); err != nil {
				return err
			}
		}
	}
	return nil
}

// decodeInPieces decodes a rectangle on all cores, some rows at a time.
func decodeInPieces(ctx context.Context, dst []formats.RGBA, im formats.Image, r image.Rectangle, rows int) error {
	return parallel.For(ctx, (r.Dy()+rows-1)/rows, func(i int) error {
		piece := r
		piece.Min.Y += i * rows
		piece.Max.Y = min(piece.Min.Y+rows, r.Max.Y)
		return im.Decode(dst[i*rows*r.Dx():], piece)
	})
}
