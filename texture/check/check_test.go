package check

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/mip"
)

const rgba8 = formats.R8G8B8A8Unorm

// stored writes a file, lets flaw change its bytes, and reads it again.
func stored(
	t *testing.T, of *texture.Texture, c file.Container, header dds.Header, flaw func([]byte) []byte,
) *texture.Texture {
	t.Helper()
	var out bytes.Buffer
	_, err := file.Write(t.Context(), &out, c, of, file.Options{Header: header})
	sample.Check(t, err)
	data := out.Bytes()
	if flaw != nil {
		data = flaw(data)
	}
	read, err := file.Read(bytes.NewReader(data), int64(len(data)))
	sample.Check(t, err)
	return read
}

// word returns the flaw of one wrong 32-bit word in a file.
func word(at int, value uint32) func([]byte) []byte {
	return func(data []byte) []byte {
		binary.LittleEndian.PutUint32(data[at:], value)
		return data
	}
}

type example struct {
	id        ID
	of        *texture.Texture
	target    Target
	name      string
	sameBytes bool // the top level's
	noFix     bool
}

func loadingExamples(t *testing.T) []example {
	rng := rand.New(rand.NewPCG(1, 1))
	noise := func(d texture.Desc) *texture.Texture { return stored(t, sample.Noise(t, d, rng), file.DDS, 0, nil) }
	flat := func(f formats.Format, width, height, levels int) *texture.Texture {
		d := sample.Flat(f, width, height)
		d.Levels = levels
		return noise(d)
	}
	shaped := func(kind texture.Kind, f formats.Format, width, depth, layers int) *texture.Texture {
		return noise(texture.Desc{
			Kind: kind, Width: width, Height: 1, Depth: depth, Layers: layers, Levels: 1, Format: f,
		})
	}
	on := func(d Device) Target { return Target{Device: d} }
	dxt1 := flat(formats.BC1Unorm, 8, 8, 2)
	dx10 := stored(t, dxt1, file.DDS, dds.HeaderDX10, nil)
	withExtra := func(data []byte) []byte { return append(data, "extra"...) }
	partial := sample.Solid(t, sample.Cube(formats.BC1Unorm, 8, 2), formats.RGBA{3: 1})
	flawed := func(id ID, of *texture.Texture, flaw func([]byte) []byte) example {
		return example{id: id, of: stored(t, of, file.DDS, 0, flaw), target: on(Level11x0), sameBytes: true}
	}
	partial.Meta.Missing[texture.NegativeY] = true
	return []example{
		{id: "d9-block-size", of: flat(formats.BC1Unorm, 9, 9, 1), target: on(D3D9)},
		{id: "d9-format-unknown", of: flat(formats.BC3SRGB, 8, 8, 1), target: on(D3D9), sameBytes: true},
		{id: "d9-format-unknown", of: flat(formats.BC7Unorm, 8, 8, 1), target: on(D3D9)},
		{id: "d9-unsupported-format", of: flat(formats.R16Float, 8, 8, 1), target: on(D3D9Pow2)},
		{id: "d9-oversize", of: flat(formats.L8, 4096, 1, 1), target: on(D3D9Pow2)},
		{id: "cap-pow2", of: flat(formats.L8, 12, 8, 4), target: on(D3D9Pow2)},
		{id: "cap-cube-pow2", of: noise(sample.Cube(formats.L8, 12, 1)), target: on(D3D9Pow2)},
		{id: "cap-volume-pow2", of: shaped(texture.KindVolume, formats.L8, 4, 3, 1), target: on(D3D9Pow2)},
		{id: "d11-format-unknown", of: flat(formats.B8G8R8Unorm, 4, 4, 1), target: on(Level11x0)},
		{id: "d11-feature-level", of: flat(formats.BC6HUfloat, 4, 4, 1), target: on(Level10x0)},
		{id: "d11-block-size", of: flat(formats.BC7Unorm, 6, 4, 1), target: on(Level11x1)},
		{id: "d11-size", of: shaped(texture.Kind1D, formats.R8Unorm, 9000, 1, 1), target: on(Level10x1)},
		{id: "d11-level9-pow2", of: flat(rgba8, 12, 8, 2), target: on(Level9x1)},
		{id: "d11-volume-size", of: shaped(texture.KindVolume, rgba8, 4, 300, 1), target: on(Level9x3)},
		{id: "d11-volume-depth", of: shaped(texture.KindVolume, formats.D16Unorm, 4, 2, 1), target: on(Level11x0)},
		{id: "d11-level9-pow2", of: shaped(texture.KindVolume, rgba8, 4, 3, 1), target: on(Level9x3)},
		{id: "d11-format-kind", of: shaped(texture.KindVolume, formats.B5G6R5Unorm, 4, 2, 1), target: on(Level9x3)},
		{id: "d11-format-levels", of: flat(formats.R8G8Unorm, 4, 4, 3), target: on(Level9x1)},
		{id: "d11-typeless", of: flat(formats.R8G8B8A8Typeless, 1, 1, 1), target: on(Level11x0), noFix: true},
		{id: "not-dds", of: stored(t, dxt1, file.KTX, 0, nil), target: on(D3D9), noFix: true},
		{id: "d11-array-size", of: shaped(texture.Kind2D, rgba8, 4, 1, 2), target: on(Level9x2), noFix: true},
		{id: "no-array", of: shaped(texture.Kind2D, rgba8, 4, 1, 2), target: on(D3D9), noFix: true},
		{id: "no-1d", of: shaped(texture.Kind1D, rgba8, 4, 1, 1), target: on(D3D9), sameBytes: true},
		{id: "dx10-header", of: dx10, target: on(D3D9), sameBytes: true},
		{id: "like-header", of: dx10, target: Target{Like: dxt1}, sameBytes: true},
		{id: "like-format", of: flat(rgba8, 8, 8, 2), target: Target{Like: dxt1}},
		{id: "like-levels", of: flat(formats.BC1Unorm, 8, 8, 4), target: Target{Like: dxt1}, sameBytes: true},
		{id: "like-levels", of: flat(formats.L8, 1, 1, 1), target: Target{Like: dxt1}},
		{id: "like-kind", of: noise(sample.Cube(formats.BC1Unorm, 8, 2)), target: Target{Like: dxt1}, noFix: true},
		{id: "like-container", of: stored(t, dxt1, file.KTX2, 0, nil), target: Target{Like: dxt1}, noFix: true},
		{id: "no-mips", of: flat(formats.BC7Unorm, 8, 8, 1), target: on(Level11x0), sameBytes: true},
		{id: "missing-faces", of: stored(t, partial, file.DDS, 0, nil), target: on(D3D9), sameBytes: true},
		flawed("dds-header-size", dxt1, word(4, 24)),
		flawed("dds-format-size", dxt1, word(76, 0)),
		flawed("dds-pitch", dxt1, word(20, 777)),
		flawed("dds-level-count", dxt1, word(28, 0)),
		flawed("dds-level-flag", dxt1, word(8, 0x81007)),
		flawed("dds-fourcc-flag", dxt1, word(80, 0)),
		flawed("dds-dimension", dx10, word(132, 0)),
		flawed("dds-array-size", dx10, word(140, 0)),
		flawed("dds-alpha-mode", dx10, word(144, 7)),
		flawed("dds-cut-short", dxt1, func(data []byte) []byte { return data[:len(data)-1] }),
		flawed("dds-trailing", dxt1, func(data []byte) []byte { return append(data, 1) }),
		{id: "ktx-faces", of: stored(t, dxt1, file.KTX, 0, word(52, 0)), sameBytes: true},
		{id: "ktx-trailing", of: stored(t, dxt1, file.KTX, 0, withExtra), sameBytes: true},
	}
}

