package thumbnail

import (
	"context"
	"image"
	"image/color"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
)

// sketchEdge is the most texels a side that a sketch takes from a surface.
const sketchEdge = 512

// Sketch draws a quad of a texture much as the GPU is going to, from a level that is no larger than the quad.
// The look must be one without exposure, tone map, alpha test or marks.
func Sketch(ctx context.Context, dst *image.RGBA, t *texture.Texture, q view.Quad, look view.Look) error {
	d := t.Desc()
	pixels := q.Rect.Pixels()
	edge := min(max(pixels.Dx(), pixels.Dy(), 1), sketchEdge)
	at := q.Surface
	for at.Level+1 < d.Levels && max(d.Width, d.Height)>>at.Level > edge {
		at = view.AtLevel(d, at, at.Level+1)
	}
	surface, err := isolate(t, at)
	if err != nil {
		return err
	}
	e := surface.Desc().Extent(0)
	edge = min(edge, max(e.Width, e.Height))
	box := view.Fitted(e, image.Rect(0, 0, edge, edge))
	r := reduction{
		from: surface, shader: newShader(look), flip: q.Flip,
		to: image.NewNRGBA(image.Rect(0, 0, int(box.W), int(box.H))),
	}
	if err := r.run(ctx); err != nil {
		return err
	}
	Stretch(dst, pixels, q.Clip, r.to, look.Backdrop)
	return nil
}

// Stretch draws the part within clip of a picture that is stretched over some pixels, unfiltered, on a checkerboard.
func Stretch(dst *image.RGBA, pixels, clip image.Rectangle, picture *image.NRGBA, b view.Backdrop) {
	clip = clip.Intersect(pixels).Intersect(dst.Rect)
	size := picture.Rect.Size()
	columns := make([]int, clip.Dx())
	for i := range columns {
		columns[i] = 4 * ((2*(clip.Min.X+i-pixels.Min.X) + 1) * size.X / (2 * pixels.Dx()))
	}
	square := max(b.CheckerSize, 1)
	for y := clip.Min.Y; y < clip.Max.Y; y++ {
		from := picture.Pix[(2*(y-pixels.Min.Y)+1)*size.Y/(2*pixels.Dy())*picture.Stride:]
		to := dst.Pix[dst.PixOffset(clip.Min.X, y):]
		for i, column := range columns {
			texel := [4]uint8(from[column:])
			if texel[3] != 255 {
				behind := [2]color.RGBA{b.CheckerLight, b.CheckerDark}[((clip.Min.X+i)/square+y/square)%2]
				texel = over(texel, behind)
			}
			*(*[4]uint8)(to[4*i:]) = texel
		}
	}
}

func over(texel [4]uint8, behind color.RGBA) [4]uint8 {
	alpha := int(texel[3])
	mix := func(front, back uint8) uint8 { return uint8((int(front)*alpha + int(back)*(255-alpha) + 127) / 255) }
	return [4]uint8{mix(texel[0], behind.R), mix(texel[1], behind.G), mix(texel[2], behind.B), 255}
}
