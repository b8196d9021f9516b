package convert

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/internal/arrival"
	"github.com/texelier/texelier/texture/mip"
)

// usage is what the channels of a texture hold, as they are seen. It decides what another format would lose.
type usage struct {
	format    formats.Format // that is seen
	scale     Scale
	low, high formats.RGBA // of the finite values
	nonFinite bool
	// softAlpha is set if any alpha of the top level is neither 0 nor 1.
	softAlpha bool

	// The rest has each channel's range as 0 to 1.
	count         float64
	sum           [4]float64
	fromGreen     [4]float64 // the sum of each channel's differences from green
	mostFromGreen formats.RGBA
	mostTint      float32 // between red and blue

	// Of a normal map that stores Z:
	vectors *mip.Vectors
	axes    []formats.Channel
	inward  bool    // some Z is negative
	oddZ    float64 // how many Z are not what X and Y would give
}

// newUsage measures normals too if a packing with Z is given. signed says that floats hold them from -1 to 1.
func newUsage(f formats.Format, p texture.Packing, signed bool) *usage {
	const most = math.MaxFloat32
	u := &usage{format: f, scale: ScaleOf(f)}
	u.low = formats.RGBA{most, most, most, most}
	u.high = formats.RGBA{-most, -most, -most, -most}
	if p != texture.AutoPacking && p.HasZ() {
		vectors := mip.VectorsOf(p, signed && f.Number() == formats.Float)
		u.vectors, u.axes = &vectors, p.Axes()
	}
	return u
}

// add counts texels in. top says that they are of level 0.
func (u *usage) add(values []formats.RGBA, top bool) {
	u.count += float64(len(values))
	for _, value := range values {
		unit := u.scale.ToUnit(value)
		for c, v := range value {
			if v-v != 0 { // NaN or infinite
				u.nonFinite = true
				continue
			}
			if v < u.low[c] {
				u.low[c] = v
			}
			if v > u.high[c] {
				u.high[c] = v
			}
			apart := abs(unit[c] - unit[formats.Green])
			if apart > u.mostFromGreen[c] {
				u.mostFromGreen[c] = apart
			}
			u.sum[c] += float64(unit[c])
			u.fromGreen[c] += float64(apart)
		}
		if tint := abs(unit[formats.Red] - unit[formats.Blue]); tint > u.mostTint {
			u.mostTint = tint
		}
		if alpha := unit[formats.Alpha]; top && alpha != 0 && alpha != 1 {
			u.softAlpha = true
		}
		if u.vectors != nil {
			normal := u.vectors.Get(unit)
			u.addNormal(normal[0], normal[1], normal[2])
		}
	}
}

func (u *usage) addNormal(x, y, z float32) {
	const horizon, slack = -0.1, 0.1
	if z < horizon {
		u.inward = true
	}
	if off := lengthOf(x, y, z) - 1; off > slack || off < -slack {
		u.oddZ++
	}
}

func (u *usage) merge(other *usage) {
	for c := range u.low {
		u.low[c], u.high[c] = min(u.low[c], other.low[c]), max(u.high[c], other.high[c])
		u.mostFromGreen[c] = max(u.mostFromGreen[c], other.mostFromGreen[c])
		u.sum[c] += other.sum[c]
		u.fromGreen[c] += other.fromGreen[c]
	}
	u.mostTint = max(u.mostTint, other.mostTint)
	u.count += other.count
	u.oddZ += other.oddZ
	u.nonFinite = u.nonFinite || other.nonFinite
	u.softAlpha = u.softAlpha || other.softAlpha
	u.inward = u.inward || other.inward
}

// usage is that of the sample alone.
func (s *sample) usage(p texture.Packing) *usage {
	u := newUsage(s.format, p, centredOnZero(s.values))
	u.add(s.values, true)
	return u
}

// bandsOf cuts the first levels of a texture into areas to read.
func bandsOf(t *texture.Texture, levels int) (bands []texture.Area) {
	d := t.Desc()
	for s := range d.Surfaces() {
		if s.Level < levels && !t.Meta.Missing[s.Face] {
			bands = append(bands, d.Whole(s).Bands(bandTexels, d.Format.Block().Height)...)
		}
	}
	return bands
}