func lookExamples(t *testing.T) []example {
	rng := rand.New(rand.NewPCG(2, 2))
	// Levels made as if the texture were data, as careless tools make them.
	careless := func(f formats.Format, at func(x, y int) formats.RGBA) *texture.Texture {
		top := sample.Draw(t, sample.Flat(f, 64, 64), func(_ texture.Surface, x, y int) formats.RGBA {
			return at(x, y)
		})
		asData := convert.Options{Levels: convert.FullChain, Settings: mip.Settings{Purpose: mip.Data}}
		made, err := convert.Convert(t.Context(), top, asData)
		sample.Check(t, err)
		return made.Texture
	}
	checker := func(a, b formats.RGBA) func(x, y int) formats.RGBA {
		return func(x, y int) formats.RGBA {
			if (x+y)%2 == 0 {
				return a
			}
			return b
		}
	}
	flat, black, white := formats.RGBA{0.5, 0.5, 1, 1}, formats.RGBA{3: 1}, formats.RGBA{1, 1, 1, 1}
	leaves := func(int, int) formats.RGBA { return formats.RGBA{0, 0.5, 0, float32(rng.IntN(4) / 3)} }
	ridges := checker(sample.Byte(238, 128, 191, 255), sample.Byte(17, 128, 191, 255))
	shadeOfFace := func(s texture.Surface, _, _ int) formats.RGBA { return formats.RGBA{float32(s.Face) / 5, 0, 0, 1} }
	return []example{
		{id: "coverage-drift", sameBytes: true, of: careless(formats.BC3Unorm, leaves)},
		{id: "brightness-drift", sameBytes: true, of: careless(formats.BC1Unorm, checker(black, white))},
		{id: "normal-length", sameBytes: true, name: "a_n.dds", of: careless(rgba8, ridges)},
		{id: "normal-srgb", sameBytes: true, name: "a_normal.dds", of: careless(formats.BC7SRGB, checker(flat, flat))},
		{id: "normal-srgb", sameBytes: true, name: "a.dds", of: careless(formats.R8G8B8A8SRGB, checker(flat, flat))},
		{id: "nan", of: careless(formats.R16Float, checker(black, formats.RGBA{float32(math.NaN())}))},
		{id: "opaque-alpha", of: careless(formats.BC3Unorm, checker(flat, black))},
		{id: "opaque-alpha", of: careless(rgba8, checker(flat, black))},
		{id: "cube-seam", of: sample.Draw(t, sample.Cube(formats.BC7Unorm, 16, 2), shadeOfFace)},
	}
}

