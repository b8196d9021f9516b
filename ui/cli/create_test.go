package cli

import (
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

func TestCreateMakesEveryKindOfDirect3D11(t *testing.T) {
	f := newFolder(t)
	f.run("create --api d3d11 --kind volume --width 8 --depth 4 --format bc7 -o volume.dds")
	f.run("create --api d3d11 --kind 1d --width 8 --array-size 2 -o ramp.dds")
	f.run("create --device d3d9-nomips --usage dmap --width 8 --format l8 -o flat.dds")
	for name, want := range map[string]texture.Desc{
		"volume.dds": {
			Kind: texture.KindVolume, Width: 8, Height: 8, Depth: 4, Layers: 1, Levels: 4, Format: formats.BC7Unorm,
		},
		"ramp.dds": {
			Kind: texture.Kind1D, Width: 8, Height: 1, Depth: 1, Layers: 2, Levels: 4, Format: formats.R8G8B8A8Unorm,
		},
		"flat.dds": {Width: 8, Height: 8, Depth: 1, Layers: 1, Levels: 1, Format: formats.L8},
	} {
		if got := f.open(name).Desc(); got != want {
			t.Errorf("%s is %+v, want %+v", name, got, want)
		}
	}
}

func TestCreateAppliesTheRarerArguments(t *testing.T) {
	f := newFolder(t)
	const target = "create --api d3d11 --validate-only --bind render_target --levels 1 --samples 4"
	if out := f.printed(target + " --sample-quality standard"); !strings.HasPrefix(out, "S_FALSE") {
		t.Errorf("it prints %q", out)
	}
	f.refusing(target+" --sample-quality 1", 1, "d11-sample-count")
	f.refusing("create --api d3d11 --misc shared -o a.dds", 1, "d11-shared")
	f.refusing("create --shared -o a.dds", 1, "d9-shared-reserved")
	f.refusing("create --validate-only", 2, "needs --api d3d11")
}
