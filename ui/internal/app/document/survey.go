package document

import (
	"context"
	"slices"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/stats"
)

// Chain is the levels of one face or layer, under an alpha test.
type Chain struct {
	Texture   *texture.Texture
	Layer     int
	Face      texture.Face
	Threshold float32
}

// Survey sums each level up, the small ones first. A level that is still to come is nil.
func (c Chain) Survey(ctx context.Context, sofar func([]*stats.Summary)) ([]*stats.Summary, error) {
	const slow = 1 << 22 // texels, before which the levels so far are worth showing
	inChain := func(s texture.Surface) bool { return s.Layer == c.Layer && s.Face == c.Face }
	d := c.Texture.Desc()
	levels := make([]*stats.Summary, d.Levels)
	for level := d.Levels - 1; level >= 0; level-- {
		if e := d.Extent(level); e.Width*e.Height*e.Depth >= slow {
			sofar(slices.Clone(levels))
		}
		surfaces := stats.Level(c.Texture, level, inChain)
		summary, err := stats.Measure(ctx, c.Texture, surfaces, c.Threshold)
		if err != nil {
			return levels, err
		}
		levels[level] = &summary
	}
	return levels, nil
}
