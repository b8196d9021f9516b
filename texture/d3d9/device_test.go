package d3d9

import (
	"bytes"
	"errors"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

const argb = formats.B8G8R8A8Unorm

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func ok(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func ruleOf(err error) device.RuleID {
	var refusal *device.Refusal
	if errors.As(err, &refusal) {
		return refusal.Rule
	}
	return ""
}

func errorOf[T any](_ T, err error) error { return err }

// paint fills a rectangle of a level with one byte.
func paint(t *testing.T, tex *Texture, level int, r *image.Rectangle, flags LockFlags, value byte) {
	t.Helper()
	im := must(tex.LockRect(level, r, flags)).Image
	pitch, rows := im.Format.Layout(im.Width, im.Height)
	for y := range rows {
		copy(im.Data[y*im.Pitch:], bytes.Repeat([]byte{value}, pitch))
	}
	ok(t, tex.UnlockRect(level))
}

func onGPU(tex BaseTexture, level int) []byte {
	return must(tex.Resource().Read(texture.Surface{Subresource: texture.Subresource{Level: level}})).Data
}

func TestLegacyCaps(t *testing.T) {
	with := func(add, remove TextureCaps) Caps {
		c := Pow2Caps()
		c.TextureCaps = c.TextureCaps&^remove | add
		return c
	}
	flat := func(w, h, levels int, f formats.Format) Desc {
		return Desc{Width: w, Height: h, Levels: levels, Format: f}
	}
	cube := Desc{Kind: texture.KindCube, Width: 12, Height: 12, Levels: 1, Format: argb}
	volume := Desc{Kind: texture.KindVolume, Width: 4, Height: 4, Depth: 3, Levels: 1, Format: argb}
	deep := volume
	deep.Depth = 512
	for _, c := range []struct {
		caps Caps
		desc Desc
		want device.RuleID
	}{
		{Pow2Caps(), flat(10, 8, 1, argb), "cap-pow2"},
		{with(CapNonPow2Conditional, 0), flat(10, 8, 1, argb), ""},
		{with(CapNonPow2Conditional, 0), flat(10, 8, 0, argb), "cap-nonpow2-conditional"},
		{with(CapNonPow2Conditional, 0), flat(12, 8, 1, formats.BC1Unorm), "cap-nonpow2-conditional"},
		{with(CapSquareOnly, 0), flat(16, 8, 1, argb), "cap-square"},
		{with(0, CapMipMap), flat(8, 8, 2, argb), "cap-mipmap"},
		{Pow2Caps(), flat(4096, 8, 1, argb), "d9-oversize"},
		{Pow2Caps(), flat(8, 8, 1, formats.R32Float), "d9-unsupported-format"},
		{Pow2Caps(), cube, "cap-cube-pow2"},
		{with(0, CapCubeMap), cube, "cap-kind"},
		{Pow2Caps(), volume, "cap-volume-pow2"},
		{with(0, CapVolumeMapPow2), volume, ""},
		{Pow2Caps(), deep, "d9-oversize"},
	} {
		d := NewDevice(nil, Options{Caps: c.caps})
		if got := ruleOf(errorOf(d.Check(c.desc))); got != c.want {
			t.Errorf("%+v breaks %q, want %q", c.desc, got, c.want)
		}
		c.desc.Pool = PoolScratch
		if errorOf(d.Check(c.desc)) != nil {
			t.Errorf("SCRATCH is bound by the caps: %+v", c.desc)
		}
	}
	d := NewDevice(nil, Options{Caps: with(0, CapMipMap)})
	if levels := must(d.CreateTexture(8, 8, 0, 0, argb, PoolManaged, nil)).GetLevelCount(); levels != 1 {
		t.Errorf("without mipmaps the full chain is %d levels", levels)
	}
}

func TestPoolAndUsageDecideAccess(t *testing.T) {
	for _, c := range []struct {
		pool                         Pool
		usage                        Usage
		lock, sample, draw, survives bool
	}{
		{pool: PoolDefault, sample: true},
		{pool: PoolDefault, usage: UsageDynamic, lock: true, sample: true},
		{pool: PoolDefault, usage: UsageRenderTarget, sample: true, draw: true},
		{pool: PoolManaged, lock: true, sample: true, survives: true},
		{pool: PoolSystemMem, lock: true, survives: true},
		{pool: PoolScratch, lock: true, survives: true},
	} {
		d := NewDevice(nil, Options{})
		tex := must(d.CreateTexture(4, 4, 1, c.usage, argb, c.pool, nil))
		ok(t, d.SetTexture(tex))
		got := c
		got.lock = errorOf(tex.LockRect(0, nil, 0)) == nil
		got.sample = d.Sampled() != nil
		got.draw = d.SetRenderTarget(tex) == nil
		got.survives = d.Reset() == nil
		if got != c || d.SetDepthStencilSurface(tex) == nil {
			t.Errorf("got %+v, want %+v", got, c)
		}
		tex.Release()
		ok(t, d.Reset())
	}
}

func TestLocks(t *testing.T) {
	d := NewDevice(nil, Options{})
	tex := must(d.CreateTexture(8, 8, 0, UsageDynamic, formats.BC1Unorm, PoolDefault, nil))
	paint(t, tex, 0, nil, LockDiscard, 1)
	paint(t, tex, 0, &image.Rectangle{image.Pt(4, 4), image.Pt(8, 8)}, 0, 2)
	if got := onGPU(tex, 0); !bytes.Equal(got, slices.Concat(bytes.Repeat([]byte{1}, 24), bytes.Repeat([]byte{2}, 8))) {
		t.Errorf("the GPU has %v", got)
	}
	must(tex.LockRect(2, nil, 0))
	for what, err := range map[string]error{
		"a cut block":        errorOf(tex.LockRect(0, &image.Rectangle{Max: image.Pt(2, 4)}, 0)),
		"DISCARD on level 1": errorOf(tex.LockRect(1, nil, LockDiscard)),
		"a errorOf lock":     errorOf(tex.LockRect(2, nil, 0)),
		"level 4":            errorOf(tex.LockRect(4, nil, 0)),
		"a stray unlock":     tex.UnlockRect(0),
	} {
		if !errors.Is(err, device.ErrInvalidCall) {
			t.Errorf("%s gives %v", what, err)
		}
	}
	ati2 := must(d.CreateTexture(16, 16, 1, 0, formats.BC5Unorm, PoolDefault, nil))
	if pitch := must(ati2.LockRect(0, nil, 0)).Pitch; pitch != 16 {
		t.Errorf("ATI2 reports pitch %d", pitch)
	}
}

func TestManagedComesBackAfterReset(t *testing.T) {
	d := NewDevice(nil, Options{})
	tex := must(d.CreateTexture(3, 1, 1, 0, formats.L8, PoolManaged, nil))
	paint(t, tex, 0, nil, 0, 7)
	before := tex.Resource()
	ok(t, d.Reset())
	if errorOf(before.Read(texture.Surface{})) == nil || !bytes.Equal(onGPU(tex, 0), []byte{7, 7, 7}) {
		t.Errorf("the old resource lives, or the new one has %v", onGPU(tex, 0))
	}
}

func TestAutomaticMipmaps(t *testing.T) {
	d := NewDevice(nil, Options{})
	tex := must(d.CreateTexture(2, 2, 0, UsageAutoGenMipMap, argb, PoolManaged, nil))
	paint(t, tex, 0, &image.Rectangle{Max: image.Pt(1, 2)}, 0, 200)
	got := onGPU(tex, 1)
	if got[0] != 100 || tex.GetLevelCount() != 1 || ruleOf(errorOf(tex.GetLevelDesc(1))) != "d9-autogen-count" {
		t.Errorf("level 1 is %v of %d", got, tex.GetLevelCount())
	}
	ok(t, tex.SetAutoGenFilterType(device.FilterPoint))
	if onGPU(tex, 1)[0] != 200 {
		t.Errorf("the point filter gives %v", onGPU(tex, 1))
	}
	dxt := must(d.CreateTexture(8, 8, 0, UsageAutoGenMipMap, formats.BC1Unorm, PoolManaged, nil))
	answer := d.CheckDeviceFormat(UsageAutoGenMipMap, texture.Kind2D, formats.BC1Unorm)
	if !errors.Is(answer, device.NoAutoGen) ||
		must(dxt.Contents()).Desc().Levels != 1 || must(dxt.GetLevelDesc(0)).Usage != UsageAutoGenMipMap {
		t.Errorf("DXT1 answers %v, and has %d levels", answer, must(dxt.Contents()).Desc().Levels)
	}
}

func TestUpdateTexture(t *testing.T) {
	d := NewDevice(nil, Options{})
	from := must(d.CreateTexture(8, 2, 0, 0, formats.L8, PoolSystemMem, nil))
	to := must(d.CreateTexture(4, 1, 0, 0, formats.L8, PoolDefault, nil))
	paint(t, from, 1, nil, 0, 1)
	ok(t, d.UpdateTexture(from, to))
	paint(t, from, 1, nil, 0, 2) // only level 0 tracks changes
	paint(t, from, 0, nil, LockNoDirtyUpdate, 9)
	paint(t, from, 0, &image.Rectangle{image.Pt(6, 0), image.Pt(7, 1)}, 0, 9)
	ok(t, d.UpdateTexture(from, to))
	if !bytes.Equal(onGPU(to, 0), []byte{1, 1, 1, 2}) {
		t.Errorf("a dirty texel copies %v", onGPU(to, 0))
	}
	from.AddDirtyRect(nil)
	ok(t, d.UpdateTexture(from, to))
	if !bytes.Equal(onGPU(to, 0), []byte{2, 2, 2, 2}) {
		t.Errorf("all dirty copies %v", onGPU(to, 0))
	}
	short := must(d.CreateTexture(4, 1, 2, 0, formats.L8, PoolSystemMem, nil))
	a, b := ruleOf(d.UpdateTexture(to, from)), ruleOf(d.UpdateTexture(short, to))
	if a != "d9-update-pools" || b != "d9-update-match" {
		t.Errorf("the refusals are %q and %q", a, b)
	}

	top := must(d.CreateTexture(2, 2, 0, 0, argb, PoolSystemMem, nil))
	automatic := must(d.CreateTexture(2, 2, 0, UsageAutoGenMipMap, argb, PoolDefault, nil))
	paint(t, top, 0, nil, 0, 80)
	ok(t, d.UpdateTexture(top, automatic))
	if onGPU(automatic, 1)[0] != 80 {
		t.Errorf("the generated level is %v", onGPU(automatic, 1))
	}
}

func TestUserMemory(t *testing.T) {
	memory := &SharedHandle{Memory: make([]byte, 66)}
	create := func(ex bool, height int) (*Texture, error) {
		return NewDevice(nil, Options{Ex: ex}).CreateTexture(33, height, 1, 0, formats.L8, PoolSystemMem, memory)
	}
	locked := must(must(create(true, 2)).LockRect(0, nil, 0))
	if locked.Pitch != 33 || &locked.Bits[0] != &memory.Memory[0] {
		t.Errorf("pitch %d, or a copy", locked.Pitch)
	}
	a, b := ruleOf(errorOf(create(false, 2))), ruleOf(errorOf(create(true, 3)))
	if a != "d9-shared-reserved" || b != "d9-user-pitch" {
		t.Errorf("the refusals are %q and %q", a, b)
	}
}

func TestSharingByHandle(t *testing.T) {
	var shared SharedHandle
	open := func(width int) (*Texture, error) {
		d := NewDevice(nil, Options{Ex: true})
		return d.CreateTexture(width, 1, 1, UsageDynamic, formats.L8, PoolDefault, &shared)
	}
	first, other := must(open(2)), must(open(2))
	paint(t, first, 0, nil, 0, 5)
	first.Release()
	first.Release()
	if !bytes.Equal(onGPU(other, 0), []byte{5, 5}) || ruleOf(errorOf(open(4))) != "d9-shared-match" {
		t.Errorf("the errorOf device sees %v", onGPU(other, 0))
	}
	other.Release()
	if ruleOf(errorOf(open(2))) != "d9-shared-handle" {
		t.Error("the handle outlives its texture")
	}
}

type fullGPU struct{ device.GPU }

func (fullGPU) Create(device.Spec) (device.Resource, error) { return nil, device.ErrGPUMemory }

func TestMemoryRunsOut(t *testing.T) {
	d := NewDevice(nil, Options{Budget: device.Budget{Video: 100, System: 60}})
	create := func(pool Pool) (*Texture, error) { return d.CreateTexture(4, 4, 1, 0, argb, pool, nil) }
	first := must(create(PoolDefault))
	video, system := errorOf(create(PoolDefault)), errorOf(create(PoolScratch))
	if device.ResultOf(video) != 0x8876017C || device.ResultOf(system) != 0x8007000E ||
		d.GetAvailableTextureMem() != 36 {
		t.Errorf("%v; %v", video, system)
	}
	first.Release()
	must(create(PoolDefault))
	d = NewDevice(fullGPU{device.NewMemoryGPU()}, Options{Budget: device.Budget{Video: 100}})
	err := errorOf(create(PoolDefault))
	if !errors.Is(err, device.ErrOutOfVideoMemory) || d.GetAvailableTextureMem() != 100 {
		t.Errorf("a full GPU gives %v", err)
	}
	err = errorOf(d.CreateVolumeTexture(1<<30, 1<<30, 1<<30, 0, 0, argb, PoolScratch, nil))
	if !errors.Is(err, device.ErrOutOfMemory) {
		t.Errorf("a size that overflows gives %v", err)
	}
}

func TestVertexProcessingNotes(t *testing.T) {
	for processing, noted := range map[VertexProcessing][2]bool{
		MixedProcessing: {}, HardwareProcessing: {false, true}, SoftwareProcessing: {true, false},
	} {
		for i, usage := range []Usage{0, UsageSoftwareProcessing} {
			d := NewDevice(nil, Options{Processing: processing})
			notes := must(d.CreateTexture(1, 1, 1, usage, argb, PoolManaged, nil)).Notes()
			if strings.Contains(strings.Join(notes, ""), "SOFTWAREPROCESSING") != noted[i] {
				t.Errorf("%v with usage %v notes %q", processing, usage, notes)
			}
		}
	}
}