func find(t *testing.T, of *texture.Texture, e example) (edit.State, *Finding) {
	t.Helper()
	s, err := edit.Open(of, e.name)
	sample.Check(t, err)
	findings, err := Run(t.Context(), s, e.target)
	sample.Check(t, err)
	if i := slices.IndexFunc(findings, func(f Finding) bool { return f.ID == e.id }); i >= 0 {
		return s, &findings[i]
	}
	return s, nil
}

func TestEachFindingFiresIsFixedAndThenPasses(t *testing.T) {
	for _, e := range append(loadingExamples(t), lookExamples(t)...) {
		t.Run(string(e.id), func(t *testing.T) {
			s, f := find(t, e.of, e)
			if f == nil || f.Message == "" || (f.Fix == "") != e.noFix {
				t.Fatalf("the finding is %+v", f)
			}
			fixed, err := f.Apply(t.Context(), s, nil)
			if (err != nil) != e.noFix {
				t.Fatal(err)
			}
			if e.noFix {
				return
			}
			saved := stored(t, fixed.Texture, file.ContainerOf(e.of), fixed.Header, nil)
			if _, again := find(t, saved, e); again != nil {
				t.Errorf("after %q: %s", f.Fix, again.Message)
			}
			top := e.of.Desc().Layout(0).Bytes
			if e.sameBytes && !bytes.Equal(sample.Stored(t, saved)[:top], sample.Stored(t, e.of)[:top]) {
				t.Errorf("%q encoded the top level again", f.Fix)
			}
			_, _, left, err := Mend(t.Context(), s, e.target)
			if err != nil || slices.ContainsFunc(left, func(f Finding) bool { return f.Severity == Error }) {
				t.Errorf("mending leaves %+v: %v", left, err)
			}
		})
	}
}

func TestDroppingAlphaKeepsEveryColour(t *testing.T) {
	of := sample.Noise(t, sample.Flat(formats.BC2Unorm, 64, 64), rand.New(rand.NewPCG(3, 3)))
	im, err := of.Edit(texture.Surface{})
	sample.Check(t, err)
	for block := range slices.Chunk(im.Data, 16) {
		copy(block, bytes.Repeat([]byte{255}, 8))
	}
	copy(im.Data[8:10], im.Data[10:])
	s, f := find(t, of, example{id: "opaque-alpha"})
	fixed, err := f.Apply(t.Context(), s, nil)
	sample.Check(t, err)
	if fixed.Texture.Desc().Format != formats.BC1Unorm ||
		!slices.Equal(sample.Texels(t, fixed.Texture), sample.Texels(t, of)) {
		t.Error("the colours changed")
	}
}

func TestAGoodCubeHasNoFindings(t *testing.T) {
	sky := sample.Draw(t, sample.Cube(rgba8, 64, 1), func(s texture.Surface, x, y int) formats.RGBA {
		d := s.Face.Direction((float64(x)+0.5)/32-1, (float64(y)+0.5)/32-1)
		return formats.RGBA{float32(d[0]+1) / 2, float32(d[1]+1) / 2, float32(d[2]+1) / 2, 1}
	})
	made, err := convert.Convert(t.Context(), sky, convert.Options{Format: formats.BC1Unorm, Levels: convert.FullChain})
	sample.Check(t, err)
	s, _ := find(t, stored(t, made.Texture, file.DDS, 0, nil), example{})
	for _, d := range slices.DeleteFunc(Devices(), func(d Device) bool { return !d.IsDirect3D() }) {
		if findings, err := Run(t.Context(), s, Target{Device: d, Like: s.Texture}); err != nil || len(findings) > 0 {
			t.Errorf("%v: %+v, %v", d, findings, err)
		}
	}
}
