package thumbnail

import (
	"context"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

// reduction scales a texture of one surface into a picture.
type reduction struct {
	from   *texture.Texture
	shader *shader
	flip   texture.Flip
	to     *image.NRGBA
}

// run averages every texel. A surface that is far larger than the picture, for want of levels, is sampled instead,
// so that the work goes by the picture's size.
func (r *reduction) run(ctx context.Context) error {
	const (
		widestAveraged = 4  // texels across a pixel
		bandRows       = 32 // of the picture
	)
	d, size := r.from.Desc(), r.to.Rect.Size()
	if max(d.Width, d.Height) > widestAveraged*max(size.X, size.Y) {
		return parallel.ForEach(ctx, size.Y, func() func(int) error { return (&worker{reduction: r}).sampleRow })
	}
	columns, rows := footprints(d.Width, size.X), footprints(d.Height, size.Y)
	return parallel.ForEach(ctx, (size.Y+bandRows-1)/bandRows, func() func(int) error {
		w := &worker{reduction: r}
		return func(band int) error {
			top := band * bandRows
			return w.averageBand(top, columns, rows[top:min(top+bandRows, size.Y)])
		}
	})
}

// footprint is the texels under a pixel along one axis, and their shares of it.
type footprint struct {
	first  int
	shares []float32
}

func footprints(texels, pixels int) []footprint {
	all := make([]footprint, pixels)
	for i := range all {
		start, end := i*texels, (i+1)*texels // in units of which a texel has as many as there are pixels
		all[i].first = start / pixels
		for texel := all[i].first; texel*pixels < end; texel++ {
			covered := min(end, (texel+1)*pixels) - max(start, texel*pixels)
			all[i].shares = append(all[i].shares, float32(covered)/float32(texels))
		}
	}
	return all
}

// worker is one goroutine's part in a reduction.
type worker struct {
	*reduction
	stored formats.Image // the rows that were last read
	corner image.Point   // of stored, in the surface
	texels []formats.RGBA
}

// shown returns an area's colours, which last until the next call. It reads whole rows.
func (w *worker) shown(area image.Rectangle) ([]formats.RGBA, error) {
	if !area.In(w.stored.Bounds().Add(w.corner)) {
		var err error
		rows := image.Rect(0, area.Min.Y, w.from.Desc().Width, area.Max.Y)
		w.stored, w.corner, err = w.from.Region(texture.Surface{}, rows)
		if err != nil {
			return nil, err
		}
	}
	count := area.Dx() * area.Dy()
	w.texels = slices.Grow(w.texels[:0], count)[:count]
	if err := w.stored.Decode(w.texels, area.Sub(w.corner)); err != nil {
		return nil, err
	}
	w.shader.shade(w.texels)
	return w.texels, nil
}

func (w *worker) averageBand(top int, columns, rows []footprint) error {
	width, last := w.from.Desc().Width, rows[len(rows)-1]
	area := image.Rect(0, rows[0].first, width, last.first+len(last.shares))
	texels, err := w.shown(area)
	if err != nil {
		return err
	}
	for y, row := range rows {
		for x, column := range columns {
			var mean formats.RGBA
			for down, rowShare := range row.shares {
				line := texels[(row.first+down-area.Min.Y)*width+column.first:]
				for across, share := range column.shares {
					addShare(&mean, &line[across], rowShare*share)
				}
			}
			w.set(x, top+y, &mean)
		}
	}
	return nil
}

// sampleRow gives each pixel the mean of a patch near its centre, which lies within one block.
func (w *worker) sampleRow(y int) error {
	d, size := w.from.Desc(), w.to.Rect.Size()
	block := d.Format.Block()
	side := 4
	if block.Height == 1 && d.Height/size.Y >= 16 { // where each further row is much to read
		side = 2
	}
	top := (2*y + 1) * d.Height / (2 * size.Y) / block.Height * block.Height
	for x := range size.X {
		left := (2*x + 1) * d.Width / (2 * size.X) / block.Width * block.Width
		texels, err := w.shown(image.Rect(left, top, min(left+side, d.Width), min(top+side, d.Height)))
		if err != nil {
			return err
		}
		var mean formats.RGBA
		share := 1 / float32(len(texels))
		for i := range texels {
			addShare(&mean, &texels[i], share)
		}
		w.set(x, y, &mean)
	}
	return nil
}

func addShare(sum, t *formats.RGBA, share float32) {
	sum[0] += t[0] * share
	sum[1] += t[1] * share
	sum[2] += t[2] * share
	sum[3] += t[3] * share
}

// set takes a pixel's place as the texture is stored, and a colour that is multiplied by its alpha.
func (r *reduction) set(x, y int, colour *formats.RGBA) {
	alpha := colour[formats.Alpha]
	if alpha <= 0 {
		return
	}
	if r.flip&texture.FlipX != 0 {
		x = r.to.Rect.Dx() - 1 - x
	}
	if r.flip&texture.FlipY != 0 {
		y = r.to.Rect.Dy() - 1 - y
	}
	pixel := r.to.Pix[r.to.PixOffset(x, y):][:4]
	gain := 255 / alpha
	for c := range formats.Alpha {
		pixel[c] = uint8(clamp(colour[c]*gain+0.5, 0, 255))
	}
	pixel[formats.Alpha] = uint8(clamp(alpha*255+0.5, 0, 255))
}
