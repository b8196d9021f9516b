package creation

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
)

func one[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func randomRequest(random *rand.Rand) Request {
	size := func() int { return one(random, 0, 1, 4, 4, 6, 8, 8, 13) }
	sparse := func() uint32 { return random.Uint32() & random.Uint32() }
	const (
		anyUsage = d3d9.UsageRenderTarget | d3d9.UsageDepthStencil | d3d9.UsageWriteOnly |
			d3d9.UsageSoftwareProcessing | d3d9.UsageDynamic | d3d9.UsageAutoGenMipMap | d3d9.UsageDMap
		anyBind = d3d11.BindVertexBuffer | d3d11.BindShaderResource | d3d11.BindRenderTarget |
			d3d11.BindDepthStencil | d3d11.BindUnorderedAccess
	)
	r := Default(one(random, D3D9, D3D9Ex, D3D11))
	r = r.WithKind(one(random, texture.Kind2D, texture.Kind2D, texture.KindCube, texture.KindVolume, texture.Kind1D))
	r.Profile = one(random, Profiles(r.API)...)
	r.Format = one(random, formats.All()...)
	r.Width, r.Height, r.Depth = size(), size(), size()
	r.Levels = one(random, 0, 0, 1, 2, 9)
	r.Usage9 = d3d9.Usage(sparse()) & anyUsage
	r.Pool = one(random, d3d9.Pools()...)
	r.UserMemory = random.IntN(8) == 0
	r.Shared = random.IntN(8) == 0
	r.SampleQuality = one(random, 0, 0, 0, 1, d3d11.StandardMultisamplePattern)
	r.ArraySize = one(random, 0, 1, 1, 6, 7, 12)
	r.Samples = one(random, 1, 1, 1, 3, 4, 8)
	r.InitialData = random.IntN(2) == 0
	r.Usage11 = one(random, d3d11.Usages()...)
	r.Bind = d3d11.Bind(sparse()) & anyBind
	r.CPUAccess = d3d11.CPUAccess(sparse()) & (d3d11.CPURead | d3d11.CPUWrite)
	r.Misc = d3d11.Misc(sparse()) & (d3d11.MiscGenerateMips | d3d11.MiscShared | d3d11.MiscResourceClamp)
	return r
}

func mended(t *testing.T, r Request) (Request, Verdict) {
	t.Helper()
	var steps []string
	for range 24 {
		v := CheckMemory(r, device.NewMemoryGPU().Limits())
		if v.Refusal == nil {
			return r, v
		}
		if v.Refusal.Fix == "" || v.Refusal.Field == device.FieldNone || !strings.HasSuffix(v.Refusal.Message, ".") {
			t.Fatalf("%+v is refused with %+v", r, v.Refusal.Refusal)
		}
		steps = append(steps, fmt.Sprint(v.Refusal.Rule, ": ", v.Refusal.Fix))
		r = v.Refusal.Fixed
	}
	t.Fatalf("the fixes go round in circles at %+v:\n%s", r, strings.Join(steps, "\n"))
	return r, Verdict{}
}

func TestFixesLeadToAnAcceptedDescription(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		if _, v := mended(t, randomRequest(random)); v.Desc.Check() != nil || v.Levels < 1 {
			t.Fatalf("accepted as %+v", v)
		}
	}
}

func TestWhatIsAcceptedIsMadeAndHoldsTheDocument(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 1500 {
		r, v := mended(t, randomRequest(random))
		if !r.Format.CanEncode() {
			continue
		}
		doc := sample.Draw(t, v.Desc, func(_ texture.Surface, x, y int) formats.RGBA {
			return sample.Byte(40+x, 200-y, 90, 255)
		})
		live, err := Create(t.Context(), nil, r, doc)
		if err != nil {
			t.Fatalf("%+v: %v", r, err)
		}
		if r.API != D3D11 || r.InitialData {
			if want, got := topLevel(t, doc), topLevel(t, contents(t, live)); !bytes.Equal(got, want) {
				t.Fatalf("%+v holds %v, want %v", r, got, want)
			}
		}
		if err := live.Animate(1); err != nil {
			t.Fatalf("%+v: %v", r, err)
		}
		live.Release()
	}
}

func topLevel(t *testing.T, of *texture.Texture) []byte {
	t.Helper()
	data, err := of.Bytes(texture.Subresource{})
	sample.Check(t, err)
	return data
}

func contents(t *testing.T, live *Live) *texture.Texture {
	t.Helper()
	held, err := live.Contents()
	sample.Check(t, err)
	return held
}

func TestStreamingMovesABandAndLeavesTheDocument(t *testing.T) {
	r := Default(D3D9)
	r.Width, r.Height, r.Levels = 1, 3, 1
	r.Format = formats.L8
	r.Usage9 = d3d9.UsageDynamic
	for _, pool := range []d3d9.Pool{d3d9.PoolDefault, d3d9.PoolSystemMem} {
		r.Pool = pool
		doc, err := texture.New(Check(r, device.Limits{}).Desc)
		if err != nil {
			t.Fatal(err)
		}
		live, err := Create(t.Context(), nil, r, doc)
		if err != nil {
			t.Fatal(err)
		}
		for seconds, want := range [][]byte{{255, 0, 0}, {0, 255, 0}} {
			err := live.Animate(float64(seconds) + 0.5)
			got := topLevel(t, contents(t, live))
			if shown := live.Preview().Copy; shown != nil {
				got = topLevel(t, shown)
			}
			if err != nil || !bytes.Equal(got, want) || doc.Edited(texture.Subresource{}) {
				t.Errorf("%v after %d s: %v (%v)", r.Pool, seconds, got, err)
			}
		}
	}
}

func TestParseCount(t *testing.T) {
	for text, want := range map[string]int{
		" 1024 ": 1024, "1,024": 1024, "2k": 2048, "16 K": 16384, "1 024": 1024, "１２": 12, "064": 64, "8.0": 8, "0": 0,
	} {
		if got, err := ParseCount(text); got != want || err != nil {
			t.Errorf("%q gives %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-1", "1.5", "1.000", "10,24", "1e3", "k", "4194304k", "99999999999999999999"} {
		if got, err := ParseCount(text); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("%q", text)) {
			t.Errorf("%q gives %d, %v", text, got, err)
		}
	}
}

func TestTheManualListsEveryRule(t *testing.T) {
	var text strings.Builder
	for _, api := range []struct {
		title string
		rules []device.Rule
	}{{"Direct3D 9 and 9Ex: D3DERR_INVALIDCALL", d3d9.Rules()}, {"Direct3D 11: E_INVALIDARG", d3d11.Rules()}} {
		fmt.Fprintf(&text, "\n### %s\n\n| Rule | Says |\n|---|---|\n", api.title)
		for _, rule := range api.rules {
			fmt.Fprintf(&text, "| `%s` | %s |\n", rule.ID, rule.Sentence)
		}
	}
	testenv.Generated(t, "docs/direct3d.md", text.String())
}
