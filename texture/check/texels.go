package check

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
)

func everything(op edit.Operation) mend {
	return func(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
		return op(ctx, s, edit.Scope{All: true}, progress)
	}
}

// checkTexels judges by the purpose only where that is sure.
func (c *checker) checkTexels() error {
	if c.Wants(coverageDrift, brightnessDrift, notANumber, opaqueAlpha) {
		if err := c.checkLevels(); err != nil {
			return err
		}
	}
	if c.guess.Purpose == mip.Normal {
		if err := c.checkNormals(); err != nil {
			return err
		}
	}
	if !c.Wants(cubeSeam) {
		return nil
	}
	return c.checkSeams()
}

func (c *checker) checkLevels() error {
	t, settings := c.state.Texture, c.state.Filtering()
	var levels []stats.Summary
	for level := range c.desc.Levels {
		s, err := stats.MeasureAs(c.ctx, t, stats.Level(t, level, everySurface), settings)
		if err != nil {
			return err
		}
		levels = append(levels, s)
	}
	seenFromAfar := !c.guess.Unsure && !c.guess.Unscaled
	if seenFromAfar && settings.Purpose == mip.Cutout {
		c.checkCoverage(levels)
	}
	if seenFromAfar && settings.Purpose.IsColor() {
		c.checkBrightness(levels)
	}
	c.checkNumbers(levels)
	c.checkAlpha(levels)
	return nil
}

func (c *checker) checkNumbers(levels []stats.Summary) {
	var nan, infinite int64
	for _, s := range levels {
		nan, infinite = nan+s.NaN, infinite+s.Infinite
	}
	if nan+infinite == 0 {
		return
	}
	c.offerEdit(c.report(Warning, notANumber, "%d values are NaN and %d infinite; filtering spreads them.", nan, infinite),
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
	if c.guess.Unscaled && to.Bytes() == c.desc.Bytes() { // interface art is blended whatever its format
		return
	}
	finding := c.report(Warning, opaqueAlpha, "Alpha is 1 everywhere, so %v holds the same picture.", to.Format)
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
