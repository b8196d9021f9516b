package material

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
)

// Material is what one part of a mesh looks like.
type Material struct {
	Name string
	// The inputs have no textures here. A packing that is left on Auto is the texture's own.
	view.Material
	Textures [view.SlotCount]*Texture

	greenReason greenReason
}

func newMaterial() *Material { return &Material{Material: view.NewMaterial()} }

// SetShading also reads the roughness slot as the model usually does, if there is no texture in it.
func (m *Material) SetShading(to view.Shading) {
	m.Shading = to
	wantsGloss := to == view.SpecularGloss
	if m.Textures[view.RoughnessSlot] == nil && m.Gloss != wantsGloss {
		m.Gloss = wantsGloss
		m.Inputs[view.RoughnessSlot].Amount = 1 - m.Inputs[view.RoughnessSlot].Amount
	}
}

// Clear takes the texture out of a slot.
func (m *Material) Clear(slot view.Slot) {
	m.Textures[slot] = nil
	m.Inputs[slot] = slot.Usual(false)
	switch slot {
	case view.OpacitySlot:
		m.Alpha = view.Ignored
	case view.NormalSlot:
		m.greenReason = unknown
	default:
	}
}

// put fills one place.
func (m *Material) put(t *Texture, at place) {
	m.Textures[at.slot] = t
	m.Inputs[at.slot] = at.slot.Usual(true)
	m.Inputs[at.slot].Channel = at.channel
	switch at.slot {
	case view.RoughnessSlot:
		m.Gloss = at.gloss
	case view.OpacitySlot:
		m.DoubleSided = true
		m.Alpha = view.Blended
		if settings := t.state().Filtering(); settings.Purpose == mip.Cutout {
			m.Alpha, m.Threshold = view.Tested, float64(settings.AlphaTest())
		}
	default:
	}
}

// placeFor returns how a texture is best read for a slot that the artist has chosen.
func placeFor(t *Texture, slot view.Slot) place {
	state := t.state()
	places := placesByPurpose(parseName(t.Name()).places, state)
	if at := slices.IndexFunc(places, func(p place) bool { return p.slot == slot }); at >= 0 {
		return places[at]
	}
	switch {
	case slot == view.OpacitySlot && state.Guess.Alpha:
		return place{slot: slot, channel: alpha}
	case slot.IsColour(), slot == view.NormalSlot:
		return whole(slot)
	}
	return place{slot: slot, channel: red}
}

// placesByPurpose corrects what a name says, which may be nothing, by the texture's purpose. That comes from the
// artist, the folder's settings, the header or the texels.
func placesByPurpose(named []place, state edit.State) []place {
	if state.Texture == nil {
		return named
	}
	decided := state.Decided()
	places := mainPlaces(named, state)
	switch first := places[0].slot; {
	case first == view.NormalSlot && decided.Packing == texture.PackingABG:
		places = append(places, gloss(red)) // as the X-Ray engine has it
	case first == view.ColourSlot && decided.Purpose.IsColor() && decided.AlphaUse == mip.Opacity:
		places = append(places, place{slot: view.OpacitySlot, channel: alpha})
	}
	alphaIsAxis := decided.Purpose == mip.Normal && decided.Packing.Uses(formats.Alpha)
	if decided.Alpha && !alphaIsAxis {
		return places
	}
	return slices.DeleteFunc(places, func(p place) bool { return p.channel == alpha })
}

// mainPlaces returns at least one.
func mainPlaces(named []place, state edit.State) []place {
	decided := state.Decided()
	namedSlot := view.SlotCount
	if named != nil {
		namedSlot = named[0].slot
	}
	switch isNormal := decided.Purpose == mip.Normal; {
	case isNormal && namedSlot != view.NormalSlot:
		return []place{whole(view.NormalSlot)}
	case !isNormal && namedSlot == view.NormalSlot && looksLikeHeight(state):
		return []place{{slot: view.HeightSlot, channel: red}}
	case decided.Purpose.IsColor() && (named == nil || decided.Stated && !namedSlot.IsColour()):
		return []place{whole(view.ColourSlot)}
	case named == nil:
		return []place{roughness(red)}
	}
	return slices.Clone(named)
}

// looksLikeHeight is for a texture that is named as a normal map, and is none.
func looksLikeHeight(state edit.State) bool {
	decided := state.Decided()
	isSure := decided.Purpose == mip.Data && !decided.Unsure
	return isSure || convert.IsGrey(state.Texture.Desc().Format)
}

// fill puts a texture in those of its places that are empty.
func (m *Material) fill(t *Texture, places []place) {
	for _, at := range places {
		if m.Textures[at.slot] == nil {
			m.put(t, at)
		}
	}
}

// chooseShading goes by the slots that have textures.
func (m *Material) chooseShading() {
	spec, normal := m.Textures[view.SpecularSlot], m.Textures[view.NormalSlot]
	if spec != nil && normal != nil && normal.state().Decided().Packing == texture.PackingGA {
		m.fill(spec, []place{metalness(blue)}) // as Paradox's games have it, with gloss in alpha
	}
	switch {
	case m.Textures[view.MetalnessSlot] != nil:
		m.SetShading(view.MetalRoughness)
	case spec != nil:
		m.SetShading(view.SpecularGloss)
	}
}

// resolved returns the material with one version of each texture in its inputs.
func (m *Material) resolved(versionOf func(*Texture) version) view.Material {
	out := m.Material
	for slot, t := range m.Textures {
		if t == nil {
			continue
		}
		v := versionOf(t)
		if !isFlat(v.texture) {
			out.Inputs[slot] = view.Slot(slot).Usual(false)
			continue
		}
		in := &out.Inputs[slot]
		in.Texture = v.texture
		if in.Packing == texture.AutoPacking || v.repacked {
			in.Packing = v.packing
		}
	}
	return out
}
