package model

import (
	"fmt"

	"github.com/texelier/texelier/formats"
)

// A Material has glTF's meaning: each factor multiplies its map, or stands alone without one. Colours are linear.
type Material struct {
	Name string
	Maps []Map // at most one for each role

	// SpecularGloss says that Specular and Gloss apply, in place of Metalness and Roughness.
	SpecularGloss bool

	BaseColour           [4]float32
	Metalness, Roughness float32
	Emission             [3]float32 // with its strength multiplied in
	Specular             [3]float32
	Gloss                float32

	NormalScale, OcclusionStrength float32

	Alpha       AlphaMode
	Cutoff      float32 // for Mask
	DoubleSided bool

	WrapU, WrapV Wrap // of its first map
}

// plainMaterial is white, rough and not metal.
func plainMaterial(name string) Material {
	return Material{
		Name:              name,
		BaseColour:        [4]float32{1, 1, 1, 1},
		Roughness:         1,
		Specular:          [3]float32{1, 1, 1},
		Gloss:             1,
		NormalScale:       1,
		OcclusionStrength: 1,
		Cutoff:            0.5,
	}
}

// clampFactors keeps those that glTF bounds within 0 to 1.
func (m *Material) clampFactors() {
	for _, factor := range []*float32{
		&m.BaseColour[0], &m.BaseColour[1], &m.BaseColour[2], &m.BaseColour[3], &m.Metalness, &m.Roughness,
		&m.Specular[0], &m.Specular[1], &m.Specular[2], &m.Gloss, &m.OcclusionStrength,
	} {
		*factor = max(0, min(*factor, 1))
	}
}

// defaultMaterialName is for triangles that have no material.
const defaultMaterialName = "Default"

// A Map is a picture in one role.
type Map struct {
	Role    Role
	Channel formats.Channel // for the roles of one channel
	Image   *Image
}

// An Image is a picture file that has not been decoded. A model has one pointer for each, however often it is used.
type Image struct {
	Name string
	Path string // a regular file, or "" if the picture is embedded
	Data []byte // an embedded file's bytes, which must not be changed
}

// A Role is what a map gives its material.
type Role uint8

// The roles.
const (
	BaseColour Role = iota
	Normal
	Roughness
	Gloss
	Metalness
	Occlusion
	Emission
	Opacity
	Height
	Specular
	roleCount
)

var roleNames = [...]string{
	BaseColour: "base colour",
	Normal:     "normal",
	Roughness:  "roughness",
	Gloss:      "gloss",
	Metalness:  "metalness",
	Occlusion:  "occlusion",
	Emission:   "emission",
	Opacity:    "opacity",
	Height:     "height",
	Specular:   "specular",
}

func (r Role) String() string {
	if int(r) < len(roleNames) {
		return roleNames[r]
	}
	return fmt.Sprintf("role %d", uint8(r))
}

// An AlphaMode is what opacity does to a surface.
type AlphaMode uint8

// The alpha modes.
const (
	Opaque AlphaMode = iota // nothing
	Mask                    // cuts it away below the cutoff
	Blend                   // lets what is behind show through
)

// A Wrap is what a map shows outside 0 to 1.
type Wrap uint8

// The wraps.
const (
	Repeat Wrap = iota
	Mirror
	Clamp
)
