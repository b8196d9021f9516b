package check

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/internal/stats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// How far things may stray. Levels smaller than leastSide have too few texels to judge.
const (
	leastSide       = 16
	coverageDrift   = 0.05
	brightnessDrift = 0.1
	lengthSlack     = 0.1
	wrongLengths    = 0.05
)

func everything(op edit.Operation) mend {
	return func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return op(ctx, s, edit.Scope{All: true}, progress)
	}
}

func (c *checker) checkTexels() error {
	t, settings := c.state.Texture, c.state.Filtering()
	var levels []stats.Summary
	for level := range c.desc.Levels {
		s, err := stats.Measure(c.ctx, t, stats.Level(t, level, func(texture.Surface) bool { return true }), settings.AlphaTest())
		if levels = append(levels, s); err != nil {
			return err
		}
	}
	c.checkDrift(levels, settings.Purpose)
	c.checkNumbers(levels)
	c.checkAlpha(levels)
	if settings.Purpose == mip.Normal {
		if err := c.checkNormals(); err != nil {
			return err
		}
	}
	return c.checkSeams()
}

func (c *checker) checkDrift(levels []stats.Summary, p mip.Purpose) {
	drifts := func(strays func(top, s stats.Summary) bool) int {
		for level, s := range levels {
			if e := c.desc.Extent(level); max(e.Width, e.Height) >= leastSide && e.Width*e.Height >= leastSide*leastSide/2 && strays(levels[0], s) {
				return level
			}
		}
		return 0
	}
	remake := func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return s.Generate(ctx, 1, s.Texture.Desc().Levels, progress)
	}
	if level := drifts(func(top, s stats.Summary) bool { return math.Abs(s.Coverage-top.Coverage) > coverageDrift }); p == mip.Cutout && level > 0 {
		c.offerEdit(c.report(Warning, "coverage-drift", "%.0f%% of level 0 passes the alpha test, but %.0f%% of level %d: a cut-out thins or thickens with distance.",
			100*levels[0].Coverage, 100*levels[level].Coverage, level), "Make the lower levels anew, keeping coverage", remake)
	}
	slack := brightnessDrift
	if p == mip.Cutout { // which texels show changes from level to level
		slack *= 2
	}
	if level := drifts(func(top, s stats.Summary) bool {
		return math.Abs(s.Brightness-top.Brightness) > slack*top.Brightness+0.005
	}); p.IsColor() && level > 0 {
		c.offerEdit(c.report(Warning, "brightness-drift", "Level 0 has a mean brightness of %.3f, but level %d of %.3f: it darkens or brightens with distance.",
			levels[0].Brightness, level, levels[level].Brightness), "Make the lower levels anew, in linear light", remake)
	}
}

func (c *checker) checkNumbers(levels []stats.Summary) {
	var nan, infinite int64
	for _, s := range levels {
		nan, infinite = nan+s.NaN, infinite+s.Infinite
	}
	if nan+infinite == 0 {
		return
	}
	c.offerEdit(c.report(Warning, "nan", "%d values are NaN and %d infinite; filtering spreads them.", nan, infinite),
		"Make NaN 0, and infinity 65504", everything(edit.Recolor(func(t formats.RGBA) formats.RGBA {
			for i, v := range t {
				t[i] = mip.Finite(v)
			}
			return t
		})))
}

// withoutAlpha has the formats whose alpha costs memory or blending, and what holds their colour exactly.
var withoutAlpha = map[formats.Format]formats.Format{
	formats.BC2Unorm: formats.BC1Unorm, formats.BC3Unorm: formats.BC1Unorm, formats.L8A8: formats.L8, formats.L16A16: formats.L16,
	formats.B8G8R8A8Unorm: formats.B8G8R8X8Unorm, formats.R8G8B8A8Unorm: formats.B8G8R8X8Unorm,
}

