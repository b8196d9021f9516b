package check

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"sync/atomic"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
)

// A level is faulty if too many of its normals are too far from unit length. Blocks of four colours bend them further.
const (
	lengthSlack, mostWrongLengths           = 0.1, 0.05
	blockLengthSlack, mostWrongBlockLengths = 0.2, 0.15
)

func (c *checker) lengthLimits() (slack float32, mostWrong float64) {
	switch c.desc.Format.Blocks() {
	case formats.BC1Unorm, formats.BC1RGBUnorm, formats.BC2Unorm, formats.BC3Unorm,
		formats.ETC2RGBUnorm, formats.ETC2RGBAUnorm:
		return blockLengthSlack, mostWrongBlockLengths
	}
	return lengthSlack, mostWrongLengths
}

func (c *checker) checkNormals() error {
	if c.desc.Format.SRGB() {
		c.report(Warning, normalSRGB, "A normal map is marked sRGB, so the GPU will bend its vectors.").
			offer("Remove the mark", onWholeTexture(edit.SRGB(false, false)))
	}
	if !convert.SeenFormat(c.state.Texture).Has(formats.Green) || !c.Wants(normalLength) {
		return nil
	}
	slack, mostWrong := c.lengthLimits()
	var faulty []int
	var firstShare float64
	judged := c.desc.Levels
	if c.guess.Packing.Uses(formats.Alpha) { // an engine's own tools make these levels, as its shaders expect them
		judged = 1
	}
	for level := range judged {
		share, err := c.wrongLengths(level, slack)
		if err != nil {
			return err
		}
		if share > mostWrong {
			faulty = append(faulty, level)
			firstShare = cmp.Or(firstShare, share)
		}
	}
	if faulty != nil {
		f := c.report(Warning, normalLength, "%.0f%% of the normals on level %d are not of unit length.",
			100*firstShare, faulty[0])
		c.offerEdit(f, "Renormalise them on "+levelNames(faulty), renormalise(faulty))
	}
	return nil
}

func levelNames(levels []int) string {
	if len(levels) == 1 {
		return fmt.Sprint("level ", levels[0])
	}
	var numbers []string
	for _, level := range levels {
		numbers = append(numbers, strconv.Itoa(level))
	}
	return "levels " + names.And(numbers)
}

// renormalise mends some levels, and on those only the normals that are off.
func renormalise(levels []int) fixFunc {
	return func(ctx context.Context, s edit.State, _ texture.Progress) (_ edit.State, err error) {
		op := edit.RenormaliseBeyond(lengthSlack / 2)
		origins := s.Origins // a fix does not make a level hand-made
		for _, level := range levels {
			for _, at := range stats.Level(s.Texture, level, everySurface) {
				s, err = op(ctx, s, edit.Scope{Area: s.Texture.Desc().Whole(at)}, nil)
				if err != nil {
					return s, err
				}
				s.Origins = origins
			}
		}
		return s, nil
	}
}

func everySurface(texture.Surface) bool { return true }

// wrongLengths returns the share of a level's normals that are off. Where Z is rebuilt, they can only be too long.
func (c *checker) wrongLengths(level int, slack float32) (float64, error) {
	t := c.state.Texture
	source, err := convert.Source(t, 0, 0, mip.Normal)
	if err != nil {
		return 0, err
	}
	const bandTexels, blockRows = 1 << 15, 4
	vectors := mip.VectorsOf(c.guess.Packing, source.Coding.Signed)
	read := convert.Seen(t)
	var bands []texture.Area
	for _, s := range stats.Level(t, level, everySurface) {
		bands = append(bands, c.desc.Whole(s).Bands(bandTexels, blockRows)...)
	}
	var wrong, all atomic.Int64
	err = parallel.For(c.ctx, len(bands), func(i int) error {
		texels := make([]formats.RGBA, bands[i].Dx()*bands[i].Dy())
		err := read.Floats(texels, bands[i].Surface, bands[i].Rectangle)
		var count int64
		for _, texel := range texels {
			if convert.IsOffLength(vectors.Get(texel), slack) {
				count++
			}
		}
		all.Add(int64(len(texels)))
		wrong.Add(count)
		return err
	})
	return float64(wrong.Load()) / float64(max(all.Load(), 1)), err
}
