package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// The Go side of inputs.glsl: which textures a material samples, and how each slot gets its values from them.

// slotMacros begin the names of each slot's macros.
var slotMacros = [view.SlotCount]string{
	view.ColourSlot: "COLOUR", view.NormalSlot: "NORMAL", view.RoughnessSlot: "ROUGHNESS",
	view.MetalnessSlot: "METALNESS", view.SpecularSlot: "SPECULAR", view.OcclusionSlot: "OCCLUSION",
	view.EmissionSlot: "EMISSION", view.OpacitySlot: "OPACITY", view.HeightSlot: "HEIGHT",
}

// inputs is a material with the textures that it samples, each once.
type inputs struct {
	*view.Material
	maps  []mapKey
	mapOf [view.SlotCount]int // for the slots that it reads
}

func inputsOf(m *view.Material) inputs {
	all := inputs{Material: m}
	for slot := range view.SlotCount {
		if !m.Reads(slot) {
			continue
		}
		in := m.Inputs[slot]
		key := mapKey{texture: in.Texture, format: sampledFormat(slot, in)}
		at := slices.IndexFunc(all.maps, func(other mapKey) bool {
			sameAlpha := in.Channel == assemble.Alpha && other.texture == in.Texture // which no curve touches
			return other == key || sameAlpha
		})
		if at < 0 {
			at = len(all.maps)
			all.maps = append(all.maps, key)
		}
		all.mapOf[slot] = at
	}
	return all
}

// sampledFormat has the GPU filter colour in linear light. For data it keeps a texture's own sRGB label, with which
// a game's GPU would bend the values too, but not the one that a picture has by custom.
func sampledFormat(slot view.Slot, in view.Input) formats.Format {
	f := in.Texture.Desc().Format.DefaultView()
	switch {
	case slot.IsColour() && in.Channel != assemble.Alpha:
		return f.WithSRGB(true)
	case in.Texture.Meta.Picture:
		return f.WithSRGB(false)
	}
	return f
}

// macros returns the definitions that compile in just what the material needs.
func (all inputs) macros() string {
	var text strings.Builder
	flag := func(name string, set bool) {
		if set {
			fmt.Fprintf(&text, "#define %s\n", name)
		}
	}
	for slot := range view.SlotCount {
		if !all.Reads(slot) {
			continue
		}
		name, in, f := slotMacros[slot], all.Inputs[slot], all.maps[all.mapOf[slot]].format
		fmt.Fprintf(&text, "#define %s_MAP %d\n", name, all.mapOf[slot])
		if slot.IsColour() {
			isColour := in.Channel != assemble.Alpha
			fmt.Fprintf(&text, "#define %s_CODED %t\n", name, isColour && !f.SRGB() && f.Number() != formats.Float)
			fmt.Fprintf(&text, "#define %s_PREMULTIPLIED %t\n", name, isColour && in.Texture.Premultiplied())
		}
	}
	packing := all.Inputs[view.NormalSlot].Packing
	flag("FLOATS", slices.ContainsFunc(all.maps, func(k mapKey) bool { return k.format.Number() == formats.Float }))
	flag("REBUILD_Z", all.Reads(view.NormalSlot) && !all.storesZ())
	flag("OBJECT_SPACE", all.Reads(view.NormalSlot) && packing == texture.PackingObject)
	flag("SPECULAR_GLOSS", all.Shading == view.SpecularGloss)
	flag("BLENDED", all.Alpha == view.Blended)
	flag("TESTED", all.Alpha == view.Tested)
	return text.String()
}

// storesZ is false too where the packing names a channel for Z that the texture lacks.
func (all inputs) storesZ() bool {
	in := all.Inputs[view.NormalSlot]
	if !in.Packing.HasZ() {
		return false
	}
	from, _, isChannel := in.Texture.Meta.Swizzle.Source(in.Packing.Axes()[2])
	return isChannel && in.Texture.Desc().Format.DefaultView().Has(from)
}

// channelsOf returns the channel, as it is seen, that each of a slot's values comes from.
func channelsOf(slot view.Slot, in view.Input) []formats.Channel {
	f := in.Texture.Desc().Format.DefaultView()
	oneChannel := !f.Has(formats.Green) && in.Texture.Meta.Swizzle.Identity()
	c := formats.Red
	switch {
	case slot == view.NormalSlot:
		return in.Packing.Axes()
	case in.Channel == assemble.Alpha, oneChannel && !f.Has(formats.Red):
		c = formats.Alpha
	case oneChannel: // which shows as grey
	case in.Channel != assemble.AllChannels:
		c = formats.Channel(in.Channel - assemble.Red)
	case slot.IsColour():
		return []formats.Channel{formats.Red, formats.Green, formats.Blue, formats.Alpha}
	}
	return []formats.Channel{c, c, c, formats.Alpha}
}

// mixer maps what a sampler returns to a slot's values: from 0 to 1, or for a normal from -1 to 1.
func (all inputs) mixer(slot view.Slot) (m view.Affine) {
	in := all.Inputs[slot]
	low, high := all.maps[all.mapOf[slot]].format.Range()
	if slot == view.NormalSlot && in.Signed {
		low = formats.RGBA{-1, -1, -1, -1}
	}
	for value, seen := range channelsOf(slot, in) {
		from, constant, isChannel := in.Texture.Meta.Swizzle.Source(seen)
		var scale float32
		if isChannel {
			scale = 1 / (high[from] - low[from])
			constant = -low[from] * scale
		}
		if slot == view.NormalSlot {
			scale, constant = 2*scale, 2*constant-1
		}
		if slot == view.NormalSlot && value == 1 && all.GreenDown {
			scale, constant = -scale, -constant
		}
		if isChannel {
			m.Rows[value][from] = scale
		}
		m.Constant[value] = constant
	}
	return m
}

// placement returns the scale and the shift that take a place on the texture as it is seen to the stored one.
func placement(flip texture.Flip) [4]float32 {
	p := [4]float32{1, 1, 0, 0}
	for axis, bit := range []texture.Flip{texture.FlipX, texture.FlipY} {
		if flip&bit != 0 {
			p[axis], p[2+axis] = -1, 1
		}
	}
	return p
}

// bind puts the maps on the texture units from first on, and sets the uniforms of inputs.glsl.
func (all inputs) bind(p *program, held *mapCache, filter view.Filter, first int) {
	for i, key := range all.maps {
		gl.ActiveTexture(gl.TEXTURE0 + uint32(first+i))
		held.find(key).bindFiltered(filter, all.WrapU)
		gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrapModes[all.WrapV])
		p.setVector(element("placements", i), placement(key.texture.Meta.Flip))
	}
	gl.ActiveTexture(gl.TEXTURE0)
	for slot, in := range all.Inputs {
		p.setInt(element("maps", slot), first+slot)
		factor := [3]float64{in.Amount, in.Amount, in.Amount}
		if view.Slot(slot).IsColour() {
			factor = [3]float64{in.Amount * in.Tint[0], in.Amount * in.Tint[1], in.Amount * in.Tint[2]}
		}
		p.setDirection(element("factors", slot), factor)
		if all.Reads(view.Slot(slot)) {
			mixer := all.mixer(view.Slot(slot))
			p.setMatrix(element("mixers", slot), mixer.Rows)
			p.setVector(element("constants", slot), mixer.Constant)
		}
	}
}
