package check

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
)

// A texel in the corner of a cube's face covers a fifth as much of the sky as one in the middle. So blurring a sun
// changes the plain mean of the texels, although the light stays the same.

// overSphere returns the brightness of each level of a cube, with each texel counted by its solid angle.
func (c *checker) overSphere() ([]stats.Summary, error) {
	const bandTexels = 1 << 15
	t := c.state.Texture
	read := convert.Seen(t).Floats
	curved := mip.CodingOf(c.desc.Format, false).Curved
	levels := make([]stats.Summary, c.desc.Levels)
	for level := range levels {
		var mean sphereMean
		for _, s := range stats.Level(t, level, everySurface) {
			for _, band := range c.desc.Whole(s).Bands(bandTexels, c.desc.Format.Block().Height) {
				if err := c.ctx.Err(); err != nil {
					return nil, err
				}
				texels := make([]formats.RGBA, band.Dx()*band.Dy())
				if err := read(texels, s, band.Rectangle); err != nil {
					return nil, err
				}
				mean.add(texels, band.Rectangle, c.desc.Extent(level), curved)
			}
		}
		levels[level].Brightness = mean.light / mean.solidAngle
	}
	return levels, nil
}

type sphereMean struct{ light, solidAngle float64 }

// add counts whole rows of a face.
func (m *sphereMean) add(texels []formats.RGBA, r image.Rectangle, face texture.Extent, curved bool) {
	for i, texel := range texels {
		u := float64(2*(i%r.Dx())+1)/float64(face.Width) - 1
		v := float64(2*(r.Min.Y+i/r.Dx())+1)/float64(face.Height) - 1
		squared := 1 + u*u + v*v
		solidAngle := 1 / (squared * math.Sqrt(squared))
		if curved {
			texel = srgb.DecodeColor(texel)
		}
		m.light += solidAngle * float64(mip.Finite(shade.Luma(texel)))
		m.solidAngle += solidAngle
	}
}
