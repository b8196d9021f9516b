package model

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/texelier/texelier/formats"
)

// A uvLayout is how a map lies on its mesh. A part has one, that of its first map, since a vertex has one UV.
type uvLayout struct {
	set       whole
	placement uvTransform
}

func (t *gltfTextureInfo) layout() uvLayout {
	extension := t.Extensions.Transform
	placement := uvTransform{
		scale:  valueOr(extension.Scale, unmovedUVs.scale),
		offset: valueOr(extension.Offset, unmovedUVs.offset),
	}
	placement.sin, placement.cos = math.Sincos(extension.Rotation)
	return uvLayout{set: valueOr(extension.TexCoord, t.TexCoord), placement: placement}
}

var (
	alphaModes = map[string]AlphaMode{"MASK": Mask, "BLEND": Blend}
	wrapModes  = map[whole]Wrap{33648: Mirror, 33071: Clamp}
)

// part returns that of a material, which may be absent.
func (r *gltfReader) part(ctx context.Context, index whole) (part *gltfPart, err error) {
	if part, ok := r.partOf[index]; ok {
		return part, nil
	}
	described := &gltfMaterial{Name: defaultMaterialName}
	if index != absent {
		described, err = item(r.Materials, index, "material")
		if err != nil {
			return nil, err
		}
	}
	part = &gltfPart{
		material: plainMaterial(cmp.Or(described.Name, fmt.Sprintf("Material %d", index+1))),
		layout:   uvLayout{placement: unmovedUVs},
	}
	if err := described.setFactors(&part.material); err != nil {
		return nil, err
	}
	part.material.clampFactors()
	if err := r.addMaps(ctx, part, described.textureUses()); err != nil {
		return nil, err
	}
	r.partOf[index] = part
	r.parts = append(r.parts, part)
	return part, nil
}

func (m *gltfMaterial) setFactors(to *Material) error {
	to.Alpha = alphaModes[m.AlphaMode]
	to.Cutoff = valueOr(m.AlphaCutoff, 0.5)
	to.DoubleSided = m.DoubleSided
	if m.NormalTexture != nil {
		to.NormalScale = valueOr(m.NormalTexture.Scale, 1)
	}
	if m.OcclusionTexture != nil {
		to.OcclusionStrength = valueOr(m.OcclusionTexture.Strength, 1)
	}
	if err := setNumbers(to.Emission[:], m.EmissiveFactor, "colour"); err != nil {
		return err
	}
	for i, factor := range to.Emission {
		to.Emission[i] = max(0, min(factor*valueOr(m.Extensions.Emission.EmissiveStrength, 1), math.MaxFloat32))
	}
	if older := m.Extensions.SpecularGloss; older != nil {
		to.SpecularGloss = true
		to.Gloss = valueOr(older.GlossinessFactor, 1)
		return cmp.Or(
			setNumbers(to.BaseColour[:], older.DiffuseFactor, "colour"),
			setNumbers(to.Specular[:], older.SpecularFactor, "colour"),
		)
	}
	to.Metalness = valueOr(m.PBRMetallicRoughness.MetallicFactor, 1)
	to.Roughness = valueOr(m.PBRMetallicRoughness.RoughnessFactor, 1)
	return setNumbers(to.BaseColour[:], m.PBRMetallicRoughness.BaseColorFactor, "colour")
}

type textureUse struct {
	info    *gltfTextureInfo // nil if the role has no map
	channel formats.Channel
}

