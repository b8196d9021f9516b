package check

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
)

var direct3D11 = Target{Device: Level11x0}

func opened(t *testing.T, of *texture.Texture, name string) edit.State {
	t.Helper()
	s, err := edit.Open(of, "/"+name)
	sample.Check(t, err)
	return s
}

func idsOf(findings []Finding) (ids []ID) {
	for _, f := range findings {
		ids = append(ids, f.ID)
	}
	return ids
}

func TestSoundTexturesHaveNoFindings(t *testing.T) {
	chain := sample.Flat(formats.BC3Unorm, 64, 64)
	chain.Levels = chain.FullChain()
	single := sample.Flat(formats.BC1Unorm, 64, 64)
	rust := sample.Byte(200, 40, 30, 255)
	for name, of := range map[string]*texture.Texture{
		"unity_n.dds":        sample.Solid(t, chain, sample.Byte(255, 97, 0, 204)),
		"paradox_normal.dds": sample.Solid(t, chain, sample.Byte(140, 140, 60, 100)),
		"interface/rank.dds": sample.Solid(t, single, rust),
		"fog_lut.dds":        sample.Solid(t, single, rust),
		"cut_to_fit.dds":     sample.Solid(t, sample.Flat(formats.BC1Unorm, 88, 60), rust),
		"strip.dds":          sample.Solid(t, sample.Flat(formats.BC1Unorm, 256, 4), rust),
	} {
		if findings, err := Run(t.Context(), opened(t, of, name), direct3D11); err != nil || len(findings) > 0 {
			t.Errorf("%s: %+v, %v", name, findings, err)
		}
	}
}

func TestNoFixActsOnAnUnsureGuess(t *testing.T) {
	of := sample.Solid(t, sample.Flat(formats.BC1Unorm, 64, 64), sample.Byte(200, 40, 30, 255))
	mended, fixed, left, err := Mend(t.Context(), opened(t, of, "crate_normal.dds"), direct3D11)
	sample.Check(t, err)
	if len(fixed) > 0 || !bytes.Equal(sample.Stored(t, mended.Texture), sample.Stored(t, of)) {
		t.Errorf("it fixed %+v", fixed)
	}
	if len(left) != 1 || !strings.Contains(left[0].Message, "unsure") {
		t.Errorf("it leaves %+v", left)
	}
}

func TestMendingLeavesNothingToFlagNextTime(t *testing.T) {
	for _, e := range lookExamples(t) {
		mended, fixed, _, err := Mend(t.Context(), opened(t, e.of, e.name), direct3D11)
		sample.Check(t, err)
		saved := stored(t, mended.Texture, file.DDS, mended.Header, nil)
		again, err := Run(t.Context(), opened(t, saved, e.name), direct3D11)
		if err != nil || len(again) > 0 || !slices.Contains(idsOf(fixed), e.id) {
			t.Errorf("%s: it fixed %v, and then finds %v (%v)", e.id, idsOf(fixed), idsOf(again), err)
		}
	}
}

func TestOnlyAndSkipChooseFindings(t *testing.T) {
	of := sample.Solid(t, sample.Flat(formats.BC3Unorm, 64, 64), sample.Byte(200, 40, 30, 255))
	s := opened(t, stored(t, of, file.DDS, 0, word(20, 777)), "crate.dds")
	for _, c := range []struct {
		choice Choice
		want   []ID
	}{
		{Choice{}, []ID{"dds-pitch", noMips, opaqueAlpha}},
		{Choice{Only: []ID{"dds-*"}}, []ID{"dds-pitch"}},
		{Choice{Skip: []ID{noMips, "dds-pitch"}}, []ID{opaqueAlpha}},
	} {
		findings, err := c.choice.Run(t.Context(), s, direct3D11)
		if err != nil || !slices.Equal(idsOf(findings), c.want) || findings[0].Severity != Warning {
			t.Errorf("%+v finds %+v (%v)", c.choice, findings, err)
		}
	}
	if _, err := ParseIDs("no-mips,no-maps"); err == nil || !strings.Contains(err.Error(), `"no-maps"`) {
		t.Errorf("a mistyped ID gives %v", err)
	}
}

func TestAPartialCubeIsAnErrorOnlyForDirect3D(t *testing.T) {
	partial := sample.Solid(t, sample.Cube(formats.BC1Unorm, 8, 2), formats.RGBA{3: 1})
	partial.Meta.Missing[texture.NegativeZ] = true
	for device, want := range map[Device]Severity{NoDevice: Warning, D3D9: Error, Level11x0: Error} {
		choice := Choice{Only: []ID{missingFaces}}
		found, err := choice.Run(t.Context(), edit.State{}.WithTexture(partial), Target{Device: device})
		if err != nil || len(found) != 1 || found[0].Severity != want {
			t.Errorf("on %v: %+v (%v)", device, found, err)
		}
	}
}

func TestAmbiguousMasksAreMendedWithoutATexelChanging(t *testing.T) {
	const redMask, blueMask, stamp = 92, 100, 124 // offsets in the file
	literal := func(data []byte) []byte {
		clear(data[stamp : stamp+4])
		return word(blueMask, 0x3ff)(word(redMask, 0x3ff<<20)(data))
	}
	red := sample.Solid(t, sample.Flat(formats.B10G10R10A2Unorm, 1, 1), formats.RGBA{1, 0, 0, 1})
	opened := edit.State{}.WithTexture(stored(t, red, file.DDS, 0, literal))
	mended, fixed, left, err := Mend(t.Context(), opened, Target{Device: D3D9})
	if err != nil || len(fixed) != 1 || fixed[0].ID != "dds-masks-exchanged" || len(left) > 0 {
		t.Fatalf("fixed %+v, left %+v (%v)", fixed, left, err)
	}
	back := stored(t, mended.Texture, file.DDS, 0, func(data []byte) []byte {
		if mask := binary.LittleEndian.Uint32(data[redMask:]); mask != 0x3ff { // as D3DX writes A2R10G10B10
			t.Errorf("the mask of red is %#x", mask)
		}
		return data
	})
	if got := sample.Texels(t, back)[0]; got != (formats.RGBA{1, 0, 0, 1}) {
		t.Errorf("it reads back as %v", got)
	}
}

func TestAnEnginesOwnFilesLoadOnDirect3D(t *testing.T) {
	frames := sample.Flat(formats.BC3SRGB, 8, 8)
	frames.Layers = 3
	for container, d := range map[file.Container]texture.Desc{
		file.VTF: frames,
		file.BLP: sample.Flat(formats.BC1RGBUnorm, 8, 8),
	} {
		opened := stored(t, sample.Solid(t, d, formats.RGBA{1, 0, 0, 1}), container, 0, nil)
		found, err := Run(t.Context(), edit.State{}.WithTexture(opened), Target{Device: D3D9})
		if err != nil || len(found) > 0 && found[0].Severity == Error {
			t.Errorf("%v: %+v (%v)", container, found, err)
		}
	}
}
