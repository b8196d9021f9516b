package creation

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

func parsed(t *testing.T, keys string) Request {
	t.Helper()
	r, err := ParseJSON([]byte("{" + keys + "}"))
	sample.Check(t, err)
	return r
}

// The answers are those of Microsoft's pages on the flags, the usages and the feature levels 9_x.
func TestTheDocumentedRules(t *testing.T) {
	const (
		on11   = `"api":"d3d11",`
		on9x3  = on11 + `"device":"d3d11-9_3",`
		target = `"bind":"RENDER_TARGET","levels":1,"samples":4,`
	)
	for keys, want := range map[string]string{ // the rule that is broken, or the count of levels
		on11 + `"kind":"volume","depth":1024,"format":"BC7_UNORM"`:     "11",
		on11 + `"kind":"volume","depth":2049`:                          "d11-volume-size",
		on11 + `"kind":"volume","format":"R24G8_TYPELESS"`:             "d11-format-kind",
		on11 + `"kind":"volume","array_size":2`:                        "d11-array-size",
		on11 + target + `"kind":"volume"`:                              "d11-2d-only",
		on11 + `"kind":"1d","width":16384,"array_size":3`:              "15",
		on11 + `"kind":"1d","height":2`:                                "d11-1d-height",
		on11 + `"kind":"1d","format":"BC1_UNORM"`:                      "d11-format-kind",
		on9x3 + `"kind":"1d"`:                                          "d11-dimension",
		on9x3 + `"kind":"volume","depth":3,"levels":1`:                 "d11-level9-pow2",
		on9x3 + `"kind":"volume","depth":4,"format":"BC1_UNORM"`:       "d11-format-kind",
		on9x3 + `"format":"A8_UNORM"`:                                  "d11-format-levels",
		on11 + `"misc":"SHARED","levels":1`:                            "1",
		on11 + `"misc":"SHARED"`:                                       "d11-shared",
		on11 + `"misc":"SHARED","levels":1,"kind":"volume"`:            "d11-shared",
		on9x3 + `"misc":"SHARED","levels":1`:                           "d11-level9-shared",
		on9x3 + `"misc":"SHARED","levels":1,"format":"B8G8R8A8_UNORM"`: "1",
		on11 + `"misc":"SHARED","usage":"STAGING","cpu_access":"READ"`: "d11-misc-cpu",
		on11 + `"misc":"RESOURCE_CLAMP"`:                               "9",
		on11 + `"misc":"RESOURCE_CLAMP","device":"d3d11-10_1"`:         "d11-resource-clamp",
		on11 + target + `"sample_quality":"standard"`:                  "1",
		on11 + target + `"sample_quality":4294967294`:                  "1",
		on11 + target + `"sample_quality":1`:                           "d11-sample-count",
		on11 + `"sample_quality":"standard","device":"d3d11-10_0"`:     "d11-sample-count",
		`"device":"d3d9-nomips"`:                                       "1",
		`"device":"d3d9-nomips","kind":"cube"`:                         "1",
		`"device":"d3d9-nomips","pool":"SCRATCH"`:                      "9",
		`"device":"d3d9-nomips","levels":2`:                            "cap-mipmap",
		`"usage":"DMAP"`:                                               "9",
		`"usage":"DMAP","kind":"cube"`:                                 "d9-dmap-kind",
		`"shared":true`:                                                "d9-shared-reserved",
		`"api":"d3d9ex","shared":true`:                                 "9",
		`"api":"d3d9ex","shared":true,"pool":"SCRATCH"`:                "d9-shared-pool",
	} {
		v := Check(parsed(t, keys), device.Limits{})
		got := strconv.Itoa(v.Levels)
		if v.Refusal != nil {
			got = string(v.Refusal.Rule)
		}
		if got != want {
			t.Errorf("%s: %s, want %s", keys, got, want)
		}
	}
}

func TestKeysReadBackAsTheRequest(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 500 {
		r, want := mended(t, randomRequest(random))
		if r.Profile == ThisGPU {
			continue
		}
		text := ""
		for _, key := range r.Keys() {
			text += `,"` + key.Name + `":` + key.Literal
		}
		back := parsed(t, text[1:])
		sameCall := back.desc9().Sharing == r.desc9().Sharing && back.Usage9 == r.Usage9
		if r.API == D3D11 {
			sameCall = back.desc11().Texture2DDesc == r.desc11().Texture2DDesc
		}
		if !sameCall || Check(back, device.Limits{}).Desc != want.Desc {
			t.Fatalf("%s reads as %+v, want %+v", text, back, r)
		}
	}
}

func TestOnlyValidatingNeedsNoMemoryAndStoresNothing(t *testing.T) {
	r := parsed(t, `"api":"d3d11","validate_only":true,"width":16384`)
	r.VideoBudget = 1 << 20
	v := CheckMemory(r, device.Limits{})
	if _, err := v.Stored(r); v.Result != "S_FALSE" || err == nil {
		t.Errorf("it answers %s, and storing gives %v", v.Result, err)
	}
}

func TestARefusedVolumeOfARecipeIsStillStored(t *testing.T) {
	r := parsed(t, `"api":"d3d11","kind":"volume","width":6,"depth":2,"format":"BC7_UNORM"`)
	v := Check(r, device.Limits{})
	if d, err := v.Stored(r); v.Refusal == nil || err != nil || d != r.Desc() {
		t.Errorf("refused with %+v, and stored as %v (%v)", v.Refusal, d, err)
	}
}

func TestAWriteThroughOneSharedTextureShowsInTheOther(t *testing.T) {
	r := parsed(t, `"api":"d3d9ex","shared":true,"usage":"DYNAMIC","width":4,"levels":1,"format":"L8"`)
	gpu := device.NewMemoryGPU()
	doc := sample.Solid(t, r.Desc(), formats.RGBA{0, 0, 0, 1})
	first, err := Create(t.Context(), gpu, r, doc)
	sample.Check(t, err)
	handle := first.Handle()
	second, err := Open(gpu, r, doc, handle)
	sample.Check(t, err)
	sample.Check(t, second.Animate(0))
	want := append(bytes.Repeat([]byte{255}, 4), make([]byte, 12)...)
	if got := topLevel(t, contents(t, first)); !bytes.Equal(got, want) {
		t.Errorf("the first holds %v", got)
	}
	first.Release()
	if got := topLevel(t, contents(t, second)); !bytes.Equal(got, want) {
		t.Errorf("on its own, the second holds %v", got)
	}
	second.Release()
	if _, err := Open(gpu, r, doc, handle); !errors.Is(err, device.ErrInvalidCall) {
		t.Errorf("a released handle gives %v", err)
	}
	r.Shared = false
	if _, err := Open(gpu, r, doc, handle); err == nil {
		t.Error("a texture that is not shared was opened")
	}
}

func TestAVolumeInBC7GoesToDirect3D11(t *testing.T) {
	r := Default(D3D9).WithKind(texture.KindVolume)
	r.Format = formats.BC7Unorm
	refusal := Check(r, device.Limits{}).Refusal
	if refusal == nil || refusal.Fixed.API != D3D11 || Check(refusal.Fixed, device.Limits{}).Desc != r.Desc() {
		t.Errorf("it is refused with %+v", refusal)
	}
}
