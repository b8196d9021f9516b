package vtf

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// The engine takes two things from a file without loading its images: a thumbnail, for the colour of a surface at a
// point, and the reflectivity, by which the map compiler bounces light.

func (h *header) hasThumbnail() bool {
	return h.ThumbnailFormat != noImage && h.ThumbnailWidth > 0 && h.ThumbnailHeight > 0
}

// thumbnailFormat reports false if there is no thumbnail, or one of an unknown format.
func (h *header) thumbnailFormat() (imageFormat, bool) {
	meanings := meaningsOf(h.ThumbnailFormat, h.version())
	if !h.hasThumbnail() || meanings == nil {
		return imageFormat{}, false
	}
	return meanings[0], true
}

func (h *header) blankThumbnail() formats.Image {
	format, _ := h.thumbnailFormat()
	return formats.NewImage(format.storedFormat(), int(h.ThumbnailWidth), int(h.ThumbnailHeight))
}

func (o *origin) readThumbnail() ([]formats.RGBA8, bool) {
	if o.thumbnail.Length == 0 {
		return nil, false
	}
	im := o.header.blankThumbnail()
	if stored.ReadFull(o.reader, im.Data, o.thumbnail.Offset) != nil {
		return nil, false
	}
	texels := make([]formats.RGBA8, im.Width*im.Height)
	return texels, im.DecodeRGBA8(texels, im.Bounds()) == nil
}

// thumbnailSize returns that of the largest level within 16 texels.
func thumbnailSize(d texture.Desc) texture.Extent {
	const longest = 16
	level := 0
	for max(d.Width, d.Height)>>level > longest {
		level++
	}
	return d.Extent(level)
}

// eachTopRow hands over the rows of level 0, decoded, of each surface that is chosen.
func eachTopRow(
	ctx context.Context, t *texture.Texture, chosen func(texture.Surface) bool, use func(row []formats.RGBA),
) error {
	width := t.Desc().Width
	for s := range t.Desc().Surfaces() {
		if s.Level > 0 || !chosen(s) {
			continue
		}
		one, err := t.Single(s)
		if err != nil {
			return err
		}
		err = one.Stream(ctx, func(rows []formats.RGBA) error {
			for ; len(rows) > 0; rows = rows[width:] {
				use(rows[:width])
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// makeThumbnail returns the first surface in the size and format that a header gives its thumbnail.
func (h *header) makeThumbnail(ctx context.Context, t *texture.Texture) ([]byte, error) {
	d, im := t.Desc(), h.blankThumbnail()
	cells := image.Pt(min(im.Width, d.Width), min(im.Height, d.Height)) // a thumbnail may be larger than its texture
	type total struct {
		colour [3]float64
		count  float64
	}
	totals := make([]total, cells.X*cells.Y)
	y := 0
	isFirst := func(s texture.Surface) bool { return s == texture.Surface{} }
	err := eachTopRow(ctx, t, isFirst, func(row []formats.RGBA) {
		line := totals[y*cells.Y/d.Height*cells.X:]
		for x, texel := range row {
			cell := &line[x*cells.X/d.Width]
			for c := range cell.colour {
				cell.colour[c] += float64(within(texel[c], 1))
			}
			cell.count++
		}
		y++
	})
	if err != nil {
		return nil, err
	}
	texels := make([]formats.RGBA, im.Width*im.Height)
	for i := range texels {
		x, y := i%im.Width*cells.X/im.Width, i/im.Width*cells.Y/im.Height
		cell := totals[y*cells.X+x]
		for c, sum := range cell.colour {
			texels[i][c] = float32(sum / cell.count)
		}
		texels[i][formats.Alpha] = 1
	}
	return im.Data, im.Encode(texels, im.Bounds(), formats.Options{})
}

// within clamps a value to 0 and a limit. NaN becomes 0.
func within(value, limit float32) float32 {
	if value > 0 {
		return min(value, limit)
	}
	return 0
}

// lightOf has the light of each byte. The engine's curve is a plain gamma, and not sRGB's.
var lightOf = func() (light [256]float32) {
	const gamma = 2.2
	for i := range light {
		light[i] = float32(math.Pow(float64(i)/255, gamma))
	}
	return light
}()

// summary is what the header says of all the texels of level 0.
type summary struct {
	reflectivity [3]float32 // their mean light
	holes        bool       // it is DXT1, and some are clear
}

func summarise(ctx context.Context, t *texture.Texture) (summary, error) {
	const brightest = 65504 // of half floats; it keeps infinity out of the sum
	f := t.Desc().Format
	isLight := f.Number() == formats.Float
	var sums [3]float64
	var count float64
	var anyClear bool
	err := eachTopRow(ctx, t, func(texture.Surface) bool { return true }, func(row []formats.RGBA) {
		for _, texel := range row {
			for c := range sums {
				if isLight {
					sums[c] += float64(within(texel[c], brightest))
				} else {
					sums[c] += float64(lightOf[int(within(texel[c], 1)*255+0.5)])
				}
			}
			anyClear = anyClear || texel[formats.Alpha] == 0
		}
		count += float64(len(row))
	})
	s := summary{holes: anyClear && f.Blocks() == formats.BC1Unorm && t.Meta.Alpha != texture.AlphaOpaque}
	for c, sum := range sums {
		s.reflectivity[c] = float32(sum / count)
	}
	return s, err
}
