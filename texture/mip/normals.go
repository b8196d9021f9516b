package mip

import (
	"context"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Vectors reads and writes the normals of texels in a packing.
type Vectors struct {
	axes   []formats.Channel
	signed bool
}

// VectorsOf is for texels whose values run from -1 to 1 if signed, and else from 0 to 1.
func VectorsOf(p texture.Packing, signed bool) Vectors { return Vectors{p.Axes(), signed} }

// Get returns X, Y and Z from -1 to 1, with Z rebuilt where it is not stored.
func (v Vectors) Get(texel formats.RGBA) (normal formats.RGBA) {
	for axis, c := range v.axes {
		normal[axis] = texel[c]
		if !v.signed {
			normal[axis] = texel[c] + texel[c] - 1
		}
	}
	if len(v.axes) == 2 {
		normal[2] = RebuildZ(normal)
	}
	return normal
}

// Put returns the texel with another normal. Its spare channels stay.
func (v Vectors) Put(texel, normal formats.RGBA) formats.RGBA {
	for axis, c := range v.axes {
		texel[c] = normal[axis]
		if !v.signed {
			texel[c] = (normal[axis] + 1) / 2
		}
	}
	return texel
}

// RebuildZ returns the Z that gives X and Y the length 1, or 0 if they are too long for that.
func RebuildZ(normal formats.RGBA) float32 {
	return sqrt(max(1-float32(normal[0]*normal[0])-float32(normal[1]*normal[1]), 0))
}

// needsZPass reports a normal map that has no channel to carry Z through the filter: it stores only X and Y, and the
// other two channels are data. Z is then filtered on its own, and joins them when they are renormalised.
func (j Job) needsZPass() bool {
	return j.Purpose == Normal && !j.Packing.HasZ() && !j.Source.Coding.Planar
}

// splitNormals returns a job that filters Z into red, and one that filters the stored channels as data.
func (j Job) splitNormals() (zs, channels Job) {
	vectors := VectorsOf(j.Packing, j.Source.Coding.Signed)
	channels = j
	channels.Purpose = Data
	zs = channels
	zs.Source.Pixels = Pixels{Floats: func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		err := j.Source.Floats(texels, s, r)
		for i := range r.Dx() * r.Dy() {
			texels[i] = formats.RGBA{vectors.Get(texels[i])[2]}
		}
		return err
	}}
	return zs, channels
}

// withZ renormalises the filtered X and Y of a texel together with their filtered Z.
func (v Vectors) withZ(texel formats.RGBA, z float32) formats.RGBA {
	normal := v.Get(texel)
	normal[2] = z
	return v.Put(texel, Renormalise(normal, true))
}

// zPlanes holds the filtered Z of every texel that a job makes.
type zPlanes struct {
	sizes  []texture.Extent
	levels [][]float32
}

func newZPlanes(j Job) (zPlanes, error) {
	const bytesPerZ = 4
	planes := zPlanes{sizes: j.Sizes, levels: make([][]float32, len(j.Sizes))}
	var total int64
	for level := j.Skip; level < len(j.Sizes); level++ {
		count := j.Source.texelsAt(j.Sizes[level])
		total += count
		if err := texture.CheckMemory(bytesPerZ * total); err != nil {
			return planes, err
		}
		planes.levels[level] = make([]float32, count)
	}
	return planes, nil
}

// rows returns the part for some whole rows.
func (p zPlanes) rows(s texture.Surface, r image.Rectangle) []float32 {
	e := p.sizes[s.Level]
	return p.levels[s.Level][(planeOf(s, e)*e.Height+r.Min.Y)*e.Width:][:r.Dx()*r.Dy()]
}

// runWithZPass is Run for a job that needsZPass.
func (j Job) runWithZPass(ctx context.Context) error {
	const zShare = 0.3 // of the time
	planes, err := newZPlanes(j)
	if err != nil {
		return err
	}
	zs, channels := j.splitNormals()
	zs.Progress = j.Progress.Part(0, zShare)
	zs.Sink = Pixels{Floats: func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		rows := planes.rows(s, r)
		for i := range rows {
			rows[i] = texels[i][0]
		}
		return nil
	}}
	if err := zs.Run(ctx); err != nil {
		return err
	}
	vectors := VectorsOf(j.Packing, j.Source.Coding.Signed)
	channels.Progress = j.Progress.Part(zShare, 1)
	channels.Sink = Pixels{Floats: func(texels []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		for i, z := range planes.rows(s, r) {
			texels[i] = vectors.withZ(texels[i], z)
		}
		return j.Sink.Floats(texels, s, r)
	}}
	return channels.Run(ctx)
}

// fillWithZPass is Fill for a job that needsZPass.
func (p *Patcher) fillWithZPass(dst []formats.RGBA, a texture.Area) error {
	zs := make([]formats.RGBA, len(dst))
	if err := p.zs.Fill(zs, a); err != nil {
		return err
	}
	if err := p.channels.Fill(dst, a); err != nil {
		return err
	}
	vectors := VectorsOf(p.Packing, p.Source.Coding.Signed)
	for i := range dst {
		dst[i] = vectors.withZ(dst[i], zs[i][0])
	}
	return nil
}
