package check

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
)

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
	t := c.state.Texture
	settings := c.state.Filtering()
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
		if err := c.checkBrightness(levels); err != nil {
			return err
		}
	}
	c.checkNumbers(levels)
	c.checkAlpha(levels)
	return nil
}

func (c *checker) checkNumbers(levels []stats.Summary) {
	var nan, infinite int64
	for _, s := range levels {
		nan += s.NaN
		infinite += s.Infinite
	}
	if nan+infinite == 0 {
		return
	}
	f := c.report(Warning, notANumber, "%d values are NaN and %d infinite; filtering spreads them.", nan, infinite)
	c.offerEdit(f, "Make NaN 0, and infinity 65504", onWholeTexture(edit.Recolor(finite)))
}

func finite(t formats.RGBA) formats.RGBA {
	for i, v := range t {
		t[i] = mip.Finite(v)
	}
	return t
}

// withoutAlpha has the formats whose alpha costs memory or blending, and what holds their colour exactly.
var withoutAlpha = map[formats.Format]formats.Format{
	formats.BC2Unorm:      formats.BC1Unorm,
	formats.BC3Unorm:      formats.BC1Unorm,
	formats.L8A8:          formats.L8,
	formats.L16A16:        formats.L16,
	formats.B8G8R8A8Unorm: formats.B8G8R8X8Unorm,
	formats.R8G8B8A8Unorm: formats.B8G8R8X8Unorm,
}

func (c *checker) checkAlpha(levels []stats.Summary) {
	from := c.desc.Format
	to := c.desc
	to.Format = withoutAlpha[from.Blocks()].WithSRGB(from.SRGB())
	usesAlpha := slices.ContainsFunc(levels, func(s stats.Summary) bool { return s.Min[formats.Alpha] < 1 })
	if usesAlpha || to.Format == formats.Unknown || c.Like != nil || !c.state.Texture.Meta.Swizzle.Identity() {
		return
	}
	if c.guess.Unscaled && to.Bytes() == c.desc.Bytes() { // interface art is blended whatever its format
		return
	}
	f := c.report(Warning, opaqueAlpha, "Alpha is 1 everywhere, so %v holds the same picture.", to.Format)
	if !c.accepts(to) || !file.ContainerOf(c.state.Texture).Holds(to.Format) {
		return
	}
	if from.Class() != formats.Compressed {
		c.offerDesc(f, fmt.Sprint("Use ", to.Format), to)
		return
	}
	dropAlpha := func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		t, err := colourHalves(s.Texture, to)
		return s.WithTexture(t), err
	}
	f.offer(fmt.Sprintf("Use %v, at half the size", to.Format), dropAlpha)
}

// colourHalves returns the colour of BC2 or BC3 blocks as BC1.
func colourHalves(t *texture.Texture, to texture.Desc) (*texture.Texture, error) {
	const half = 8 // bytes; the colour comes second
	made, err := texture.Computed(to, func(a texture.Area) (formats.Image, error) {
		im := formats.NewImage(to.Format, a.Dx(), a.Dy())
		from, _, err := t.Region(a.Surface, a.Rectangle)
		if err != nil {
			return im, err
		}
		for at := 0; at < len(im.Data); at += half {
			block := from.Data[at/im.Pitch*from.Pitch+2*(at%im.Pitch):]
			binary.LittleEndian.PutUint64(im.Data[at:], withFourColours(binary.LittleEndian.Uint64(block[half:])))
		}
		return im, nil
	})
	if err != nil {
		return nil, err
	}
	made.Meta = t.Meta
	made.Meta.Alpha = texture.AlphaUnknown
	made.SetBacking(t.Backing())
	return made, nil
}

// withFourColours returns a colour block of BC2 or BC3 as one that BC1 reads alike.
// BC1 has three colours and a clear one unless the first endpoint is the greater.
func withFourColours(block uint64) uint64 {
	const swapEndpoints = 0x55555555 // the low bit of each index
	first, second, indices := block&0xffff, block>>16&0xffff, block>>32
	switch {
	case first == second:
		indices = 0
	case first < second:
		first, second = second, first
		indices ^= swapEndpoints
	}
	return indices<<32 | second<<16 | first
}
