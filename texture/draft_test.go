package texture_test

import (
	"bytes"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

// Drafts must equal editing a copy in place, leave their ancestors alone, and know where they differ.
func TestDraftsAgainstPlainEditing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, f := range []formats.Format{
		formats.BC1Unorm, formats.R8G8B8Unorm, formats.R32G32B32Float, formats.NV12, formats.R1Unorm,
	} {
		d := texture.Desc{Kind: texture.KindVolume, Width: 150, Height: 70, Depth: 2, Layers: 1, Levels: 2, Format: f}
		surfaces := slices.Collect(d.Surfaces())
		model := sample.Noise(t, d, rand.New(rand.NewPCG(3, 3)))
		twin := sample.Noise(t, d, rand.New(rand.NewPCG(3, 3)))
		first, err := twin.Rearranged(d, func(s texture.Surface) texture.Surface { return s })
		sample.Check(t, err)
		versions, wants := []*texture.Texture{first}, [][]byte{sample.Stored(t, model)}
		for range 20 {
			draft := versions[len(versions)-1].Draft()
			for range 2 {
				s := surfaces[rng.IntN(len(surfaces))]
				whole, err := model.Edit(s)
				sample.Check(t, err)
				at := image.Pt(rng.IntN(whole.Width), rng.IntN(whole.Height))
				r := f.Cover(image.Rect(0, 0, 1+rng.IntN(90), 1+rng.IntN(30)).Add(at), whole.Width, whole.Height)
				patch, err := sample.Noise(t, sample.Flat(f, r.Dx(), r.Dy()), rng).Image(texture.Surface{})
				sample.Check(t, err)
				sample.Check(t, whole.Sub(r).CopyFrom(patch))
				sample.Check(t, draft.Put(s, r.Min, patch))
			}
			versions = append(versions, draft.Done())
			wants = append(wants, sample.Stored(t, model))
		}
		for i, version := range versions {
			got := replay(t, versions[rng.IntN(len(versions))], version)
			if !bytes.Equal(sample.Stored(t, version), wants[i]) || !bytes.Equal(got, wants[i]) {
				t.Fatalf("%v: version %d is wrong, or its changes are", f, i)
			}
		}
	}
}

// replay copies only the changed areas of one texture onto another.
func replay(t *testing.T, onto, from *texture.Texture) []byte {
	t.Helper()
	areas, related := from.Changes(onto)
	draft := onto.Draft()
	for _, a := range areas {
		im, at, err := from.Region(a.Surface, a.Rectangle)
		sample.Check(t, err)
		sample.Check(t, draft.Put(a.Surface, at, im))
	}
	if !related {
		t.Fatal("the versions are not related")
	}
	return sample.Stored(t, draft.Done())
}

func TestADraftHoldsOnlyWhatChanged(t *testing.T) {
	big, err := texture.New(sample.Flat(formats.BC7Unorm, 4096, 4096))
	sample.Check(t, err)
	draft, block := big.Draft(), formats.NewImage(formats.BC7Unorm, 4, 4)
	sample.Check(t, draft.Put(texture.Surface{}, image.Pt(100, 200), block))
	if draft.Done() != big {
		t.Error("writing the same bytes made a new texture")
	}
	block.Data[0] = 1
	sample.Check(t, draft.Put(texture.Surface{}, image.Pt(100, 200), block))
	if areas, _ := draft.Done().Changes(big); len(areas) != 1 || areas[0].Rectangle != image.Rect(64, 192, 128, 256) {
		t.Errorf("one block changes %v", areas)
	}
	if draft.Put(texture.Surface{}, image.Pt(1, 0), block) == nil {
		t.Error("a block was put between blocks")
	}
}
