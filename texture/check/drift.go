package check

import (
	"context"
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
)

// Nearly every shipped texture has levels that stray a little from its top. These are the amounts that a player sees.
const (
	leastSide = 16 // smaller levels have too few texels to judge

	// Artists thicken the lower levels of foliage on purpose, so that counts only once the gaps close.
	mostThinning, mostThinningShare     = 0.05, 0.25 // of the surface, and of what level 0 covers
	mostThickening, mostThickeningShare = 0.15, 0.5  // of the surface, and of what level 0 leaves open

	mostBrightnessStep = 0.1 // of the range of sRGB codes, which the eye sees as even steps
	mostLightChange    = 0.3 // for floats, of the brightness of level 0
)

// firstStray returns the first level that is large enough to judge and strays from the top, or 0.
func (c *checker) firstStray(levels []stats.Summary, strays func(top, level stats.Summary) bool) int {
	for level, s := range levels {
		e := c.desc.Extent(level)
		largeEnough := max(e.Width, e.Height) >= leastSide && e.Width*e.Height >= leastSide*leastSide/2
		if largeEnough && strays(levels[0], s) {
			return level
		}
	}
	return 0
}

func remakeLevels(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
	return s.Generate(ctx, 1, s.Texture.Desc().Levels, progress)
}

func (c *checker) checkCoverage(levels []stats.Summary) {
	level := c.firstStray(levels, func(top, s stats.Summary) bool {
		gain := s.Coverage - top.Coverage
		thins := -gain > max(mostThinning, mostThinningShare*top.Coverage)
		thickens := gain > max(mostThickening, mostThickeningShare*(1-top.Coverage))
		return thins || thickens
	})
	if level == 0 {
		return
	}
	f := c.report(Warning, coverageDrift,
		"%.0f%% of level 0 passes the alpha test, but %.0f%% of level %d: a cut-out thins or thickens with distance.",
		100*levels[0].Coverage, 100*levels[level].Coverage, level)
	c.offerEdit(f, "Make the lower levels anew, keeping coverage", remakeLevels)
}

// fadesToGrey reports a detail texture, whose levels rise to the grey that changes nothing.
// Careless filtering only darkens.
func fadesToGrey(levels []stats.Summary) bool {
	return slices.ContainsFunc(levels[1:], func(s stats.Summary) bool {
		low, high := slices.Min(s.Mean[:3]), slices.Max(s.Mean[:3])
		return low > 0.45 && high < 0.55 && s.Brightness > (1+mostLightChange)*levels[0].Brightness
	})
}

func (c *checker) differsInBrightness(top, s stats.Summary) bool {
	step := srgb.Encode(float32(s.Brightness)) - srgb.Encode(float32(top.Brightness))
	visible := math.Abs(float64(step)) > mostBrightnessStep
	if c.desc.Format.Number() == formats.Float {
		return visible && math.Abs(s.Brightness-top.Brightness) > mostLightChange*top.Brightness
	}
	return visible
}

func (c *checker) checkBrightness(levels []stats.Summary) error {
	if fadesToGrey(levels) {
		return nil
	}
	level := c.firstStray(levels, func(top, s stats.Summary) bool {
		if c.guess.Purpose == mip.Cutout && s.Coverage == 0 {
			return false // nothing shows, which is a matter of coverage
		}
		return c.differsInBrightness(top, s)
	})
	if level == 0 {
		return nil
	}
	if c.desc.Kind == texture.KindCube {
		light, err := c.overSphere()
		if err != nil || c.firstStray(light, c.differsInBrightness) == 0 {
			return err
		}
	}
	f := c.report(Warning, brightnessDrift,
		"Level 0 has a mean brightness of %.3f, but level %d of %.3f: it darkens or brightens with distance.",
		levels[0].Brightness, level, levels[level].Brightness)
	c.offerEdit(f, "Make the lower levels anew, in linear light", remakeLevels)
	return nil
}
