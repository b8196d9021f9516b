package render

import (
	"image"
	"math"
	"math/bits"
	"sync"

	"github.com/texelier/texelier/formats"
)

// albedoTable says how much of an even environment glTF's specular BRDF mirrors: red times the reflectance head on,
// plus green. The root of the view's cosine runs across it and the roughness down, both from 0 to 1.
var albedoTable = sync.OnceValues(func() (formats.Image, error) {
	const side = 32
	texels := make([]formats.RGBA, side*side)
	for i := range texels {
		root, roughness := float64(i%side)/(side-1), float64(i/side)/(side-1)
		texels[i] = albedo(max(root*root, 1e-4), roughness*roughness)
	}
	table := formats.NewImage(formats.R32G32Float, side, side)
	return table, table.Encode(texels, image.Rect(0, 0, side, side), formats.Options{})
})

// albedo integrates over facets, drawn from GGX's distribution at the points of a Hammersley set.
func albedo(nv, alpha float64) formats.RGBA {
	const samples = 512
	alpha2 := alpha * alpha
	masking := func(cosine float64) float64 { return math.Sqrt(alpha2 + (1-alpha2)*cosine*cosine) }
	across := math.Sqrt(1 - nv*nv)
	var scale, bias float64
	for i := range uint32(samples) {
		share := (float64(i) + 0.5) / samples
		nh := math.Sqrt((1 - share) / (1 + (alpha2-1)*share))
		turn := math.Pi * (float64(bits.Reverse32(i))/(1<<32) + 0.5/samples) // the other half is its mirror image
		vh := across*math.Sqrt(1-nh*nh)*math.Cos(turn) + nv*nh
		nl := 2*vh*nh - nv
		if nl <= 0 {
			continue
		}
		weight := 2 * nl * vh / nh / (nv*masking(nl) + nl*masking(nv))
		away := 1 - vh
		grazing := away * away * away * away * away
		scale += weight * (1 - grazing)
		bias += weight * grazing
	}
	total := max(scale+bias, samples) // no surface gives back more than it gets
	return formats.RGBA{float32(scale / total), float32(bias / total)}
}