func (c *checker) checkAlpha(levels []stats.Summary) {
	to, f := c.desc, c.desc.Format
	to.Format = withoutAlpha[f.Blocks()].WithSRGB(f.SRGB())
	if to.Format == formats.Unknown || c.Like != nil || !c.state.Texture.Meta.Swizzle.Identity() ||
		slices.ContainsFunc(levels, func(s stats.Summary) bool { return s.Min[formats.Alpha] < 1 }) {
		return
	}
	finding := c.report(Warning, "opaque-alpha", "Alpha is 1 everywhere, so %v holds the same picture.", to.Format)
	switch {
	case !c.accepts(to) || !file.ContainerOf(c.state.Texture).Holds(to.Format):
	case f.Class() == formats.Compressed:
		finding.offer(fmt.Sprintf("Use %v, at half the size", to.Format), func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
			t, err := colourHalves(s.Texture, to)
			return s.WithTexture(t), err
		})
	default:
		c.offerDesc(finding, fmt.Sprint("Use ", to.Format), to)
	}
}

// colourHalves returns the colour of BC2 or BC3 blocks as BC1, which reads endpoints in rising order another way.
func colourHalves(t *texture.Texture, to texture.Desc) (*texture.Texture, error) {
	made, err := texture.Computed(to, func(a texture.Area) (formats.Image, error) {
		from, _, err := t.Region(a.Surface, a.Rectangle)
		im := formats.NewImage(to.Format, a.Dx(), a.Dy())
		for at := 0; at < len(im.Data) && err == nil; at += 8 {
			block := binary.LittleEndian.Uint64(from.Data[at/im.Pitch*from.Pitch+2*(at%im.Pitch)+8:])
			switch first, second := block&0xffff, block>>16&0xffff; {
			case first == second:
				block &= math.MaxUint32
			case first < second:
				block = (block>>32^0x55555555)<<32 | first<<16 | second
			}
			binary.LittleEndian.PutUint64(im.Data[at:], block)
		}
		return im, err
	})
	if err == nil {
		made.Meta = t.Meta
		made.Meta.Alpha = texture.AlphaUnknown
		made.SetBacking(t.Backing())
	}
	return made, err
}

func (c *checker) checkNormals() error {
	f := c.desc.Format
	if f.SRGB() {
		c.report(Warning, "normal-srgb", "A normal map is marked sRGB, so the GPU will bend its vectors.").offer("Remove the mark", everything(edit.SRGB(false, false)))
	}
	source, err := convert.Source(c.state.Texture, 0, 0, mip.Normal)
	if err != nil || !f.Has(formats.Green) || !c.state.Texture.Meta.Swizzle.Identity() {
		return err
	}
	for level := range c.desc.Levels {
		share, err := c.wrongLengths(level, source.Coding)
		if err != nil {
			return err
		}
		if share > wrongLengths {
			c.offerEdit(c.report(Warning, "normal-length", "%.0f%% of the normals on level %d are not of unit length.", 100*share, level), "Renormalise them", everything(edit.Renormalise()))
			break
		}
	}
	return nil
}

func (c *checker) wrongLengths(level int, coding mip.Coding) (float64, error) {
	var bands []texture.Area
	for _, s := range stats.Level(c.state.Texture, level, func(texture.Surface) bool { return true }) {
		bands = append(bands, c.desc.Whole(s).Bands(1<<15, 4)...)
	}
	var wrong, all atomic.Int64
	err := parallel.For(c.ctx, len(bands), func(i int) error {
		texels := make([]formats.RGBA, bands[i].Dx()*bands[i].Dy())
		err := c.state.Texture.Decode(texels, bands[i].Surface, bands[i].Rectangle)
		all.Add(int64(len(texels)))
		wrong.Add(int64(len(slices.DeleteFunc(texels, func(t formats.RGBA) bool {
			if !coding.Signed {
				t = formats.RGBA{2*t[0] - 1, 2*t[1] - 1, 2*t[2] - 1}
			}
			if coding.Planar {
				return math.Hypot(float64(t[0]), float64(t[1])) <= 1+lengthSlack
			}
			return math.Abs(math.Sqrt(float64(t[0]*t[0]+t[1]*t[1]+t[2]*t[2]))-1) <= lengthSlack
		}))))
		return err
	})
	return float64(wrong.Load()) / float64(max(all.Load(), 1)), err
}
