package convert

import (
	"image"
	"slices"
	"sync"
	"unsafe"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// access reads or writes a rectangle of a surface, as the functions of mip.Pixels do.
type access[T any] = func(texels []T, s texture.Surface, r image.Rectangle) error

// Source returns one level of one layer as something to filter.
func Source(t *texture.Texture, layer, level int, p mip.Purpose) (mip.Source, error) {
	d := t.Desc()
	src := mip.Source{
		Pixels:  onLevel(Reader(t, 0, ""), layer, level),
		Extent:  d.Extent(level),
		Cube:    d.Kind == texture.KindCube,
		Coding:  mip.CodingOf(d.Format, t.Premultiplied()),
		Flip:    t.Meta.Flip,
		Missing: t.Meta.Missing,
	}
	if p != mip.Normal || d.Format.Number() != formats.Float {
		return src, nil
	}
	signed, err := hasSignedFloats(t)
	src.Coding.Signed = signed
	return src, err
}

func (c *conversion) reader() mip.Pixels { return Reader(c.src, c.flip, c.swizzle) }

// Reader decodes a texture as it is seen through a flip and a swizzle.
func Reader(t *texture.Texture, flip texture.Flip, swizzle texture.Swizzle) mip.Pixels {
	regions := &regionReader{t: t}
	f := t.Desc().Format
	_, full := f.Range()
	p := mip.Pixels{Floats: func(dst []formats.RGBA, s texture.Surface, r image.Rectangle) error {
		err := readFlipped(dst, regions, flip, s, r, formats.Image.Decode)
		if !swizzle.Identity() {
			applySwizzle(dst[:r.Dx()*r.Dy()], swizzle, full)
		}
		return err
	}}
	if swizzle.Identity() && holdsBytes(f) {
		storedAsRead := flip == 0 && f.WithSRGB(false) == formats.R8G8B8A8Unorm
		p.Bytes = func(dst []formats.RGBA8, s texture.Surface, r image.Rectangle) error {
			if storedAsRead && arePlainRows(t.Desc(), s, r) && len(dst) >= r.Dx()*r.Dy() {
				return readRows(asBytes(dst[:r.Dx()*r.Dy()]), t, s, r.Min.Y)
			}
			return readFlipped(dst, regions, flip, s, r, formats.Image.DecodeRGBA8)
		}
	}
	return p
}

// arePlainRows reports whole rows of a surface whose texels are stored one by one.
func arePlainRows(d texture.Desc, s texture.Surface, r image.Rectangle) bool {
	e := d.Extent(s.Level)
	wholeRows := d.CheckSurface(s) == nil && !r.Empty() && r.In(e.Bounds()) && r.Dx() == e.Width
	return wholeRows && d.Format.Class() == formats.Plain && d.Format.Block().Height == 1
}

// readRows fills dst with the bytes of such rows.
func readRows(dst []byte, t *texture.Texture, s texture.Surface, top int) error {
	l := t.Desc().Layout(s.Level)
	return t.ReadAt(s.Subresource, dst, int64(s.Slice)*l.SlicePitch+int64(top)*int64(l.Pitch))
}

func asBytes(texels []formats.RGBA8) []byte { return unsafe.Slice(&texels[0][0], 4*len(texels)) }

// applySwizzle takes a "1" to mean the full value of a channel, which for integers is not 1.
func applySwizzle(texels []formats.RGBA, swizzle texture.Swizzle, full formats.RGBA) {
	for i := range texels {
		texels[i] = swizzle.Apply(texels[i])
		for c := range full {
			if swizzle[c] == '1' {
				texels[i][c] = full[c]
			}
		}
	}
}

// Seen is Reader through the texture's own flip and swizzle. Slices keep their stored order.
func Seen(t *texture.Texture) mip.Pixels {
	return Reader(t, t.Meta.Flip&^texture.FlipZ, t.Meta.Swizzle)
}

// Scale maps each channel's values to 0..1 over a format's range, and back.
type Scale struct{ low, span formats.RGBA }

// ScaleOf returns the scale of a format. Floats stay as they are.
func ScaleOf(f formats.Format) Scale {
	low, span := f.Range()
	for c := range span {
		span[c] -= low[c]
	}
	return Scale{low, span}
}

// ToUnit maps a stored texel to 0..1.
func (s Scale) ToUnit(t formats.RGBA) formats.RGBA {
	for c := range t {
		t[c] = (t[c] - s.low[c]) / s.span[c]
	}
	return t
}

// FromUnit is the inverse of ToUnit.
func (s Scale) FromUnit(t formats.RGBA) formats.RGBA {
	for c := range t {
		t[c] = float32(t[c]*s.span[c]) + s.low[c]
	}
	return t
}

// allToUnit is ToUnit for many texels in place, which spares copying each.
func (s *Scale) allToUnit(texels []formats.RGBA) {
	for c := range s.low {
		low, span := s.low[c], s.span[c]
		for i := range texels {
			texels[i][c] = (texels[i][c] - low) / span
		}
	}
}

// allFromUnit is the inverse of allToUnit.
func (s *Scale) allFromUnit(texels []formats.RGBA) {
	for c := range s.low {
		low, span := s.low[c], s.span[c]
		for i := range texels {
			texels[i][c] = float32(texels[i][c]*span) + low
		}
	}
}

// IsLight reports whether a format holds colour as linear light.
func IsLight(f formats.Format) bool { return f.Number() == formats.Float && f.Has(formats.Blue) }

// holdsBytes reports whether a format's values are whole 255ths.
func holdsBytes(f formats.Format) bool {
	return f.FitsRGBA8() && !slices.ContainsFunc(f.Fields(), func(field formats.Field) bool { return field.Bits != 8 })
}

// regionReader keeps the last surface of a planar format, which can only be read whole.
type regionReader struct {
	t *texture.Texture

	mu      sync.Mutex
	surface texture.Surface
	whole   formats.Image
}

var spareRows = sync.Pool{New: func() any { return new([]byte) }}

// borrow is region for the length of a call. Rows that come from a file then leave no garbage.
func (p *regionReader) borrow(
	s texture.Surface, r image.Rectangle, use func(im formats.Image, at image.Point) error,
) error {
	const mostTexels = 1 << 18 // that are worth keeping a buffer for
	d := p.t.Desc()
	if p.t.Edited(s.Subresource) || !arePlainRows(d, s, r) || r.Dx()*r.Dy() > mostTexels {
		im, at, err := p.region(s, r)
		if err != nil {
			return err
		}
		return use(im, at)
	}
	buffer := spareRows.Get().(*[]byte)
	defer spareRows.Put(buffer)
	im := formats.Image{Format: d.Format, Width: r.Dx(), Height: r.Dy(), Pitch: d.Layout(s.Level).Pitch}
	*buffer = resized(*buffer, im.Pitch*im.Height)
	im.Data = *buffer
	if err := readRows(im.Data, p.t, s, r.Min.Y); err != nil {
		return err
	}
	return use(im, r.Min)
}

// region is texture.Texture.Region.
func (p *regionReader) region(s texture.Surface, r image.Rectangle) (formats.Image, image.Point, error) {
	if !p.t.Desc().Format.Planar() {
		return p.t.Region(s, r)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.whole.Data == nil || p.surface != s {
		im, err := p.t.Image(s)
		if err != nil {
			return im, image.Point{}, err
		}
		p.whole = im
		p.surface = s
	}
	return p.whole, image.Point{}, nil
}

func flipSlice(s texture.Surface, flip texture.Flip, d texture.Desc) texture.Surface {
	if flip&texture.FlipZ != 0 {
		s.Slice = d.Extent(s.Level).Depth - 1 - s.Slice
	}
	return s
}

// readFlipped decodes a rectangle that is given as it is seen through a flip.
func readFlipped[T any](
	dst []T, from *regionReader, flip texture.Flip, s texture.Surface, r image.Rectangle,
	decode func(formats.Image, []T, image.Rectangle) error,
) error {
	d := from.t.Desc()
	r = flip.Mirror(r, d.Extent(s.Level))
	err := from.borrow(flipSlice(s, flip, d), r, func(im formats.Image, at image.Point) error {
		return decode(im, dst, r.Sub(at))
	})
	if err != nil {
		return err
	}
	if flip&texture.FlipY != 0 {
		slices.Reverse(dst[:r.Dx()*r.Dy()])
		flip ^= texture.FlipX // that has reversed each row too
	}
	if flip&texture.FlipX != 0 {
		for y := range r.Dy() {
			slices.Reverse(dst[y*r.Dx():][:r.Dx()])
		}
	}
	return nil
}

// onLevel moves the surfaces that mip speaks of to a layer, and down by some levels.
func onLevel(p mip.Pixels, layer, level int) mip.Pixels {
	return mip.Pixels{Floats: moved(p.Floats, layer, level), Bytes: moved(p.Bytes, layer, level)}
}

func moved[T any](f access[T], layer, level int) access[T] {
	if f == nil {
		return nil
	}
	return func(texels []T, s texture.Surface, r image.Rectangle) error {
		s.Layer = layer
		s.Level += level
		return f(texels, s, r)
	}
}
