package model

import (
	"reflect"
	"testing"
)

const fullMaterial = `{"name":"Rock","alphaMode":"MASK","alphaCutoff":0.25,"doubleSided":true,
	"pbrMetallicRoughness":{"baseColorFactor":[0.5,0.25,2,0.75],"metallicFactor":0,"roughnessFactor":0.5,
		"baseColorTexture":{"index":0},"metallicRoughnessTexture":{"index":1}},
	"normalTexture":{"index":1,"scale":2},"occlusionTexture":{"index":1,"strength":0.5},
	"emissiveTexture":{"index":0},"emissiveFactor":[1,0.5,0],
	"extensions":{"KHR_materials_emissive_strength":{"emissiveStrength":4}}}`

func TestGLTFMetalRoughMaterial(t *testing.T) {
	g := newTriangle().material(fullMaterial).set("textures", `[{"source":0,"sampler":0},{"source":1}]`)
	m := g.set("samplers", `[{"wrapS":33648,"wrapT":33071}]`).open(t).Materials[0]
	wantMaps(t, m, "base colour 0 a", "normal 0 b", "roughness 1 b", "metalness 2 b", "occlusion 0 b", "emission 0 a",
		"opacity 3 a")
	a, b := m.Maps[0].Image, m.Maps[1].Image
	if string(a.Data) != "a" || string(b.Data) != string(g.data[:36]) || m.Maps[2].Image != b || m.Maps[5].Image != a {
		t.Errorf("got the images %v and %v in %v", a, b, m.Maps)
	}
	want := Material{
		Name: "Rock", Maps: m.Maps, BaseColour: [4]float32{0.5, 0.25, 1, 0.75}, Roughness: 0.5,
		Emission: [3]float32{4, 2, 0}, Specular: [3]float32{1, 1, 1}, Gloss: 1, NormalScale: 2, OcclusionStrength: 0.5,
		Alpha: Mask, Cutoff: 0.25, DoubleSided: true, WrapU: Mirror, WrapV: Clamp,
	}
	if !reflect.DeepEqual(m, want) {
		t.Errorf("got %+v", m)
	}
}

func TestGLTFDefaultMaterialIsRoughWhiteMetal(t *testing.T) {
	m := newTriangle().open(t).Materials[0]
	if m.BaseColour != [4]float32{1, 1, 1, 1} || m.Metalness != 1 || m.Roughness != 1 || m.Alpha != Opaque {
		t.Errorf("got %+v", m)
	}
}

func TestGLTFSpecularGlossBeatsItsFallback(t *testing.T) {
	m := newTriangle().material(`{"pbrMetallicRoughness":{"baseColorTexture":{"index":1}},
		"extensions":{"KHR_materials_pbrSpecularGlossiness":{"specularFactor":[0,0.5,1],"glossinessFactor":0.25,
		"diffuseTexture":{"index":0},"specularGlossinessTexture":{"index":1}}}}`).open(t).Materials[0]
	wantMaps(t, m, "base colour 0 a", "gloss 3 b", "specular 0 b")
	if !m.SpecularGloss || m.Specular != [3]float32{0, 0.5, 1} || m.Gloss != 0.25 {
		t.Errorf("got %+v", m)
	}
}

func TestGLTFTextureTransformIsBaked(t *testing.T) {
	// The extension's own example: the lower left quarter of the picture, turned.
	m := newTriangle().material(`{"emissiveTexture":{"index":0,"texCoord":1,"extensions":{"KHR_texture_transform":
		{"offset":[0,1],"rotation":1.57079632679,"scale":[0.5,0.5],"texCoord":0}}}}`).open(t)
	wantUVs(t, m, 0.5, 1, 0.5, 0.5, 0, 1)
	wantFrame(t, m, plusZ, plusY.times(-1), plusX)
	wantNotes(t, m)
}

func TestGLTFUsesTheFirstMapsUVSet(t *testing.T) {
	g := newTriangle().material(`{"normalTexture":{"index":0,"texCoord":1},"occlusionTexture":{"index":1}}`)
	wantNotes(t, g.open(t), "another UV set", "their first is used")
	m := g.floats("TEXCOORD_1", vec2, 2, 3, 4, 5, 6, 9).open(t)
	wantUVs(t, m, 2, 3, 4, 5, 6, 9)
	wantMaps(t, m.Materials[0], "normal 0 a")
	wantNotes(t, m, "occlusion map")
}

func TestGLTFPrefersAnExtensionsImage(t *testing.T) {
	extensions := []string{"KHR_texture_basisu", "MSFT_texture_dds", "EXT_texture_webp", "EXT_texture_avif"}
	for _, extension := range extensions {
		g := newTriangle().material(`{"normalTexture":{"index":0}}`).set("extensionsRequired", `["`+extension+`"]`)
		g.set("textures", `[{"source":0,"extensions":{"`+extension+`":{"source":1}}}]`)
		g.set("images", `[{"uri":"plain.png"},{"uri":"the%20best"}]`)
		both := files{"a.glb": g.glb(), "plain.png": "", "the best": ""}.open(t, "a.glb")
		wantMaps(t, both.Materials[0], "normal 0 the best")
		fallback := files{"a.glb": g.glb(), "plain.png": ""}.open(t, "a.glb")
		wantMaps(t, fallback.Materials[0], "normal 0 plain.png")
		wantNotes(t, fallback, `"the best" was not found`)
	}
}

func TestGLTFImagesThatCannotBeHadAreNotes(t *testing.T) {
	for image, want := range map[string]string{
		`{"uri":"file:///a.png"}`:           "never followed",
		`{"uri":"gone.png"}`:                "not found",
		`{"uri":"data:image/png;base64,!"}`: "damaged",
		`{"bufferView":99}`:                 "damaged",
	} {
		g := newTriangle().material(`{"normalTexture":{"index":0},"emissiveTexture":{"index":0}}`)
		m := g.set("images", "["+image+"]").open(t)
		wantMaps(t, m.Materials[0])
		wantNotes(t, m, want)
	}
}

func TestGLTFNamesTheEffectsThatAreLeftOut(t *testing.T) {
	const extensions = `["KHR_materials_sheen","KHR_texture_transform","KHR_materials_clearcoat"]`
	m := newTriangle().set("extensionsUsed", extensions).set("extensionsRequired", extensions).open(t)
	wantNotes(t, m, `without "sheen" and "clearcoat"`)
}
