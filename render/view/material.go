package view

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// Slot is one property of a material.
type Slot uint8

// The slots. The shaders know them by number.
const (
	ColourSlot Slot = iota
	NormalSlot
	RoughnessSlot // or gloss, as Material.Gloss says
	MetalnessSlot // only with MetalRoughness
	SpecularSlot  // only with SpecularGloss
	OcclusionSlot
	EmissionSlot
	OpacitySlot
	HeightSlot

	// SlotCount is how many there are.
	SlotCount
)

var slotNames = []string{
	ColourSlot: "Base colour", NormalSlot: "Normal", RoughnessSlot: "Roughness", MetalnessSlot: "Metalness",
	SpecularSlot: "Specular", OcclusionSlot: "Occlusion", EmissionSlot: "Emission", OpacitySlot: "Opacity",
	HeightSlot: "Height",
}

// String returns the name that the window shows.
func (s Slot) String() string { return nameOf(s, slotNames) }

// IsColour reports whether the slot takes a colour, whose stored values are sRGB codes unless they are floats.
func (s Slot) IsColour() bool { return s == ColourSlot || s == SpecularSlot || s == EmissionSlot }

// Shading is the model by which a material reflects light.
type Shading uint8

// The models.
const (
	MetalRoughness Shading = iota // glTF's own
	SpecularGloss                 // that of KHR_materials_pbrSpecularGlossiness
)

var shadingNames = []string{MetalRoughness: "Metal, roughness", SpecularGloss: "Specular, gloss"}

// String returns the name that the window shows.
func (s Shading) String() string { return nameOf(s, shadingNames) }

// Uses reports whether the model reads a slot.
func (s Shading) Uses(slot Slot) bool {
	if s == SpecularGloss {
		return slot != MetalnessSlot
	}
	return slot != SpecularSlot
}

// Input is what one slot holds.
type Input struct {
	// Texture may be nil. Its first surface is sampled with all its levels, as its flip and swizzle show it.
	// A picture without levels gets them from the GPU.
	Texture *texture.Texture
	// Channel is the one to read. AllChannels is red, green and blue for a colour, and otherwise red.
	Channel assemble.Channel
	// Packing is where a normal map has its axes, and Signed says that its floats run from -1 to 1.
	Packing texture.Packing
	Signed  bool
	// Amount multiplies the texture, and without one is the slot's value. It is the strength of a normal map or of
	// occlusion, and for height the depth of black below white, in widths of the texture.
	Amount float64
	// Tint multiplies a colour, in linear light.
	Tint [3]float64
}

// Material is the inputs of a surface, and how to read them. Start from [NewMaterial].
type Material struct {
	Inputs    [SlotCount]Input
	Shading   Shading
	Gloss     bool // the roughness slot holds 1 minus the roughness
	GreenDown bool // the normal map's Y points down the picture

	Alpha        AlphaUse // what opacity does
	Threshold    float64  // the least opacity that shows when it is Tested
	DoubleSided  bool
	WrapU, WrapV Wrap
}

// NewMaterial returns an opaque grey plastic.
func NewMaterial() Material {
	m := Material{Alpha: Ignored, Threshold: 0.5}
	for slot := range SlotCount {
		m.Inputs[slot] = slot.Usual(false)
	}
	return m
}

// Usual returns the input that a slot starts with, either to go with a texture or to stand alone.
func (s Slot) Usual(textured bool) Input {
	in := Input{Amount: 1, Tint: [3]float64{1, 1, 1}}
	switch {
	case s == HeightSlot:
		in.Amount = 0.03
	case textured:
	case s == ColourSlot, s == RoughnessSlot:
		in.Amount = 0.5
	case s == SpecularSlot:
		in.Amount = 0.04
	case s == MetalnessSlot, s == EmissionSlot:
		in.Amount = 0
	}
	return in
}

// Reads reports whether a slot has a texture that counts for how the material looks.
func (m *Material) Reads(s Slot) bool {
	if s == OpacitySlot && m.Alpha == Ignored {
		return false
	}
	return m.Inputs[s].Texture != nil && m.Shading.Uses(s)
}

// Environment is the light that comes from all round, as two cubes of linear light. Package reflection makes them.
type Environment struct {
	Reflections *texture.Texture // its levels are blurred for a roughness that rises evenly from 0 to 1
	Irradiance  *texture.Texture
}
