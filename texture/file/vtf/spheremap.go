package vtf

import (
	"context"
	"image"
	"io"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// writeSphereMap writes the seventh face of one level of a frame. The games of 7.1 to 7.4 expect it to be there.
func writeSphereMap(ctx context.Context, w io.Writer, t *texture.Texture, s texture.Subresource) error {
	d := t.Desc()
	size := d.Extent(s.Level).Width
	const floatBytes = 16
	decodedBytes := floatBytes * int64(size) * int64(size)
	if err := texture.CheckMemory(2*decodedBytes + d.Layout(s.Level).Bytes); err != nil {
		return err
	}
	sphere, face := make([]formats.RGBA, size*size), make([]formats.RGBA, size*size)
	for s.Face = range texture.Face(texture.CubeFaces) {
		if err := t.Decode(face, texture.Surface{Subresource: s}, image.Rect(0, 0, size, size)); err != nil {
			return err
		}
		for i := range sphere {
			if hit, at := mirrored(i%size, i/size, size); hit == s.Face {
				sphere[i] = face[at.Y*size+at.X]
			}
		}
	}
	im := formats.NewImage(d.Format, size, size)
	rows := d.Format.Block().Height
	err := parallel.For(ctx, stored.Pad(size, rows)/rows, func(band int) error {
		r := image.Rect(0, band*rows, size, min((band+1)*rows, size))
		return im.Encode(sphere[r.Min.Y*size:], r, formats.Options{Quality: formats.Fast})
	})
	if err != nil {
		return err
	}
	return stored.WriteAll(w, im.Data)
}

// mirrored returns the texel of a cube that a mirror ball shows at a texel of its picture. Past the rim, that goes on.
func mirrored(x, y, size int) (texture.Face, image.Point) {
	centred := func(i int) float64 { return float64(2*i+1)/float64(size) - 1 }
	right, up := centred(x), -centred(y)
	toward := math.Sqrt(max(1-right*right-up*up, 0))
	face, u, v := texture.Direction{2 * toward * right, 2 * toward * up, 2*toward*toward - 1}.Hit()
	texel := func(at float64) int { return min(int((at+1)/2*float64(size)), size-1) }
	return face, image.Pt(texel(u), texel(v))
}
