package compare

import (
	"fmt"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
)

// side reads one of the textures.
type side func(dst []formats.RGBA, a texture.Area) error

// sideOf returns what reads a texture for a comparison with one in another format.
func sideOf(t *texture.Texture, other formats.Format) side {
	f := t.Desc().Format
	read := convert.Seen(t)
	scale := convert.ScaleOf(f)
	grey := convert.IsGrey(f) && t.Meta.Swizzle.Identity()
	curved := convert.IsLight(f) && other.FitsRGBA8()
	asStored := !grey && !curved && scale == convert.ScaleOf(formats.R8Unorm)
	return func(dst []formats.RGBA, a texture.Area) error {
		if err := read.Floats(dst, a.Surface, a.Rectangle); err != nil || asStored {
			return err
		}
		for i := range a.Dx() * a.Dy() {
			dst[i] = scale.ToUnit(dst[i])
			if grey {
				dst[i][1], dst[i][2] = dst[i][0], dst[i][0]
			} else if curved {
				dst[i] = srgb.EncodeColor(dst[i])
			}
		}
		return nil
	}
}

// pair is two textures of one shape.
type pair struct {
	Options
	desc     texture.Desc // with the levels and layers that both have
	sides    [2]side
	channels []formats.Channel
}

func newPair(a, b *texture.Texture, o Options) (pair, error) {
	d, e := a.Desc(), b.Desc()
	if d.Extent(0) != e.Extent(0) || d.Faces() != e.Faces() {
		return pair{}, fmt.Errorf("compare: one is %v %v and the other %v %v; figures need one kind and size",
			d.Kind, d.Extent(0), e.Kind, e.Extent(0))
	}
	p := pair{Options: o, desc: d, sides: [2]side{sideOf(a, e.Format), sideOf(b, d.Format)}}
	p.desc.Levels = min(d.Levels, e.Levels)
	p.desc.Layers = min(d.Layers, e.Layers)
	oneIsGrey := d.Format.Luminance() != e.Format.Luminance()
	for c := range formats.Alpha + 1 {
		if c == formats.Alpha && o.OmitAlpha && len(p.channels) > 0 { // unless there is nothing else
			break
		}
		inBoth := shows(a, c) && shows(b, c)
		inEither := shows(a, c) || shows(b, c)
		if inBoth || inEither && (c == formats.Alpha || oneIsGrey) {
			p.channels = append(p.channels, c)
		}
	}
	return p, nil
}

func shows(t *texture.Texture, c formats.Channel) bool {
	from, _, isChannel := t.Meta.Swizzle.Source(c)
	return isChannel && t.Desc().Format.Has(from)
}

// read returns an area of both textures. Colour that the alpha test hides in both is made the same.
func (p pair) read(a texture.Area) (texels [2][]formats.RGBA, err error) {
	for i, read := range p.sides {
		texels[i] = make([]formats.RGBA, a.Dx()*a.Dy())
		if err := read(texels[i], a); err != nil {
			return texels, err
		}
	}
	if p.AlphaTest > 0 {
		for i := range texels[0] {
			first, second := &texels[0][i], &texels[1][i]
			if max(first[formats.Alpha], second[formats.Alpha]) < p.AlphaTest {
				copy(second[:formats.Alpha], first[:])
			}
		}
	}
	return texels, nil
}

// settled makes NaN and infinity numbers, so that like ones agree and others do not.
func settled(a, b float32) (x, y float64) {
	x, y = float64(a), float64(b)
	if math.Abs(x-y) <= math.MaxFloat64 { // both are finite
		return x, y
	}
	const largestHalf = 65504
	far := float64(largestHalf)
	for _, v := range []float64{x, y} {
		if math.Abs(v) <= math.MaxFloat32 {
			far = max(far, 2*math.Abs(v))
		}
	}
	number := func(v float32) float64 {
		if v != v {
			return -2 * far
		}
		return min(max(float64(v), -far), far)
	}
	return number(a), number(b)
}
