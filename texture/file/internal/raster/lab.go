package raster

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
)

// xyzToSRGB takes XYZ, as shares of the white of D50, to linear sRGB, with Bradford's adaptation.
var xyzToSRGB = [3][3]float32{
	{3.1338561 * 0.96422, -1.6168667, -0.4906146 * 0.82521},
	{-0.9787684 * 0.96422, 1.9161415, 0.0334540 * 0.82521},
	{0.0719453 * 0.96422, -0.2289914, 1.4052427 * 0.82521},
}

// FromLab notes that a picture is CIE Lab, and returns what makes colours of its samples. Lightness runs from 0 to 1,
// and a and b have their 0 at the code that is half the range.
func (p *Picture) FromLab(id texture.NoteID, s Sample) Recolouring {
	p.NoteAs(texture.Unread, id, "The file is Lab. It is turned into sRGB.")
	span := float32(255)
	if s != Byte {
		span = 65535.0 / 256
	}
	return func(texels []formats.RGBA) {
		for i, t := range texels {
			y := (float32(100*t[0]) + 16) / 116
			a, b := float32(span*t[1])-128, float32(span*t[2])-128
			xyz := [3]float32{labCurve(y + a/500), labCurve(y), labCurve(y - b/200)}
			for c, row := range xyzToSRGB {
				light := float32(row[0]*xyz[0]) + float32(row[1]*xyz[1]) + float32(row[2]*xyz[2])
				texels[i][c] = srgb.Encode(min(max(light, 0), 1))
			}
		}
	}
}

// labCurve is a cube, with a straight foot.
func labCurve(v float32) float32 {
	const knee = 6.0 / 29
	if v > knee {
		return v * v * v
	}
	return 3 * knee * knee * (v - 4.0/29)
}