// measure reads every texel of the first levels. The result does not depend on the number of workers.
func measure(ctx context.Context, t *texture.Texture, levels int, p texture.Packing) (*usage, error) {
	signed, err := hasSignedFloats(t)
	if err != nil {
		return nil, err
	}
	bands := bandsOf(t, levels)
	read := Reader(t, 0, t.Meta.Swizzle)
	parts := make([]*usage, len(bands))
	err = parallel.ForEach(ctx, len(bands), func() func(int) error {
		var values []formats.RGBA
		var bytes []formats.RGBA8
		return func(i int) error {
			parts[i] = newUsage(SeenFormat(t), p, signed)
			if read.Bytes != nil && t.Desc().Format.Class() == formats.Plain {
				bytes = resized(bytes, bands[i].Dx()*bands[i].Dy())
				err := read.Bytes(bytes, bands[i].Surface, bands[i].Rectangle)
				parts[i].addBytes(bytes, bands[i].Level == 0)
				return err
			}
			values = resized(values, bands[i].Dx()*bands[i].Dy())
			err := read.Floats(values, bands[i].Surface, bands[i].Rectangle)
			parts[i].add(values, bands[i].Level == 0)
			return err
		}
	})
	if err != nil {
		return nil, err
	}
	total := newUsage(SeenFormat(t), p, signed)
	for _, part := range parts {
		total.merge(part)
	}
	return total, nil
}

// hasSignedFloats reports a float texture whose normals, if it has any, run from -1 to 1.
func hasSignedFloats(t *texture.Texture) (bool, error) {
	if t.Desc().Format.Number() != formats.Float {
		return false, nil
	}
	s, err := takeSample(t)
	return centredOnZero(s.values), err
}

// IsOpaque reports whether every texel of the first levels has the alpha 1, as it is seen.
func IsOpaque(ctx context.Context, t *texture.Texture, levels int) (bool, error) {
	if arrival.Decoder(t) != nil && t.Meta.NoAlpha { // straight from its file, so there is no need to wait and see
		return true, nil
	}
	read := Reader(t, 0, t.Meta.Swizzle)
	if read.Bytes == nil {
		u, err := measure(ctx, t, levels, texture.AutoPacking)
		return err == nil && !u.usesAlpha(), err
	}
	bands := bandsOf(t, levels)
	var translucent atomic.Bool
	err := parallel.ForEach(ctx, len(bands), func() func(int) error {
		var texels []formats.RGBA8
		return func(i int) error {
			if translucent.Load() {
				return nil
			}
			texels = resized(texels, bands[i].Dx()*bands[i].Dy())
			err := read.Bytes(texels, bands[i].Surface, bands[i].Rectangle)
			common := uint8(math.MaxUint8)
			for _, texel := range texels {
				common &= texel[formats.Alpha]
			}
			if common != math.MaxUint8 {
				translucent.Store(true)
			}
			return err
		}
	})
	return err == nil && !translucent.Load(), err
}

// resized returns a buffer of some size, which is the given one if that has room.
func resized[T any](buffer []T, size int) []T { return slices.Grow(buffer[:0], size)[:size] }

// step is a difference that is still the same value, for the format.
func (u *usage) step() float32 {
	if u.format.FitsRGBA8() && !holdsBytes(u.format) || u.format.Class() == formats.Compressed {
		return 0.05 // five bits of red beside six of green
	}
	return 0.5 / 255
}

func (u *usage) usesAlpha() bool {
	_, full := u.format.Range()
	const a = formats.Alpha
	return u.format.Has(a) && u.count > 0 && (u.low[a] != full[a] || u.high[a] != full[a])
}

// uses reports whether a channel holds anything but what a format without it gives.
func (u *usage) uses(c formats.Channel) bool {
	if c == formats.Alpha {
		return u.usesAlpha()
	}
	return u.format.Has(c) && u.count > 0 && (u.low[c] != 0 || u.high[c] != 0)
}

func (u *usage) isGrey() bool {
	// Red and blue have the same precision, so they must not stray to opposite sides of green.
	return IsGrey(u.format) || max(u.mostFromGreen[formats.Red], u.mostFromGreen[formats.Blue], u.mostTint) <= u.step()
}

// isFiller reports a spare channel of a normal map that is empty, full, or a copy of green.
func (u *usage) isFiller(c formats.Channel) bool {
	if c == formats.Alpha || !u.format.Has(c) {
		return !u.uses(c)
	}
	// Blocks share their colours, so green disturbs the other two. A copy of green may once have been in blocks.
	const worstInBlocks, usualInBlocks = 0.35, 0.02
	if u.mostFromGreen[c] <= worstInBlocks && u.fromGreen[c]/u.count <= usualInBlocks {
		return true
	}
	worst, usual := u.step(), float64(u.step())
	if u.format.Class() == formats.Compressed {
		worst, usual = worstInBlocks, usualInBlocks
	}
	low, high := u.scale.ToUnit(u.low)[c], u.scale.ToUnit(u.high)[c]
	mean := u.sum[c] / u.count
	empty := high <= worst && mean <= usual
	full := low >= 1-worst && mean >= 1-usual
	return !u.uses(c) || empty || full
}

// rebuildsZ reports whether a shader that has only X and Y would find the Z that is stored.
func (u *usage) rebuildsZ() bool {
	const mostOdd = 0.05
	return !u.inward && u.oddZ <= mostOdd*u.count
}
