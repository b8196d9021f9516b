package render

import (
	"context"
	"errors"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// Upload creates a resource with all of a texture's bytes.
func (c *Context) Upload(ctx context.Context, t *texture.Texture) (device.Resource, error) {
	r, err := c.Create(device.Spec{Desc: t.Desc()})
	if err != nil {
		return nil, err
	}
	for s := range t.Desc().Surfaces() {
		im, err := t.Image(s)
		if err == nil {
			err = errors.Join(ctx.Err(), r.Write(s, image.Point{}, im))
		}
		if err != nil {
			r.Release()
			return nil, err
		}
	}
	return r, nil
}

// wholeUploadLimit is the largest texture that Stream uploads at once.
const wholeUploadLimit = 256 << 20

// Stream uploads a texture, fetches every texel through a shader, and hands emit
// runs of whole rows in the order of Desc.Surfaces. One that is too large for
// the GPU goes through it piece by piece.
func (c *Context) Stream(ctx context.Context, t *texture.Texture, emit func([]formats.RGBA) error) error {
	d := t.Desc()
	read := func(s texture.Surface, band image.Rectangle) ([]formats.RGBA, error) {
		return c.fetchStaged(t, s, band)
	}
	if d.Bytes() <= wholeUploadLimit {
		r, err := c.Upload(ctx, t)
		switch {
		case err == nil:
			defer r.Release()
			read = func(s texture.Surface, band image.Rectangle) ([]formats.RGBA, error) { return c.Fetch(r, s, band) }
		case !errors.Is(err, device.ErrGPULimit) && !errors.Is(err, device.ErrGPUMemory):
			return err
		}
	}
	for s := range d.Surfaces() {
		e := d.Extent(s.Level)
		rows := min(bandRows(d.Format, e.Width), chunkEdge)
		for y := 0; y < e.Height; y += rows {
			texels, err := read(s, image.Rect(0, y, e.Width, min(y+rows, e.Height)))
			if err := errors.Join(err, ctx.Err()); err != nil {
				return err
			}
			if err := emit(texels); err != nil {
				return err
			}
		}
	}
	return nil
}

// fetchStaged reads a band of whole rows through the GPU, uploading a chunk at a time.
func (c *Context) fetchStaged(t *texture.Texture, s texture.Surface, band image.Rectangle) ([]formats.RGBA, error) {
	texels := make([]formats.RGBA, band.Dx()*band.Dy())
	piece := make([]formats.RGBA, chunkEdge*band.Dy())
	for x := 0; x < band.Dx(); x += chunkEdge {
		part := image.Rect(x, band.Min.Y, x+chunkEdge, band.Max.Y).Intersect(band)
		err := c.do(func() error {
			r, at, err := c.stage(t, s, part, false)
			if err != nil {
				return err
			}
			defer r.free()
			return r.readValues(piece, texture.Surface{}, part.Sub(at), 0)
		})
		if err != nil {
			return nil, err
		}
		for y := range band.Dy() {
			row := piece[y*part.Dx():][:part.Dx()]
			copy(texels[y*band.Dx()+x:], row)
		}
	}
	return texels, nil
}
