package check

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

func TestTheRulesOfPhonesAndTheWeb(t *testing.T) {
	flat := func(f formats.Format) texture.Desc { return sample.Flat(f, 8, 8) }
	volume := func(f formats.Format) texture.Desc {
		return texture.Desc{Kind: texture.KindVolume, Width: 8, Height: 8, Depth: 2, Layers: 1, Levels: 1, Format: f}
	}
	cubes := sample.Cube(rgba8, 8, 1)
	cubes.Layers = 2
	row := texture.Desc{Kind: texture.Kind1D, Width: 8, Height: 1, Depth: 1, Layers: 1, Levels: 1, Format: rgba8}
	gbgr422, err := formats.Parse("G8B8G8R8_422_UNORM")
	sample.Check(t, err)
	choice := Choice{Only: []ID{"target-*", "gltf-*", "needs-extension", "beyond-guarantee"}}
	for _, c := range []struct {
		on    Device
		of    texture.Desc
		want  string // the severity and the ID
		words string
	}{
		{Vulkan, flat(rgba8), "", ""},
		{Vulkan, flat(formats.BC7SRGB), "warning needs-extension", "textureCompressionBC"},
		{Vulkan, flat(formats.ASTC6x6SRGB), "warning needs-extension", "textureCompressionASTC_LDR"},
		{Vulkan, flat(formats.ETC1), "error target-format", ""},
		{Vulkan, sample.Flat(rgba8, 4097, 1), "warning beyond-guarantee", "4096"},
		{Vulkan, cubes, "warning needs-extension", "imageCubeArray"},
		{GLES3, flat(formats.ETC2RGBASRGB), "", ""},
		{GLES3, sample.Flat(formats.EACR11Unorm, 5, 7), "", ""},
		{GLES3, flat(formats.ASTC4x4Unorm), "warning needs-extension", "KHR_texture_compression_astc_ldr"},
		{GLES3, flat(formats.R16Unorm), "warning needs-extension", "EXT_texture_norm16"},
		{GLES3, volume(formats.ETC2RGBUnorm), "error target-kind", "volumes"},
		{GLES3, row, "error target-kind", "1D"},
		{Metal, flat(formats.ASTC8x8SRGB), "", ""},
		{Metal, flat(gbgr422), "", ""},
		{Metal, flat(formats.BC3Unorm), "warning needs-extension", "supportsBCTextureCompression"},
		{Metal, flat(formats.R32G32B32Float), "error target-format", ""},
		{WebGL2, flat(formats.UASTCSRGB), "", ""},
		{WebGL2, flat(formats.ETC2RGBUnorm), "warning needs-extension", "WEBGL_compressed_texture_etc"},
		{WebGL2, flat(formats.B8G8R8A8Unorm), "error target-format", ""},
		{WebGL2, sample.Flat(formats.BC1Unorm, 6, 8), "error target-block-size", ""},
		{WebGL2, cubes, "error target-kind", "arrays of cubes"},
		{GLTF, flat(formats.UASTCSRGB), "", ""},
		{GLTF, flat(formats.ETC1SUnorm), "warning gltf-srgb", ""},
		{GLTF, flat(formats.BC7SRGB), "error gltf-format", ""},
		{GLTF, sample.Flat(formats.UASTCSRGB, 6, 8), "error gltf-size", ""},
		{GLTF, sample.Cube(formats.UASTCSRGB, 8, 1), "error gltf-kind", ""},
	} {
		blank, err := texture.New(c.of)
		sample.Check(t, err)
		s := edit.State{}.WithTexture(blank)
		s.Purpose = mip.Color
		found, err := choice.Run(t.Context(), s, Target{Device: c.on})
		sample.Check(t, err)
		var got, message string
		if len(found) > 0 {
			got, message = string(found[0].Severity)+" "+string(found[0].ID), found[0].Message
		}
		if got != c.want || !strings.Contains(message, c.words) {
			t.Errorf("%v on %v: %q (%s), want %q", c.of, c.on, got, message, c.want)
		}
	}
}

func TestFixesLeadToWhatEveryTargetLoads(t *testing.T) {
	for _, target := range []Device{Vulkan, GLES3, Metal, WebGL2, GLTF} {
		for _, f := range []formats.Format{formats.B8G8R8Unorm, formats.BC2Premultiplied, formats.ETC1} {
			s := edit.State{}.WithTexture(sample.Solid(t, sample.Flat(f, 6, 6), formats.RGBA{1, 0, 0, 1}))
			s.Purpose = mip.Color
			choice := Choice{Skip: []ID{"gltf-alpha"}}
			_, _, left, err := choice.Mend(t.Context(), s, Target{Device: target, Container: file.KTX2})
			if err != nil || slices.ContainsFunc(left, func(f Finding) bool { return f.Severity == Error }) {
				t.Errorf("%v on %v: %+v (%v)", f, target, left, err)
			}
		}
	}
}

func TestGLTFLooksAtThePrimaries(t *testing.T) {
	const descriptorAt, primariesAt, bt709 = 48, 13, 1
	data := sample.Solid(t, sample.Flat(formats.UASTCUnorm, 4, 4), formats.RGBA{1, 0, 0, 1})
	for primaries, want := range map[byte]int{0: 0, bt709: 1} {
		opened := stored(t, data, file.KTX2, 0, func(file []byte) []byte {
			file[binary.LittleEndian.Uint32(file[descriptorAt:])+primariesAt] = primaries
			return file
		})
		choice := Choice{Only: []ID{"gltf-primaries"}}
		found, err := choice.Run(t.Context(), edit.State{}.WithTexture(opened), Target{Device: GLTF})
		if err != nil || len(found) != want {
			t.Errorf("with the primaries %d: %+v (%v)", primaries, found, err)
		}
	}
}