func (m *gltfMaterial) textureUses() (uses [roleCount]textureUse) {
	if older := m.Extensions.SpecularGloss; older != nil {
		uses[BaseColour].info = older.DiffuseTexture
		uses[Specular].info = older.SpecularGlossinessTexture
		uses[Gloss] = textureUse{older.SpecularGlossinessTexture, formats.Alpha}
	} else {
		uses[BaseColour].info = m.PBRMetallicRoughness.BaseColorTexture
		uses[Roughness] = textureUse{m.PBRMetallicRoughness.MetallicRoughnessTexture, formats.Green}
		uses[Metalness] = textureUse{m.PBRMetallicRoughness.MetallicRoughnessTexture, formats.Blue}
	}
	uses[Normal].info = m.NormalTexture
	uses[Occlusion] = textureUse{m.OcclusionTexture, formats.Red}
	uses[Emission].info = m.EmissiveTexture
	if alphaModes[m.AlphaMode] != Opaque {
		uses[Opacity] = textureUse{uses[BaseColour].info, formats.Alpha}
	}
	return uses
}

func (r *gltfReader) addMaps(ctx context.Context, part *gltfPart, uses [roleCount]textureUse) error {
	material := &part.material
	isFirst := true
	for role, use := range uses {
		if use.info == nil {
			continue
		}
		texture, sampler, err := r.texture(use.info.Index)
		if err != nil {
			return err
		}
		switch layout := use.info.layout(); {
		case isFirst:
			isFirst = false
			part.layout = layout
			material.WrapU, material.WrapV = wrapModes[sampler.WrapS], wrapModes[sampler.WrapT]
		case layout.set != part.layout.set:
			r.note("The %s map of the material %s is left out, as it uses another UV set.",
				Role(role), quote(material.Name))
			continue
		case layout != part.layout:
			r.note(noteOnePlacement, quote(material.Name))
		}
		image, err := r.bestImage(ctx, texture)
		if err != nil {
			return err
		}
		if image != nil {
			material.Maps = append(material.Maps, Map{Role: Role(role), Channel: use.channel, Image: image})
		}
	}
	return nil
}

func (r *gltfReader) texture(index whole) (*gltfTexture, *gltfSampler, error) {
	texture, err := item(r.Textures, index, "texture")
	if err != nil || texture.Sampler == nil {
		return texture, &gltfSampler{}, err
	}
	sampler, err := item(r.Samplers, *texture.Sampler, "sampler")
	return texture, sampler, err
}

// bestImage prefers what a game would load to the PNG or JPEG that stands in for it. It is nil if there is none.
func (r *gltfReader) bestImage(ctx context.Context, t *gltfTexture) (*Image, error) {
	extensions := t.Extensions
	sources := []*whole{
		extensions.Basis.Source, extensions.DDS.Source, extensions.WebP.Source, extensions.AVIF.Source, t.Source,
	}
	if cmp.Or(sources...) == nil {
		r.note("A texture that has no picture is left out.")
	}
	for _, source := range sources {
		if source == nil {
			continue
		}
		if _, known := r.pictures[*source]; !known {
			described, err := item(r.Images, *source, "image")
			if err != nil {
				return nil, err
			}
			r.pictures[*source] = r.image(ctx, described, *source)
		}
		if image := r.pictures[*source]; image != nil {
			return image, nil
		}
	}
	return nil, nil
}

// image returns nil, with a note, for a picture that cannot be had.
func (r *gltfReader) image(ctx context.Context, described *gltfImage, index whole) *Image {
	image := &Image{Name: cmp.Or(described.Name, fmt.Sprintf("Image %d", index+1))}
	var err error
	switch uri := described.URI; {
	case described.BufferView != nil:
		image.Data, _, err = r.view(ctx, *described.BufferView)
	case isDataURI(uri):
		image.Data, err = decodeDataURI(uri)
	case remoteURI.MatchString(uri):
		r.note("The picture behind the link %s is left out, as links are never followed.", quote(uri))
		return nil
	case uri != "":
		path, name := r.findURI(uri)
		if path == "" {
			r.noteMissingImage(name)
			return nil
		}
		return r.imageAt(path)
	}
	if err != nil || len(image.Data) == 0 {
		r.note("The embedded picture %s is damaged or missing, and is left out.", quote(image.Name))
		return nil
	}
	return image
}
