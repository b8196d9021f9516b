package samples

import (
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// The numbers in this file were chosen by eye.

const plateEdge = 512

// Material returns the pictures of one material, the base colour first: painted steel plates, riveted and rusting.
func Material() []Sample {
	picture := func(suffix string, purpose mip.Purpose, paint func(u, v float64) colour) Sample {
		return Sample{
			File: "plates_" + suffix + ".png", size: square(plateEdge), format: formats.R8G8B8A8Unorm, purpose: purpose,
			paint: func(_ texture.Face, u, v, _ float64) colour { return paint(u, v) },
		}
	}
	return []Sample{
		picture("basecolor", mip.Color, plateColour),
		picture("normal", mip.Normal, func(u, v float64) colour { return normalOf(plateHeight, u, v, 7) }),
		picture("orm", mip.Data, plateData),
		picture("emission", mip.Color, func(u, v float64) colour {
			return colour{1, 0.42, 0.06, 1}.times(plateAt(u, v).lamp).coded()
		}),
	}
}

// plate is one place of the plates. Each of its numbers runs from 0 to 1.
type plate struct {
	inside      float64 // 0 in the gap between two plates
	rivet       float64 // the height of its head
	lamp        float64
	edge        float64 // how far the gap is, in widths of a plate
	alternating bool
}

func plateAt(u, v float64) plate {
	row, y := math.Modf(2 * (v + 1))
	column, x := math.Modf(2*(u+1) + row/2)
	p := plate{edge: min(x, 1-x, y, 1-y), alternating: int(row+column)%2 == 0}
	p.inside = ramp(0.004, 0.03, p.edge)
	const rivets, margin, radius = 5, 0.085, 0.028
	nearest := func(t float64) float64 {
		const pitch = (1 - 2*margin) / (rivets - 1)
		return math.Abs(math.Remainder(t-margin, pitch))
	}
	inward := math.Abs(p.edge - margin)
	fromRivet := min(math.Hypot(inward, nearest(x)), math.Hypot(inward, nearest(y)))
	fromRivet = max(fromRivet, math.Hypot(nearest(x), nearest(y)))
	p.rivet = math.Sqrt(max(1-fromRivet*fromRivet/(radius*radius), 0))
	if p.alternating {
		p.lamp = ramp(0.022, 0.016, math.Hypot(max(math.Abs(x-0.5)-0.13, 0), y-0.5))
	}
	return p
}

// wear returns how far the paint is gone at a place, and how much rust there is.
func (p plate) wear(u, v float64) (bare, rust float64) {
	chips := noise(16*(u+1), 16*(v+1), 1, 16) + 0.3*ramp(0.09, 0.01, p.edge)
	bare = max(ramp(0.66, 0.68, chips), ramp(0.1, 0.4, p.rivet))
	if !p.alternating {
		bare = 1
	}
	rust = ramp(0.6, 0.72, noise(8*(u+1), 8*(v+1), 4, 8)+0.25*ramp(0.05, 0, p.edge))
	return bare * (1 - p.lamp), rust * (1 - p.lamp)
}

func plateHeight(u, v float64) float64 {
	p := plateAt(u, v)
	bare, rust := p.wear(u, v)
	return 0.6*p.inside + 0.6*p.rivet - 0.3*p.lamp - 0.04*bare + 0.16*rust*noise(64*(u+1), 64*(v+1), 2, 64)
}

func plateColour(u, v float64) colour {
	p := plateAt(u, v)
	bare, rust := p.wear(u, v)
	c := mix(colour{0.02, 0.16, 0.24, 1}, colour{0.62, 0.61, 0.6, 1}, bare)
	c = mix(c, colour{0.3, 0.09, 0.025, 1}.times(0.3+noise(32*u, 32*v, 6, 32)), rust)
	return mix(c, colour{0.05, 0.03, 0.01, 1}, max(p.lamp, 1-p.inside)).coded()
}

// plateData has occlusion, roughness and metalness, as glTF packs them.
func plateData(u, v float64) colour {
	p := plateAt(u, v)
	bare, rust := p.wear(u, v)
	smudges := noise(8*u, 8*v, 9, 8)
	roughness := (0.12+0.3*smudges)*(1-rust) + 0.9*rust
	return colour{0.3 + 0.7*p.inside, roughness, bare * (1 - rust), 1}
}

// normalOf returns a texel of the normal map, with green up, of a surface that is some texels deep.
func normalOf(height func(u, v float64) float64, u, v, depth float64) colour {
	const step = 1.0 / 512
	x := depth * (height(u-step, v) - height(u+step, v)) / 2
	y := depth * (height(u, v+step) - height(u, v-step)) / 2
	length := math.Sqrt(x*x + y*y + 1)
	return colour{0.5 + x/length/2, 0.5 + y/length/2, 0.5 + 1/length/2, 1}
}
