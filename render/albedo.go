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

// albedo integrates over the facets that the eye sees, drawn at the points of a Hammersley set. Stretched to an alpha
// of 1, their normals are the view plus an even spread over a cap of the sphere (Dupuy and Benyoub, 2023).
func albedo(nv, alpha float64) formats.RGBA {
	const samples = 256
	alpha2 := alpha * alpha
	masking := func(cosine float64) float64 { return math.Sqrt(alpha2 + (1-alpha2)*cosine*cosine) }
	across := math.Sqrt(1 - nv*nv)
	viewX, viewZ := alpha*across/masking(nv), nv/masking(nv)
	var scale, bias float64
	for i := range uint32(samples) {
		z := (float64(i)+0.5)/samples*(1+viewZ) - viewZ
		turn := math.Pi * (float64(bits.Reverse32(i))/(1<<32) + 0.5/samples) // the other half is its mirror image
		sin, cos := math.Sincos(turn)
		radius := math.Sqrt(1 - z*z)
		hx, hy, hz := alpha*(radius*cos+viewX), alpha*radius*sin, z+viewZ
		length := math.Sqrt(hx*hx + hy*hy + hz*hz)
		vh := (across*hx + nv*hz) / length
		nl := 2*vh*hz/length - nv
		if nl <= 0 {
			continue
		}
		unshadowed := nl * (nv + masking(nv)) / (nv*masking(nl) + nl*masking(nv))
		away := 1 - vh
		grazing := away * away * away * away * away
		scale += unshadowed * (1 - grazing)
		bias += unshadowed * grazing
	}
	return formats.RGBA{float32(scale / samples), float32(bias / samples)}
}
