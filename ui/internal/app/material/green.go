package material

import (
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Which way a normal map's green points is judged once, as the map goes into its slot. Were it judged again after
// each edit, flipping green would seem to do nothing.

// greenReason is how the direction of green was chosen.
type greenReason uint8

const (
	unknown greenReason = iota
	fromName
	fromTexels
	stated // by the artist, or by a model's type of file
)

// ChoseGreen notes that the artist has set GreenDown.
func (m *Material) ChoseGreen() { m.greenReason = stated }

// AboutGreen returns a line on the direction of green if that is a guess, and otherwise "".
func (m *Material) AboutGreen() string {
	direction := "up"
	if m.GreenDown {
		direction = "down"
	}
	switch m.greenReason {
	case fromName:
		return "Green points " + direction + ", going by the name."
	case fromTexels:
		return "Green points " + direction + ", going by the texels."
	default:
		return ""
	}
}

// examineNormals sets how a material reads its normal map, now by the name and later by the texels.
func (p *Preview) examineNormals(m *Material) {
	t := m.Textures[view.NormalSlot]
	n := parseName(t.Name())
	m.GreenDown, m.greenReason = n.mentions(greenDownWords), unknown
	if m.GreenDown || n.mentions(greenUpWords) {
		m.greenReason = fromName
	}
	state := t.state()
	if !isFlat(state.Texture) {
		return
	}
	p.reads++
	p.library.host.InBackground(func() func() {
		source, _ := convert.Source(state.Texture, 0, 0, mip.Normal) // drawing reports what cannot be read
		down, sure := greenPointsDown(state.Texture, state.Decided().Packing, source.Coding.Signed)
		return func() {
			p.reads--
			if m.Textures[view.NormalSlot] != t {
				return
			}
			m.Inputs[view.NormalSlot].Signed = source.Coding.Signed
			if sure && m.greenReason == unknown {
				m.GreenDown, m.greenReason = down, fromTexels
			}
		}
	})
}

// greenPointsDown tells by the slopes. Those of a real surface add up to nothing round any loop, so X changes down
// the picture as Y changes across it, with a sign that depends on the convention.
func greenPointsDown(t *texture.Texture, packing texture.Packing, signed bool) (down, sure bool) {
	const (
		patches, side = 6, 24 // each way
		leastShare    = 0.25  // of the agreement that there could be
		leastEvidence = 1e-3
	)
	if packing == texture.PackingObject {
		return false, false
	}
	e := t.Desc().Extent(0)
	read := convert.Seen(t).Floats
	vectors := mip.VectorsOf(packing, signed)
	var agreement, evidence float64
	for i := range patches * patches {
		corner := image.Pt((2*(i%patches)+1)*e.Width/(2*patches), (2*(i/patches)+1)*e.Height/(2*patches))
		patch := image.Rect(0, 0, side, side).Add(corner).Sub(image.Pt(side/2, side/2)).Intersect(e.Bounds())
		normals := make([]formats.RGBA, patch.Dx()*patch.Dy())
		if err := read(normals, texture.Surface{}, patch); err != nil {
			return false, false
		}
		for at, texel := range normals {
			normals[at] = vectors.Get(texel)
		}
		agrees, of := twist(normals, patch.Dx())
		agreement += agrees
		evidence += of
	}
	return agreement > 0, evidence > leastEvidence && math.Abs(agreement) > leastShare*evidence
}

// twist sums, over rows of normals, the product of how X's slope changes downward and how Y's does across.
// evidence is the most that the sum could be.
func twist(normals []formats.RGBA, width int) (agreement, evidence float64) {
	const flattestZ = 0.3 // a steeper slope is mostly rounding
	slope := func(at int, axis formats.Channel) float64 {
		return float64(normals[at][axis] / max(normals[at][formats.Blue], flattestZ))
	}
	for at := width; at < len(normals)-width; at++ {
		if x := at % width; x == 0 || x == width-1 {
			continue
		}
		downward := slope(at+width, formats.Red) - slope(at-width, formats.Red)
		across := slope(at+1, formats.Green) - slope(at-1, formats.Green)
		agreement += downward * across
		evidence += (downward*downward + across*across) / 2
	}
	return agreement, evidence
}
